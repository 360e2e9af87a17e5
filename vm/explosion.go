package vm

import (
	"cmp"
	"errors"
	"math"
	"math/big"
	"strings"

	"lkvm/heap"
	"lkvm/term"
	"lkvm/vm/internal/graph"
	"lkvm/vm/internal/memo"
)

// By name, the walk of a normal form goes through a closure again at each use, so
// a few steps can give it exponentially many nodes. Package memo goes through each
// once, but is several times slower where nothing is used twice. So the walk goes
// first, and a watch hands the run over to memo in these cases.
const (
	// The walk has gone through more nodes with no step than these allow. That finds
	// the usual explosions at once. Nodes for each step would not tell: the product
	// of two large numerals has thousands, and is no explosion.
	idleNodesPerInstr, idleNodesPerStep, idleNodesPerByte = 4, 16, 4

	// Or memo finishes with one unit of work for each nodesPerWork nodes of the walk.
	// It is tried after firstTry nodes, and then each time that they have grown
	// tryGrowth times. That costs little, and keeps the walk's length within a
	// constant factor of memo's work, whatever the term.
	nodesPerWork, firstTry, tryGrowth = 512, 1 << 18, 4

	// When the memory is full, memo has a last try, with more work for each node.
	// That is for a small limit, which may come before the first try.
	nodesPerLastWork, mostLastWork = 4, 1 << 18
	// A term below this size can explode and end before the watch has seen it. Memo
	// then has a try too, so that the result has its sharing.
	smallTerm = 1 << 14
)

// errExploded ends the walk of a run that memo is to do.
var errExploded = errors.New("the normal form outgrows its steps")

// A watch sees whether the walk of a normal form explodes.
type watch struct {
	*machine
	entry          graph.Node
	nodes, nextTry uint64
	steps          uint64 // after the last batch
	idleSince      uint64 // the nodes after the last batch that took a step
}

// hasExploded reports whether memo is to do the run again, after a walk that has ended with err.
func (w *watch) hasExploded(err error) bool {
	switch {
	case !w.canHandOver():
		return false
	case errors.Is(err, heap.ErrFull):
		return w.finishesWithin(min(w.nodes/nodesPerLastWork, mostLastWork))
	case err == nil && w.options.Readout == AsTerm && !w.options.DiscardTerm:
		nodes := uint64(w.terms.Len())
		return w.idleNodes() < nodes && nodes < smallTerm && w.finishesWithin(nodes)
	}
	return errors.Is(err, errExploded)
}

// idleNodes returns how many nodes the code, and the closures that the steps have left, can account for.
func (w *watch) idleNodes() uint64 {
	_, peak, _ := w.heap.Stats()
	return idleNodesPerInstr*uint64(len(w.graph.Code)) + min(idleNodesPerStep*w.beta(), idleNodesPerByte*peak)
}

// canHandOver is false by need, and for the KAM and a profile, which count every transition.
func (w *watch) canHandOver() bool {
	return w.options.Strategy == ByName && w.options.Machine == Tuned && !w.options.Profile
}

// walked is told of each batch of notes, which it takes for as many nodes. Its error ends the walk.
func (w *watch) walked(notes int) error {
	w.nodes += uint64(notes)
	nodes := w.nodes
	if steps := w.beta(); steps != w.steps {
		w.steps, w.idleSince = steps, nodes
	}
	switch {
	case w.options.Strategy == ByNeed: // it goes through no value twice
	case !w.canHandOver():
		// A walk that builds nothing and takes no step would meet no limit. So the
		// nodes that its steps do not account for are charged as if they were built.
		const nodesPerStep, nodeBytes = 64, 8
		if nodes > 2*uint64(len(w.graph.Code))+nodesPerStep*w.steps+uint64(w.memoryLimit()/nodeBytes) {
			return heap.ErrFull
		}
	case nodes-w.idleSince > w.idleNodes():
		return errExploded
	case nodes >= max(w.nextTry, firstTry):
		if w.nextTry = tryGrowth * nodes; w.finishesWithin(nodes / nodesPerWork) {
			return errExploded
		}
	}
	return nil
}

// finishesWithin reports whether memo comes to the normal form or to the step limit with so much work.
func (w *watch) finishesWithin(work uint64) bool {
	_, err := memo.Normalise(w.task(work, func(uint64) error { return stopped(w.ctx) }))
	return err == nil || errors.Is(err, memo.ErrSteps)
}

// task returns the run as memo's task, with the memory that the machine's own heap has left.
func (w *watch) task(work uint64, poll func(steps uint64) error) memo.Task {
	limits := w.options.Limits
	_, taken, _ := w.heap.Stats()
	limits.MaxMemory = max(w.memoryLimit()-int64(taken), 1)
	return memo.Task{Graph: w.graph, Node: w.entry, Limits: limits, MaxWork: work, Poll: poll}
}

// handOver has memo do the run from its start, and fills in the result.
func (w *watch) handOver() error {
	if w.isTrial { // it reports no progress
		return errLong
	}
	w.terms, w.free, w.result.Term, w.result.Bits = nil, nil, term.Term{}, nil
	count := func(steps uint64) { w.granted, w.Fuel = max(w.beta(), steps), 0 }
	o, err := memo.Normalise(w.task(math.MaxUint64, func(steps uint64) error {
		count(steps)
		return w.poll()
	}))
	count(o.Steps)
	w.result.Heap = o.Heap
	if errors.Is(err, memo.ErrSteps) {
		return halt(MaxSteps)
	} else if err != nil {
		return err
	}
	return w.readOut(o)
}

// readOut keeps what the options ask for of memo's normal form.
func (m *machine) readOut(o memo.Outcome) (err error) {
	r, t := &m.result, o.Term
	//exhaustive:enforce
	switch m.options.Readout {
	case AsTerm:
		if !m.options.DiscardTerm {
			r.Term = t
		}
	case AsSize:
		r.Size, err = m.sizeOf(t)
	case AsNumeral:
		if n, ok := t.Numeral(); ok {
			r.Numeral = new(big.Int).SetUint64(n)
		} else if t.Kind() == term.Lam && t.Body().Kind() == term.Var { // \f. f
			r.Numeral = big.NewInt(1)
		}
		r.Free = o.FirstFree
		r.Size, err = m.sizeOf(t)
	case AsBLC:
		if r.Free = o.FirstFree; r.Free == "" {
			r.BLC, err = m.encode(t)
		}
	case AsBits:
		if r.Free = o.FirstFree; r.Free == "" {
			r.Bits, err = t.Bits(m.ctx, m.memoryLimit())
		}
	}
	if err != nil { // either the context has ended, or the result is too large
		return cmp.Or(stopped(m.ctx), heap.ErrFull)
	}
	return nil
}

func (m *machine) sizeOf(t term.Term) (*big.Int, error) {
	if m.options.RoughSize {
		return t.RoughSize(), nil
	}
	return t.SizeContext(m.ctx)
}

// encode returns a closed term as BLC, if that is no longer than the walk's may be.
func (m *machine) encode(t term.Term) (string, error) {
	longest := big.NewInt(int64(m.longestBLC()))
	bits, err := t.RoughSize(), error(nil) // a node takes more than one bit
	if bits.Cmp(longest) <= 0 {
		if bits, err = t.Bits(m.ctx, m.memoryLimit()); err != nil {
			return "", err
		}
	}
	if bits.Cmp(longest) > 0 {
		m.result.Bits = bits
		return "", heap.ErrFull
	}
	var text strings.Builder
	text.Grow(int(bits.Int64()))
	err = t.Print(m.ctx, &text, term.BLC, m.memoryLimit())
	return text.String(), err
}
