//go:build !purego

#include "textflag.h"

// Sets bit i of out where byte i of X0..X3 equals the bytes of want.
#define EQUAL(want, out) \
	MOVO X0, X8; PCMPEQB want, X8; PMOVMSKB X8, out; \
	MOVO X1, X8; PCMPEQB want, X8; PMOVMSKB X8, DX; SHLQ $16, DX; ORQ DX, out; \
	MOVO X2, X8; PCMPEQB want, X8; PMOVMSKB X8, DX; SHLQ $32, DX; ORQ DX, out; \
	MOVO X3, X8; PCMPEQB want, X8; PMOVMSKB X8, DX; SHLQ $48, DX; ORQ DX, out

// func classify(block *[64]uint8) (zero, one, two uint64)
TEXT ·classify(SB), NOSPLIT, $0-32
	MOVQ    block+0(FP), SI
	MOVOU   (SI), X0
	MOVOU   16(SI), X1
	MOVOU   32(SI), X2
	MOVOU   48(SI), X3
	PXOR    X4, X4
	PCMPEQB X5, X5 // -1 in every byte
	EQUAL(X4, AX)
	PSUBB   X5, X4
	EQUAL(X4, BX)
	PSUBB   X5, X4
	EQUAL(X4, CX)
	MOVQ    AX, zero+8(FP)
	MOVQ    BX, one+16(FP)
	MOVQ    CX, two+24(FP)
	RET
