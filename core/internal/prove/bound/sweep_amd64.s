//go:build !purego

#include "textflag.h"

// Takes change times its step from the level of the vertex that entry names.
#define LOWER(entry, change) \
	MOVL  entry, AX; \
	MOVSS 4(SI)(AX*8), X3; \
	MOVSS (SI)(AX*8), X4; \
	MULSS change, X3; \
	SUBSS X3, X4; \
	MOVSS X4, (SI)(AX*8)

// func adjustSSE(vertices *vertex, entries *int32, length, vectors int, ranks, prices, excess *float32, ofIdle float32)
TEXT ·adjustSSE(SB), NOSPLIT, $0-60
	MOVQ   vertices+0(FP), SI
	MOVQ   entries+8(FP), DI
	MOVQ   length+16(FP), DX
	SHLQ   $2, DX // the bytes of a row
	MOVQ   vectors+24(FP), CX
	MOVQ   ranks+32(FP), R11
	MOVQ   prices+40(FP), R12
	MOVQ   excess+48(FP), R13
	MOVSS  ofIdle+56(FP), X14
	SHUFPS $0, X14, X14
	MOVL   $0x3f800000, AX
	MOVQ   AX, X13
	SHUFPS $0, X13, X13 // ones
	XORPS  X12, X12

vector:
	XORPS X0, X0 // the sums of the shares
	XORPS X1, X1 // the slopes
	XORPS X2, X2 // the sums of all steps
	MOVQ  DI, R8
	LEAQ  (DI)(DX*2), R9
	LEAQ  (DI)(DX*1), R10

gather:
	MOVL   (R8), AX
	MOVL   (R8)(DX*1), BX
	MOVQ   (SI)(AX*8), X3
	MOVHPS (SI)(BX*8), X3
	MOVL   (R9), AX
	MOVL   (R9)(DX*1), BX
	MOVQ   (SI)(AX*8), X4
	MOVHPS (SI)(BX*8), X4
	MOVAPS X3, X5
	SHUFPS $0x88, X4, X3 // levels
	SHUFPS $0xdd, X4, X5 // steps
	ADDPS  X5, X2
	MOVAPS X3, X6
	PSRAL  $31, X6
	ANDNPS X5, X6
	ADDPS  X6, X1
	MAXPS  X12, X3
	MINPS  X13, X3
	ADDPS  X3, X0
	ADDQ   $4, R8
	ADDQ   $4, R9
	CMPQ   R8, R10
	JB     gather

	MOVUPS (R11), X3
	SUBPS  X3, X0
	MOVUPS X0, (R13)
	SUBPS  X1, X2
	MULPS  X14, X2
	MOVAPS X0, X6
	PSRAL  $31, X6
	ANDPS  X6, X2
	ADDPS  X2, X1
	DIVPS  X1, X0
	MOVUPS (R12), X3
	XORPS  X4, X4
	SUBPS  X3, X4
	MAXPS  X4, X0 // the changes
	ADDPS  X0, X3
	MOVUPS X3, (R12)
	PSHUFD $1, X0, X8
	PSHUFD $2, X0, X9
	PSHUFD $3, X0, X10
	MOVQ   DI, R8
	LEAQ   (DI)(DX*2), R9

scatter:
	LOWER((R8), X0)
	LOWER((R8)(DX*1), X8)
	LOWER((R9), X9)
	LOWER((R9)(DX*1), X10)
	ADDQ $4, R8
	ADDQ $4, R9
	CMPQ R8, R10
	JB   scatter

	LEAQ (DI)(DX*4), DI
	ADDQ $16, R11
	ADDQ $16, R12
	ADDQ $16, R13
	DECQ CX
	JNZ  vector
	RET
