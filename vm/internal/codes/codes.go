// Package codes numbers the tuned machine's closures, as a run comes to need
// them, and gives the closed ones static cells.
package codes

import (
	"lkvm/asm"
	"lkvm/heap"
	"lkvm/internal/raw"
	"lkvm/internal/stack"
	"lkvm/vm/internal/graph"
	"lkvm/vm/internal/scope"
	"lkvm/vm/internal/state"
)

// A run has at most so many closed closures in static cells. Further ones are built like any other.
const maxConstants, libraryConstants = 1 << 18, 1 << 13

// spareCells is the room for more shared cells with which a library starts.
const spareCells = 64

// A Table holds the codes of one run.
type Table struct {
	// Statics is the start of the heap: cells that blocks refer to. It grows, up
	// to MaxStatics words.
	Statics    []heap.Word
	MaxStatics int

	graph   *graph.Graph
	scopes  *scope.Scopes
	mode    state.Mode
	byNode  [][2]heap.Word // for Plain, and for the node's other role
	entries []entry        // by code
	// retired lists the codes that end with a library's call, and free those that have.
	retired, free []heap.Word
}

type entry struct {
	source state.Source
	static heap.Word
}

// New returns a table with only the built-in codes, and those of the shared cells.
func New(g *graph.Graph, scopes *scope.Scopes, mode state.Mode) *Table {
	t := &Table{
		Statics: make([]heap.Word, 2), MaxStatics: 2 + 2*min(len(g.Code), maxConstants),
		graph: g, scopes: scopes, mode: mode,
		entries: make([]entry, index(state.FirstCode)),
	}
	if !g.IsLibrary() {
		t.byNode = raw.Dense[[2]heap.Word](len(g.Code))
	}
	switch {
	case g.IsLibrary() && mode.Identity: // it fills its own cells, and each call may add some
		t.MaxStatics = 2 + 2*(len(g.Shared)+spareCells)
	case g.IsLibrary(): // its size is not known yet
		t.MaxStatics = 2 + 2*libraryConstants
	case mode.Identity:
		for _, n := range g.Shared {
			t.Statics = append(t.Statics, t.Of(scopes.SourceOf(n)), 0)
		}
		t.MaxStatics = len(t.Statics)
	}
	return t
}

func index(code heap.Word) int { return int(code-heap.Immediate) / state.CodeSpacing }

// Len returns the number of codes.
func (t *Table) Len() int { return len(t.entries) }

// Bytes returns the memory that grows with the number of codes.
func (t *Table) Bytes() int64 { return 12 * int64(cap(t.entries)) }

// Of returns the code for s. Nodes of one shape have the same.
func (t *Table) Of(s state.Source) heap.Word {
	role := min(s.Role-state.Plain, 1)
	code := &t.byNode[s.Node][role]
	if *code == 0 {
		s.Node = t.scopes.Representative(s.Node)
		first := &t.byNode[s.Node][role]
		if *first == 0 {
			*first = t.New(s)
		}
		*code = *first
	}
	return *code
}

// New returns one more code for s, which no cell will have.
func (t *Table) New(s state.Source) (code heap.Word) {
	if len(t.free) > 0 {
		code = stack.Pop(&t.free)
		t.entries[index(code)] = entry{source: s}
	} else {
		code = t.add(s)
	}
	if t.graph.IsTransient(s.Node) {
		t.Retire(code)
	}
	return code
}

func (t *Table) add(s state.Source) heap.Word {
	t.entries = append(stack.Room(t.entries, 1), entry{source: s})
	return heap.Immediate + heap.Word(len(t.entries)-1)*state.CodeSpacing
}

// Source returns what a code stands for, or nothing if it is built in.
func (t *Table) Source(code heap.Word) state.Source { return t.entries[index(code)].source }

// IsAbstraction reports whether the closures of s are abstractions.
func (t *Table) IsAbstraction(s state.Source) bool {
	return s.Role == state.Plain && t.graph.Op(s.Node) == asm.Grab
}

// CanBeStatic reports whether one cell can stand for every closure of s.
func (t *Table) CanBeStatic(s state.Source) bool {
	if t.mode.Identity {
		return t.graph.IsShared(s.Node) && s.Role != state.Unfold
	}
	return s.Role != state.Thunk && t.scopes.Layout(s.Node) == 0
}

// Static returns the cell that stands for every closure of s, or 0.
func (t *Table) Static(s state.Source) heap.Word {
	switch {
	case !t.CanBeStatic(s):
		return 0
	case t.mode.Identity:
		return state.SharedCell(t.graph, s.Node)
	case t.graph.IsTransient(s.Node): // the cell would outlast the code
		return 0
	}
	code := t.Of(s)
	e := &t.entries[index(code)]
	if e.static == 0 && len(t.Statics) < t.MaxStatics {
		e.static, t.Statics = heap.Word(len(t.Statics)), append(t.Statics, code, 0)
	}
	return e.static
}
