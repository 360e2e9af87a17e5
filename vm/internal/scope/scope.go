// Package scope decides what the tuned machine's environments hold. It is the
// optimiser's first stage, and the only one that looks at the whole program.
//
// A variable is named by its de Bruijn level. Each node gets a [Layout]: the
// levels that the environments of its closures have, in order. A variable that
// is unused, or always bound to one closed term, is in no layout.
package scope

import (
	"lkvm/heap"
	"lkvm/internal/raw"
	"lkvm/internal/stack"
	"lkvm/vm/internal/graph"
	"lkvm/vm/internal/state"
)

// Scopes are what the analysis has found out about a graph.
type Scopes struct {
	graph    *graph.Graph
	mode     state.Mode
	nodes    []nodeInfo
	layouts  layouts
	rooms    heap.Rooms
	anyLoose bool
	// shapes holds those of lasting nodes, and those of transient ones.
	shapes [2]shapes
}

// Analyse takes time linear in the size of g. It leaves the trees of a library to [Scopes.Need].
func Analyse(g *graph.Graph, mode state.Mode) *Scopes {
	s := &Scopes{graph: g, mode: mode, layouts: newLayouts()}
	if !g.IsLibrary() {
		s.Grow(len(g.Code))
		raw.WillFill(s.nodes)
		for _, top := range g.Trees() {
			s.analyse(top)
		}
	}
	return s
}

// Grow makes room for so many nodes in all.
func (s *Scopes) Grow(nodes int) {
	s.nodes = stack.Lengthen(s.nodes, nodes)
	s.rooms.Compute(func(rooms []uint32) []uint32 { return stack.Lengthen(rooms, nodes) })
}

// Need analyses the tree of n, if n is its top and that has not been done.
func (s *Scopes) Need(n graph.Node) {
	if !s.nodes[n].isAnalysed {
		s.analyse(n)
	}
}

// Forget drops all that is known of the nodes from n on, which are transient.
func (s *Scopes) Forget(n graph.Node) {
	s.nodes = stack.Shorten(s.nodes, int(n))
	s.rooms.Compute(func(rooms []uint32) []uint32 { return stack.Shorten(rooms, int(n)) })
	s.shapes[1] = shapes{}
}

// SourceOf returns the source of the closures of n.
func (s *Scopes) SourceOf(n graph.Node) state.Source {
	if s.mode.Lazy && s.graph.IsThunk(n) {
		return state.Source{Node: n, Role: state.Thunk}
	}
	return state.Source{Node: n, Role: state.Plain}
}

// Layout returns the layout of n's closures.
func (s *Scopes) Layout(n graph.Node) Layout { return s.nodes[n].layout }

// Length returns the number of levels in l.
func (s *Scopes) Length(l Layout) uint32 { return s.layouts.length(l) }

// Split returns the innermost level of a layout that is not empty, and the rest.
func (s *Scopes) Split(l Layout) (level uint32, rest Layout) {
	return s.layouts.links[l].level, s.layouts.links[l].rest
}

// Index returns the place of a level that is in l.
func (s *Scopes) Index(l Layout, level uint32) uint32 {
	index, _ := s.layouts.find(l, level)
	return index
}

// Binds returns the level of an abstraction's variable, and whether any layout has it.
func (s *Scopes) Binds(abstraction graph.Node) (level uint32, used bool) {
	return s.nodes[abstraction].depth, s.nodes[abstraction].used
}

// Constant returns the closed term that a variable is always bound to, or nothing.
func (s *Scopes) Constant(variable graph.Node) state.Source { return s.nodes[variable].constant }

// Variables returns the de Bruijn indices, at n, of what the environments of n's closures hold, in order.
func (s *Scopes) Variables(n graph.Node) (indices []uint32) {
	for l := s.Layout(n); l != 0; l = s.layouts.links[l].rest {
		indices = append(indices, s.nodes[n].depth-1-s.layouts.links[l].level)
	}
	return indices
}

// Extent returns the extent of the environments of n's closures.
func (s *Scopes) Extent(n graph.Node) heap.Extent {
	return heap.Extent{Len: s.Length(s.Layout(n)), Room: s.rooms.Of(n)}
}

// MaxLinks returns the most links that one look-up follows.
func (s *Scopes) MaxLinks() uint32 { return s.layouts.longest }

// IsLoose reports whether the closures of n share the environment around them,
// and so may hold more than they use.
func (s *Scopes) IsLoose(n graph.Node) bool { return s.nodes[n].loose }

// AnyLoose reports whether any node is loose.
func (s *Scopes) AnyLoose() bool { return s.anyLoose }
