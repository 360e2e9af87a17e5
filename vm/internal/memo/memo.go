// Package memo finds the normal form of a term, and its exact number of
// leftmost-outermost steps, without taking those steps one by one.
//
// It evaluates by need. A thunk remembers its value and the steps that the value
// costs by name, and each later use is charged those steps again. A value
// remembers its normal form and the cost of that likewise. So the count is that
// of call-by-name, the result keeps its sharing, and the transitions are linear
// in the program for each step that is really made. docs/paper.md has the argument.
package memo

import (
	"errors"

	"lkvm/heap"
	"lkvm/internal/meter"
	"lkvm/term"
	"lkvm/vm/internal/graph"
)

// The errors of the limits, but for heap.ErrFull.
var (
	ErrSteps = errors.New("the normal form takes more steps than are allowed")
	ErrWork  = errors.New("the normal form takes more work than is allowed")
)

// A Task is a term to normalise, with its limits.
type Task struct {
	Graph  *graph.Graph
	Node   graph.Node // a closed one
	Limits meter.Limits
	// MaxWork bounds the transitions and the links of environments that they follow, together.
	MaxWork uint64
	// Poll is called with the steps so far, many times a second. Its error ends the task.
	Poll func(steps uint64) error
}

// An Outcome is what a task came to. After an error it has no term.
type Outcome struct {
	Term      term.Term
	FirstFree string // the term's first free variable, if it has any
	Steps     uint64 // by name; with ErrSteps, as many as were allowed
	Heap      meter.HeapStats
}

// pollEvery is the work between two polls.
const pollEvery = 1 << 12

// Normalise does a task, on a heap of its own.
func Normalise(task Task) (Outcome, error) {
	h, err := heap.New(meter.Memory(task.Limits), 0, false)
	if err != nil {
		return Outcome{}, err
	}
	defer h.Close()
	m := &machine{
		graph: task.Graph, heap: h, terms: new(term.Builder), maxSteps: min(meter.Steps(task.Limits), meter.MostSteps),
		rootIndex: map[graph.Node]int{}, free: map[string]term.Node{},
	}
	err = m.run(task)
	o := Outcome{Steps: m.steps, FirstFree: m.firstFree}
	o.Heap.AllocatedBytes, o.Heap.PeakBytes, o.Heap.Collections = h.Stats()
	if err == nil {
		o.Term = m.terms.Term(m.built)
	}
	return o, err
}

func (m *machine) run(task Task) error {
	m.push(toFinish, 0)
	m.push(toNormalise, 0)
	m.phase, m.node = inCode, task.Node
	for m.phase != finished {
		for pollAt := min(m.work+pollEvery, task.MaxWork); m.err == nil && m.phase != finished && m.work < pollAt; m.work++ {
			if m.heap.Next <= m.heap.End || m.collect() {
				m.transition()
			}
		}
		switch {
		case m.err != nil:
			return m.err
		case m.terms.Len() > term.MaxNodes-4*pollEvery:
			return heap.ErrFull
		case m.phase != finished && m.work >= task.MaxWork:
			return ErrWork
		}
		if err := m.heap.Charge(m.terms.Bytes()); err != nil {
			return err
		}
		if err := task.Poll(m.steps); err != nil {
			return err
		}
	}
	return nil
}

// collect makes room for a transition, and reports whether there is any.
func (m *machine) collect() bool {
	registers := [...]heap.Word{m.env, m.value}
	m.err = m.heap.Collect(0, registers[:], m.roots)
	m.env, m.value = registers[0], registers[1]
	return m.err == nil
}
