package symbolic

import (
	"errors"
	"fmt"
	"slices"

	"lkvm/vm/internal/block"
)

// Verify checks what a Run leaves: that the guards look only at what the block
// finds, and that only cells of the heap are overwritten. The checked build calls it.
func (m *Machine) Verify() error {
	for i, g := range m.Guards {
		if m.Values[g.Subject].isNew() || m.Values[g.Other].isNew() || g.Opens() && !slices.Contains(m.Opened, g.Other) {
			return fmt.Errorf("guard %d looks at a value that does not exist before the block", i)
		}
	}
	for _, cell := range m.written {
		if v := &m.Values[cell]; v.isNew() || !v.isKnown() {
			return fmt.Errorf("value %d is overwritten, but is new or gets no contents", cell)
		}
	}
	if m.room() < 0 || m.Beta > MaxBeta || uint64(m.Beta) > m.task.Limit {
		return errors.New("the block pushes too much, or takes too many steps")
	}
	return nil
}

// VerifyEscape also checks that all which outlives the block is going to be built.
func (m *Machine) VerifyEscape() error {
	kept := slices.Concat(m.Stack, []Ref{m.Next.Operand})
	for _, u := range m.Updates {
		kept = append(kept, u.Cell, u.Second)
	}
	for _, v := range m.Values {
		if v.Uses > 0 && v.isNew() {
			kept = append(kept, v.First, v.Rest)
		}
	}
	for _, r := range kept {
		if v := &m.Values[r]; r != 0 && (v.Uses == 0 || v.forward != 0 || !m.exists(r)) {
			return fmt.Errorf("value %d outlives the block, but is not built", r)
		}
	}
	if len(m.Notes) > block.MaxNotes || slices.ContainsFunc(m.frames, m.isNeeded) {
		return errors.New("the block takes too many notes, or leaves a thunk without its update")
	}
	return m.Verify()
}
