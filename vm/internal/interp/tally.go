package interp

import (
	"lkvm/internal/meter"
	"lkvm/vm/internal/block"
	"lkvm/vm/internal/ledger"
)

// A Tally counts the blocks of a profiled run.
type Tally struct {
	Ledger *ledger.Ledger // nil unless profiling
	Calls  ledger.Stack   // the current one

	blocks    map[uint32]counted // by the operand of their Count
	uncounted uint32             // a block that stopped because its entry was not at hand
	failures  []uint64           // by index of each guard among all instructions
	updates   uint64
}

type counted struct {
	block.Block
	start int
}

// Add notes a new block, which ends at an index among all instructions.
func (t *Tally) Add(b block.Block, end int) {
	if t.blocks == nil {
		t.blocks = map[uint32]counted{}
	}
	t.failures = append(t.failures, make([]uint64, end-len(t.failures))...)
	for _, in := range b.Instrs {
		if in.Op == block.Count {
			t.blocks[in.K] = counted{b, end - len(b.Instrs)}
		}
	}
}

// Fetch lets a run go on that has stopped as Uncounted.
func (t *Tally) Fetch() { t.Ledger.Fetch(t.Calls, t.uncounted, t.blocks[t.uncounted].Events) }

// CountInstructions adds to p the instructions that the run executed.
func (t *Tally) CountInstructions(p *meter.Profile) {
	finished := t.Ledger.Runs()
	for id, b := range t.blocks {
		countBlock(p, b.Instrs, finished[id], t.failures[b.start:])
	}
	if t.updates > 0 {
		p.Instructions[block.Update.String()] = t.updates
	}
}

// countBlock adds the runs of a block that reached its end, and those that ended at a guard.
func countBlock(p *meter.Profile, instrs []block.Instr, runs uint64, failures []uint64) {
	var later string
	for i := len(instrs) - 1; i >= 0; i-- {
		if instrs[i].Op == block.Count {
			continue
		}
		name := instrs[i].Op.String()
		if runs > 0 && later != "" {
			p.Pairs[[2]string{name, later}] += runs
		}
		if runs += failures[i]; runs > 0 {
			p.Instructions[name] += runs
		}
		later = name
	}
}
