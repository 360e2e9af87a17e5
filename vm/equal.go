package vm

import (
	"context"

	"lkvm/asm"
	"lkvm/heap"
	"lkvm/term"
	"lkvm/vm/internal/state"
)

// Equal reports whether two programs are beta-equal or, with eta, beta-eta-equal.
// The answer means something only if the result's status is Done.
//
// It evaluates both by need, whatever the options' strategy and target, and
// compares them from the outside in, so it stops at the first difference, and
// does not unfold what they share. Equality is undecidable: on terms without a
// normal form, only a limit may end the search.
func Equal(ctx context.Context, a, b *asm.Program, eta bool, o Options) (equal bool, r Result, err error) {
	var runner Runner
	defer runner.Close()
	return runner.Equal(ctx, a, b, eta, o)
}

// Equal is like the function [Equal].
func (r *Runner) Equal(ctx context.Context, a, b *asm.Program, eta bool, o Options) (equal bool, _ Result, _ error) {
	o.Readout = AsTerm
	if err := check(o, a, b); err != nil {
		return false, Result{}, err
	}
	return decide(&o, term.Equal(a.Term(), b.Term()), eta, func(o *Options, names bool, work func(*machine) error) (Result, error) {
		return r.run(ctx, *o, job{programs: []*asm.Program{a, b}, nameless: !names, work: work})
	})
}

// A comparison walks two terms side by side.
//
// Values that it has proved equal are tagged with one class, and are not compared
// again. It marks a pair while it compares the parts, so it tags only those
// that something else may still reach.
type comparison struct {
	*machine
	eta, differs bool
	// These are as of the notes that have been read.
	waiting  uint32 // pairs
	unmarked uint32 // no mark has so many pairs waiting, or more
	pairs    uint32 // noted so far
	due      uint32 // the pair of applications that is marked next
}

// startComparison readies the walk that compares the first two entries of the graph.
func (m *machine) startComparison(eta bool) *comparison {
	m.comparison = comparison{machine: m, eta: eta}
	m.pushTask(state.Left, m.closure(m.graph.Entries[1]))
	m.enter(m.closure(m.graph.Entries[0]))
	return &m.comparison
}

func (c *comparison) move() (done bool, _ error) {
	value := c.Self
	switch task, other := c.popTask(); task {
	case state.Left:
		c.pushTask(state.Right, value)
		c.enter(c.follow(other))
		return false, nil
	case state.LeftBody:
		_, variable := c.popTask()
		c.pushTask(state.Right, value)
		return false, c.open(c.unwrap(other), variable)
	default:
		if len(c.Log) > 0 && (c.isTagged(other) || c.isTagged(value)) { // the classes must be up to date
			c.pushTask(task, other)
			return false, c.drain()
		}
		return c.compareValues(c.follow(other), value)
	}
}

// compareValues looks at the outsides of two values.
func (c *comparison) compareValues(a, b heap.Word) (done bool, _ error) {
	if class := c.class(a); a == b || class != 0 && class == c.class(b) {
		return c.nextPair(), nil
	}
	codeA, linkA := c.cell(c.unwrap(a))
	codeB, linkB := c.cell(c.unwrap(b))
	if codeA == state.Apply && codeB == state.Apply {
		functionA, argumentA := c.cell(linkA)
		functionB, argumentB := c.cell(linkB)
		c.Log = append(c.Log, state.NotePair, a, b, state.NoteApplication)
		c.pushTask(state.Left, argumentB)
		c.pushTask(state.Waiting, argumentA)
		if functionA == functionB { // the next move is known too
			return c.nextPair(), nil
		}
		c.pushTask(state.Right, c.follow(functionA))
		c.enter(c.follow(functionB))
		return false, nil
	}
	switch opensA, opensB := c.formOf(codeA) == abstraction, c.formOf(codeB) == abstraction; {
	case opensA && opensB, opensA != opensB && c.eta:
		return false, c.compareBodies(a, b, opensA, opensB)
	case !opensA && !opensB && codeA >= state.FirstCode && codeB >= state.FirstCode &&
		c.graph.Name(c.nodeOf(c.unwrap(a))) == c.graph.Name(c.nodeOf(c.unwrap(b))):
		return c.nextPair(), nil
	}
	c.differs = true
	return true, nil
}

// compareBodies goes on to two values applied to one new variable.
func (c *comparison) compareBodies(a, b heap.Word, opensA, opensB bool) error {
	h := c.heap
	variable := h.Cell(state.Variable, heap.Immediate)
	if opensA && !c.isTagged(a) {
		c.mark(a)
	}
	if opensB && !c.isTagged(b) {
		c.mark(b)
	}
	c.Log = append(c.Log, state.NoteBodies, a, b)
	switch {
	case !opensA:
		c.pushTask(state.Right, h.Cell(state.Apply, h.Cell(a, variable)))
		return c.open(c.unwrap(b), variable)
	case !opensB:
		c.pushTask(state.Left, h.Cell(state.Apply, h.Cell(b, variable)))
	default:
		c.pushTask(state.Waiting, variable)
		c.pushTask(state.LeftBody, b)
	}
	return c.open(c.unwrap(a), variable)
}

// nextPair follows two equal leaves, and reports whether no pair is left. A pair
// that is one cell is equal without being evaluated.
func (c *comparison) nextPair() (done bool) {
	for c.note(state.NoteSame); c.hasTask(); c.note(state.NoteSame) {
		_, a := c.popTask()
		_, b := c.popTask()
		if a = c.follow(a); a != c.follow(b) {
			c.pushTask(state.Left, b)
			c.enter(a)
			return false
		}
	}
	return true
}
