package optimiser

import "lkvm/internal/raw"

// firstBudget is the number of instructions that may be held before they are dropped.
const firstBudget = 1 << 18 >> (10 * raw.CheckedBit)

// A cache decides when the blocks are worth dropping.
type cache struct {
	budget   int // instructions
	compiled int // blocks since the last drop
	stale    int // codes that are no new part of the program: those before the last drop, and branches
}

// Drop forgets every block if there are many, and reports whether it did. A
// large term that runs once, such as a long numeral, then needs no block for
// each of its nodes at one time. Where most blocks were for codes that had been
// run before, Drop allows twice as many in future.
// Before it forgets them it calls before, for which they are still valid.
func (o *Optimiser) Drop(before func()) bool {
	c := &o.cache
	if o.mode.Profile || len(o.Instrs) < max(c.budget, firstBudget) {
		return false
	}
	before()
	if fresh := o.Codes.Len() - c.stale; fresh < c.compiled/2 {
		c.budget = 2 * len(o.Instrs)
	}
	// Clearing the table takes as long as it is, so a longer one waits for more code.
	c.budget = max(c.budget, len(o.table)/64)
	c.compiled, c.stale = 0, o.Codes.Len()
	o.Instrs = o.Instrs[:1]
	clear(o.table)
	if o.graph.IsLibrary() {
		for _, t := range o.traces {
			for _, branch := range t.branches[min(t.proved, len(t.branches)):] {
				o.Codes.Retire(branch)
			}
		}
	}
	clear(o.traces)
	return true
}

// isCrowded reports whether there is too much code to make traces of it.
func (o *Optimiser) isCrowded() bool { return len(o.Instrs) > 1<<20 }
