package codes

import (
	"lkvm/heap"
	"lkvm/internal/stack"
	"lkvm/vm/internal/graph"
	"lkvm/vm/internal/state"
)

// Grow makes room for so many nodes in all.
func (t *Table) Grow(nodes int) { t.byNode = stack.Lengthen(t.byNode, nodes) }

// Reserve returns the first of so many words in a row, at which no block will ever start.
func (t *Table) Reserve(words int) heap.Word {
	first := t.add(state.Source{})
	for range (words + state.CodeSpacing - 1) / state.CodeSpacing {
		t.add(state.Source{})
	}
	return first
}

// Retire says that nothing will have a code after the present call. The codes
// of transient nodes are retired from the start.
func (t *Table) Retire(code heap.Word) { t.retired = append(t.retired, code) }

// Forget drops the nodes from n on, which are transient, and returns the retired
// codes. They will be used again.
func (t *Table) Forget(n graph.Node) []heap.Word {
	before := len(t.free)
	t.byNode = stack.Shorten(t.byNode, int(n))
	for _, code := range t.retired {
		if e := &t.entries[index(code)]; !e.source.IsZero() { // it may be listed twice
			*e, t.free = entry{}, append(t.free, code)
		}
	}
	t.retired = t.retired[:0]
	return t.free[before:]
}
