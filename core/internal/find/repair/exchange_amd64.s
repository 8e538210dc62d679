//go:build !purego

#include "textflag.h"

#define SIXTEEN(offset) \
	MOVOU offset(DI)(AX*1), X0; \
	MOVOU offset(SI)(AX*1), X1; \
	MOVOU offset(DX)(AX*1), X2; \
	PSUBB X1, X0; \
	PADDB X2, X0; \
	MOVOU X0, offset(DI)(AX*1)

// func exchange(counts, out, in []uint8)
TEXT ·exchange(SB), NOSPLIT, $0-72
	MOVQ counts_base+0(FP), DI
	MOVQ counts_len+8(FP), CX
	MOVQ out_base+24(FP), SI
	MOVQ in_base+48(FP), DX
	XORQ AX, AX

block:
	SIXTEEN(0)
	SIXTEEN(16)
	SIXTEEN(32)
	SIXTEEN(48)
	ADDQ $64, AX
	CMPQ AX, CX
	JB   block
	RET
