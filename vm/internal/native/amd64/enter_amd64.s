#include "go_asm.h"
#include "textflag.h"

// func enter(s *engine, r *machine)
//
// The registers are those of amd64.go. The frame is there so that the assembler
// saves BP, and Go's wrapper restores R14. A signal that arrives meanwhile runs
// on a stack of its own, and finds its goroutine in thread-local storage. Windows
// suspends the thread instead, and Go then finds the goroutine by SP.
TEXT ·enter(SB), NOSPLIT, $8-16
	MOVQ s+0(FP), DI
	MOVQ r+8(FP), R12
	MOVQ engine_Mem(DI), R8
	MOVL engine_Arguments(DI), R9
	MOVL engine_Arguments+4(DI), BP
	MOVL engine_Next(DI), SI
	MOVQ machine_Top(R12), BX
	SHLQ $2, BX
	ADDQ engine_Floor(DI), BX
	MOVL machine_Self(R12), AX
	MOVL machine_Code(R12), CX
	MOVL machine_Env(R12), DX
	MOVQ machine_Args(R12), R11
	MOVQ machine_Fuel(R12), R10
	MOVQ engine_Start(DI), R12
	CALL R12
	MOVQ r+8(FP), R12
	MOVL SI, engine_Next(DI)
	MOVL R9, engine_Arguments(DI)
	MOVL BP, engine_Arguments+4(DI)
	SUBQ engine_Floor(DI), BX
	SHRQ $2, BX
	MOVQ BX, machine_Top(R12)
	MOVL AX, machine_Self(R12)
	MOVL CX, machine_Code(R12)
	MOVL DX, machine_Env(R12)
	MOVQ R11, machine_Args(R12)
	MOVQ R10, machine_Fuel(R12)
	RET
