#include "go_asm.h"
#include "textflag.h"

// func enter(s *engine, r *machine)
//
// The registers are those of arm64.go. Go's callers expect none of them to be
// kept. The frame is there so that the assembler saves the return address.
//
// A core must discard what it has fetched before it runs code that another has
// written, and the goroutine may have changed core since Publish. Hence the ISB.
TEXT ·enter(SB), NOSPLIT, $16-16
	MOVD  s+0(FP), R24
	MOVD  r+8(FP), R16
	MOVD  engine_Mem(R24), R25
	MOVD  engine_Table(R24), R26
	MOVWU engine_Next(R24), R3
	MOVWU engine_Arguments(R24), R20
	MOVWU engine_Arguments+4(R24), R21
	MOVD  engine_Floor(R24), R17
	MOVD  machine_Top(R16), R23
	ADD   R23<<2, R17, R23
	MOVWU machine_Self(R16), R0
	MOVWU machine_Code(R16), R1
	MOVWU machine_Env(R16), R5
	MOVD  machine_Args(R16), R2
	MOVD  machine_Fuel(R16), R4
	MOVD  engine_Start(R24), R16
	ISB   $15
	CALL  (R16)
	MOVD  r+8(FP), R16
	MOVW  R3, engine_Next(R24)
	MOVW  R20, engine_Arguments(R24)
	MOVW  R21, engine_Arguments+4(R24)
	MOVD  engine_Floor(R24), R17
	SUB   R17, R23
	LSR   $2, R23
	MOVD  R23, machine_Top(R16)
	MOVW  R0, machine_Self(R16)
	MOVW  R1, machine_Code(R16)
	MOVW  R5, machine_Env(R16)
	MOVD  R2, machine_Args(R16)
	MOVD  R4, machine_Fuel(R16)
	RET
