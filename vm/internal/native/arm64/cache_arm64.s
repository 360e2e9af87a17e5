#include "textflag.h"

// Apple's sys_icache_invalidate waits after so many invalidations, on some of its
// processors. Waiting is harmless on all others.
#define BURST 20

// func publish(code []byte, dataLine, instructionLine uintptr)
//
// This is the architecture's sequence for changed instructions: clean each line
// of the data cache to the point of unification, wait, invalidate each line of the
// instruction cache, and wait. Both kinds of maintenance reach every core. The
// last step, an ISB, is for the core that runs the code, so enter has it.
TEXT ·publish(SB), NOSPLIT, $0-40
	MOVD code_base+0(FP), R0
	MOVD code_len+8(FP), R1
	ADD  R0, R1
	MOVD dataLine+24(FP), R3
	NEG  R3, R2
	AND  R0, R2

clean:
	DC  CVAU, R2
	ADD R3, R2
	CMP R1, R2
	BLO clean

	MOVD instructionLine+32(FP), R3
	NEG  R3, R2
	AND  R2, R0

burst:
	DSB  $11 // inner shareable
	MOVD $BURST, R4

invalidate:
	WORD $0xd50b7520 // IC IVAU, R0, which Go's assembler lacks
	ADD  R3, R0
	CMP  R1, R0
	BHS  done
	SUB  $1, R4
	CBNZ R4, invalidate
	B    burst

done:
	DSB $11
	RET

// func cacheType() uint64
TEXT ·cacheType(SB), NOSPLIT, $0-8
	MRS  CTR_EL0, R0
	MOVD R0, ret+0(FP)
	RET
