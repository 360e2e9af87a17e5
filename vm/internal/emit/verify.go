package emit

import (
	"fmt"
	"slices"

	"lkvm/vm/internal/block"
)

// VerifySteps checks what Select leaves: that each register is defined once, before it is used.
func (e *Emitter) VerifySteps() error {
	defined := make([]bool, len(e.registers))
	for r, info := range e.registers {
		defined[r] = r == 0 || info.isFound
	}
	for i, s := range slices.Concat(e.steps, []step{e.transfer}) {
		for _, r := range s.in {
			if !defined[r] {
				return fmt.Errorf("step %d, %v, uses a register that has no value", i, s.Op)
			}
		}
		for _, r := range s.out {
			if r != 0 && defined[r] {
				return fmt.Errorf("step %d, %v, defines a register again", i, s.Op)
			}
			defined[r] = true
		}
	}
	return nil
}

// Verify checks the instructions, from Allocate on.
func (e *Emitter) Verify() error {
	filled := len(e.Opened)
	for _, g := range e.Guards[min(e.task.Proved, len(e.Guards)):] {
		if g.Opens() {
			filled--
		}
	}
	return block.Verify(e.Instrs, filled)
}
