//go:build !purego

#include "textflag.h"

// MARKS adds to AX the bits for the 16 bytes at an offset.
#define MARKS(offset) \
	MOVOU    offset(SI), X2 \
	MOVO     X2, X3         \
	PCMPEQB  X0, X2         \
	PCMPEQB  X1, X3         \
	POR      X3, X2         \
	PMOVMSKB X2, BX         \
	SHLQ     $offset, BX    \
	ORQ      BX, AX

// func marksOf(chunk *[64]byte, delimiter byte) uint64
TEXT ·marksOf(SB), NOSPLIT, $0-24
	MOVQ    chunk+0(FP), SI
	MOVBLZX delimiter+8(FP), AX
	IMUL3L  $0x01010101, AX, AX
	MOVL    AX, X0
	PSHUFD  $0, X0, X0
	MOVL    $0x0a0a0a0a, AX
	MOVL    AX, X1
	PSHUFD  $0, X1, X1
	XORL    AX, AX
	MARKS(0)
	MARKS(16)
	MARKS(32)
	MARKS(48)
	MOVQ    AX, ret+16(FP)
	RET
