//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// curve.next: replaces message, and uses up x.
#define NEXT(message, x) \
	VADDPS Y8, x, Y5; VMAXPS Y13, Y5, Y5; VMINPS Y9, Y5, Y5; \
	VMULPS Y5, Y5, Y5; VMULPS Y10, Y5, Y5; \
	VSUBPS Y8, x, x; VMAXPS Y14, x, x; VMULPS Y12, x, x; \
	VMULPS Y11, message, message; VADDPS message, x, x; VADDPS x, Y5, message

// Loads the field of the neighbour in lane i into Y6. Eight plain loads are a little faster
// than the gather instruction on AMD's processors, and microcode slows it on many of Intel's.
#define FIELD(i) \
	MOVL (4*i)(SI), AX; VBROADCASTSS (R9)(AX*4), Y2; VBLENDPS $(1<<i), Y2, Y6, Y6

// func updateAVX2(s *state, c *curve, first, end int, least float32)
TEXT ·updateAVX2(SB), NOSPLIT, $0-36
	MOVQ         s+0(FP), AX
	MOVQ         c+8(FP), BX
	VBROADCASTSS curve_rounding(BX), Y8
	VBROADCASTSS curve_width(BX), Y9
	VBROADCASTSS curve_steepness(BX), Y10
	VBROADCASTSS curve_keep(BX), Y11
	VBROADCASTSS curve_slope(BX), Y12
	VBROADCASTSS least+32(FP), Y13
	VXORPS       Y14, Y14, Y14
	VBROADCASTSS state_reinforcement(AX), Y7
	MOVQ         state_starts(AX), R8
	MOVQ         state_field(AX), R9
	MOVQ         state_weights(AX), R10
	MOVQ         state_next(AX), R11
	MOVBQZX      state_streams(AX), R13
	MOVQ         first+16(FP), BX            // the group
	MOVLQSX      (R8)(BX*4), CX              // the column
	MOVQ         CX, SI
	SHLQ         $5, SI
	MOVQ         state_messages(AX), DI
	LEAQ         (DI)(SI*2), DI
	ADDQ         state_neighbours(AX), SI
	JMP          nextGroup

group:
	MOVQ    BX, R12
	SHLQ    $5, R12
	VMOVUPS (R9)(R12*1), Y0 // the group's own fields
	VXORPS  Y1, Y1, Y1      // the sums of what it receives
	MOVLQSX 4(R8)(BX*4), DX
	JMP     nextColumn

column:
	TESTQ       R13, R13
	JZ          fields
	PREFETCHNTA 1024(DI)
	PREFETCHNTA 512(SI)

fields:
	MOVL         (SI), AX
	VBROADCASTSS (R9)(AX*4), Y6
	FIELD(1); FIELD(2); FIELD(3); FIELD(4); FIELD(5); FIELD(6); FIELD(7)
	VMOVUPS exchange_sent(DI), Y2
	VMOVUPS exchange_received(DI), Y3
	VADDPS  Y3, Y0, Y4
	NEXT(Y2, Y4)
	VADDPS  Y2, Y6, Y6
	NEXT(Y3, Y6)
	VMOVUPS Y2, exchange_sent(DI)
	VMOVUPS Y3, exchange_received(DI)
	VADDPS  Y3, Y1, Y1
	ADDQ    $32, SI
	ADDQ    $exchange__size, DI
	INCQ    CX

nextColumn:
	CMPQ    CX, DX
	JLT     column
	VMULPS  Y7, Y0, Y0
	VADDPS  (R10)(R12*1), Y0, Y0
	VSUBPS  Y1, Y0, Y0
	VMOVUPS Y0, (R11)(R12*1)
	INCQ    BX

nextGroup:
	CMPQ BX, end+24(FP)
	JLT  group
	VZEROUPPER
	RET
