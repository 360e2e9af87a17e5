package emit

import "lkvm/vm/internal/block"

// Fuse joins the commonest pairs of neighbouring instructions.
func (e *Emitter) Fuse() {
	kept := e.Instrs[:0]
	for _, in := range e.Instrs {
		if len(kept) == 0 || !join(&kept[len(kept)-1], in) {
			kept = append(kept, in)
		}
	}
	e.Instrs = kept
}

// join makes first do what second does too, if one instruction can.
func join(first *block.Instr, second block.Instr) bool {
	switch {
	case first.Op == block.Const && second.Op == block.Const:
		first.Op, first.B, first.L = block.Const2, second.To, second.K
	case first.Op == block.Move && second.Op == block.Move:
		first.Op, first.B, first.L = block.Move2, second.To, uint32(second.A)
	case first.Op == block.Link && second.Op == block.Set && second.B == first.To:
		first.Op, first.K, first.L = block.Set2, second.K, uint32(second.A)
	default:
		return false
	}
	return true
}
