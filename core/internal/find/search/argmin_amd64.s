//go:build !purego

#include "textflag.h"

// AVX2 has no unsigned 64-bit minimum. With the top bit flipped, a signed comparison serves.
#define LEAST(from, into) \
	VPXOR    from, Y15, Y4; \
	VPCMPGTQ Y4, into, Y5; \
	VBLENDVPD Y5, Y4, into, into

// func argMinAVX2(keys []uint64) int
TEXT ·argMinAVX2(SB), NOSPLIT, $0-32
	MOVQ     keys_base+0(FP), SI
	MOVQ     keys_len+8(FP), CX
	LEAQ     -128(SI)(CX*8), DX // the last 16 keys, which may overlap the loop's
	VPCMPEQQ Y15, Y15, Y15
	VPSLLQ   $63, Y15, Y15
	VPXOR    (DX), Y15, Y0
	VPXOR    32(DX), Y15, Y1
	VPXOR    64(DX), Y15, Y2
	VPXOR    96(DX), Y15, Y3
	MOVQ     SI, AX

least:
	LEAST((AX), Y0)
	LEAST(32(AX), Y1)
	LEAST(64(AX), Y2)
	LEAST(96(AX), Y3)
	ADDQ $128, AX
	CMPQ AX, DX
	JB   least

	VPXOR Y1, Y15, Y1
	LEAST(Y1, Y0)
	VPXOR Y2, Y15, Y2
	LEAST(Y2, Y0)
	VPXOR Y3, Y15, Y3
	LEAST(Y3, Y0)
	VPERMQ $0x4e, Y0, Y1
	VPXOR  Y1, Y15, Y1
	LEAST(Y1, Y0)
	VPERMQ $0xb1, Y0, Y1
	VPXOR  Y1, Y15, Y1
	LEAST(Y1, Y0)
	VPXOR  Y0, Y15, Y0 // the least key, in every lane

	MOVQ SI, AX
	ADDQ $96, DX // the last 4 keys

find:
	VPCMPEQQ  (AX), Y0, Y1
	VMOVMSKPD Y1, BX
	TESTL     BX, BX
	JNZ       found
	ADDQ      $32, AX
	CMPQ      AX, DX
	JBE       find
	MOVQ      DX, AX
	JMP       find

found:
	BSFL BX, BX
	SUBQ SI, AX
	SHRQ $3, AX
	ADDQ BX, AX
	VZEROUPPER
	MOVQ AX, ret+24(FP)
	RET
