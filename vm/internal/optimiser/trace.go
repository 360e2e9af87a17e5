package optimiser

import (
	"fmt"
	"iter"
	"slices"

	"lkvm/heap"
	"lkvm/internal/raw"
	"lkvm/vm/internal/block"
	"lkvm/vm/internal/state"
	"lkvm/vm/internal/symbolic"
)

const (
	maxChoices = 4 // codes tried for one cell before it is entered blindly
	// A block is hot once it has had one part in hotShare of the run so far, within
	// these bounds on its steps. Past the upper one, it has cost more than a trace does.
	// The checked build makes traces at once, so that tests run them.
	hotShare = 64
	leastHot = 1 << 12 >> (13 * raw.CheckedBit)
	mostHot  = 1 << 19 >> (20 * raw.CheckedBit)
)

// A trace is a block that goes on through cells of the heap, assuming that they
// are as they were when the run was sampled. Its guards check that, and each
// leaves its cell's environment in a temporary of its own. One that fails goes
// on to a branch: a block that assumes what the earlier guards found, and starts
// with their temporaries. A branch may be extended in its turn, and so the
// traces of one code and arity form a tree.
type trace struct {
	root     heap.Word   // the code of the first block of its tree
	path     []heap.Word // what the guards assume
	proved   int         // how many of them were checked before this branch
	branches []heap.Word // by guard, or 0
	choices  int         // the traces before it whose guard on its next cell failed
	steps    uint64      // that the samples of this block stand for
	retry    uint64      // the steps after which a block that could not be extended is tried again
}

// Sample notes that a run has stopped in the block of a code, so many steps after
// the last sample and after its start. If that block is hot, Sample compiles it
// again, to go on along the path of the snapshot.
func (o *Optimiser) Sample(code heap.Word, args int, s symbolic.Snapshot, steps, total uint64) (block.Block, bool) {
	b := block.Block{Code: code, Arity: min(args, block.MaxArity)}
	isForward := code == state.Indirect || code == state.Tagged && args > 0
	isUpdate := args == 0 && (o.IsValue(code) || o.Owns(code, 0)) && state.IsThunk(s.Stack[len(s.Stack)-1])
	if isForward || isUpdate || code == state.Input || o.Codes.Source(code).Role == state.Thunk || o.isCrowded() {
		return b, false
	}
	t := o.traceAt(code, b.Arity)
	t.steps += steps
	if len(t.path) > t.proved || t.choices >= maxChoices || t.steps < max(min(total/hotShare, mostHot), leastHot, t.retry) {
		return b, false
	}
	t.retry = 2 * t.steps
	o.snapshot = s
	return o.compile(b, t, symbolic.NoLimit, &o.snapshot)
}

func (o *Optimiser) traceAt(code heap.Word, arity int) *trace {
	t := o.traces[block.Entry(code, arity)]
	if t == nil {
		t = &trace{root: code}
		o.traces[block.Entry(code, arity)] = t
	}
	return t
}

// branch gives each new guard the code to run when it fails. It reports false
// for a sample that has brought no new guard.
func (o *Optimiser) branch() bool {
	t, guards := o.trace, len(o.machine.Guards)
	if o.task.Snapshot != nil {
		if guards <= t.proved {
			return false
		}
		t.path, t.branches = o.machine.Path(), make([]heap.Word, guards)
		for guard := t.proved; guard < guards; guard++ {
			t.branches[guard] = o.Codes.New(o.Codes.Source(t.root))
			o.cache.stale++
			next := o.traceAt(t.branches[guard], o.task.Arity)
			next.root, next.path, next.proved = t.root, t.path[:guard], guard
			if !o.machine.Guards[guard].Opens() { // the others have only a few outcomes
				continue
			}
			if next.choices = 1; guard == t.proved {
				next.choices += t.choices
			}
		}
	}
	if t != nil {
		o.emission.Branches = t.branches
	}
	return true
}

func (o *Optimiser) verifyBranches() error {
	for guard := o.emission.Proved; guard < len(o.machine.Guards); guard++ {
		branch := o.traces[block.Entry(o.emission.Branches[guard], o.task.Arity)]
		if branch == nil || branch.root != o.task.Code || branch.proved != guard || !slices.Equal(branch.path[:guard], o.machine.Path()[:guard]) {
			return fmt.Errorf("the branch of guard %d does not assume the guards before it", guard)
		}
	}
	return nil
}

// Root returns the code with which to resume a machine that stopped at code, in a block that does not own its cell.
// The temporaries that a branch starts with do not outlast a stop.
func (o *Optimiser) Root(code heap.Word) heap.Word {
	if s := o.Codes.Source(code); !s.IsZero() {
		return o.Codes.Of(s)
	}
	return code
}

// Samples yields the entry of each block in which the run was sampled, and the steps that it stands for.
func (o *Optimiser) Samples() iter.Seq2[int, uint64] {
	return func(yield func(entry int, steps uint64) bool) {
		for entry, t := range o.traces {
			if t.steps > 0 && !yield(entry, t.steps) {
				return
			}
		}
	}
}
