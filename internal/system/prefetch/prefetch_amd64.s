#include "textflag.h"

// func items(array unsafe.Pointer, size uintptr, indices []int32)
TEXT ·items(SB), NOSPLIT, $0-40
	MOVQ array+0(FP), DI
	MOVQ size+8(FP), DX
	MOVQ indices_base+16(FP), SI
	MOVQ indices_len+24(FP), CX
	TESTQ CX, CX
	JZ   done

next:
	MOVLQSX (SI), AX
	IMULQ DX, AX
	PREFETCHT1 (DI)(AX*1)
	ADDQ $4, SI
	DECQ CX
	JNZ  next

done:
	RET

// func rows(off []int64, adj *int32, vertices []int32)
TEXT ·rows(SB), NOSPLIT, $0-56
	MOVQ off_base+0(FP), DX
	MOVQ off_len+8(FP), R8
	MOVQ adj+24(FP), DI
	MOVQ vertices_base+32(FP), SI
	MOVQ vertices_len+40(FP), CX
	TESTQ CX, CX
	JZ   done

next:
	MOVL (SI), AX
	INCQ AX
	CMPQ AX, R8 // a vertex out of range ends the list
	JAE  done
	MOVQ -8(DX)(AX*8), BX
	MOVQ (DX)(AX*8), AX
	PREFETCHT1 (DI)(BX*4)
	PREFETCHT1 -4(DI)(AX*4)
	ADDQ $4, SI
	DECQ CX
	JNZ  next

done:
	RET
