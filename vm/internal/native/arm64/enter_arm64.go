package arm64

import (
	"lkvm/vm/internal/native/cpu"
	"lkvm/vm/internal/state"
)

// These let the assembler know the fields.
type (
	engine  cpu.State
	machine state.Registers
)

//go:noescape
func enter(s *engine, r *machine)

// Enter runs native code until it returns.
func Enter(s *cpu.State, r *state.Registers) { enter((*engine)(s), (*machine)(r)) }
