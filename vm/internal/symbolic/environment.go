package symbolic

import (
	"slices"

	"lkvm/heap"
	"lkvm/vm/internal/graph"
)

// This file is the optimiser's one place that knows how environments are
// represented. It chooses the kinds of value that read and build them, and each kind has its instruction.

// variable returns the closure at an index of an opened environment.
func (m *Machine) variable(env Ref, index uint32) Ref {
	switch {
	case !heap.OfCells:
		return m.intern(Indexed, index, 0, env)
	case index == m.Values[env].Extent.Len-1: // the last link is left out
		return m.tailOf(env, index)
	}
	return m.intern(Head, index, 0, env)
}

// environment returns the environment that n has in a scope. With passing, it
// is for the next block alone, and no closure keeps it.
func (m *Machine) environment(n graph.Node, in scopeID, passing bool) Ref {
	var buffer [16]Ref
	fresh, env := buffer[:0], Ref(0)
	for l := m.scopes.Layout(n); l != 0; {
		level, rest := m.scopes.Split(l)
		v, from := m.lookup(level, in)
		if from != 0 && l == m.Values[from].layout {
			env = from
			break
		}
		fresh, l = append(fresh, v), rest
	}
	if heap.Copied {
		return m.copied(n, env, fresh, passing)
	}
	for _, v := range slices.Backward(fresh) {
		env = m.linked(v, env)
	}
	return env
}

// linked returns first :: rest, using what exists already.
func (m *Machine) linked(first, rest Ref) Ref {
	switch v, r := &m.Values[first], &m.Values[rest]; {
	case !heap.OfCells:
		return m.intern(Extension, 0, first, rest)
	case rest == 0:
		return first
	case v.Kind == Head && r.Kind == Tail && r.Rest == v.Rest && r.Index == v.Index+1:
		return m.tailOf(v.Rest, v.Index)
	}
	return m.pair(first, rest)
}

// copied returns an array for n: env, then fresh from its end. A closure gets a
// copy, as in the paper, and the next block gets this one's array if it is long enough.
func (m *Machine) copied(n graph.Node, env Ref, fresh []Ref, passing bool) Ref {
	e, own := m.scopes.Extent(n), m.scopes.Extent(m.source.Node)
	e.Len, e.Room = e.Len-uint32(len(fresh)), e.Room+uint32(len(fresh))
	if env != 0 && (!passing || env != m.env || e.Len+e.Room > own.Len+own.Room) {
		env = m.add(Value{Kind: Copy, Rest: env, Extent: e})
	}
	for _, v := range slices.Backward(fresh) {
		env = m.add(Value{Kind: Extension, First: v, Rest: env, Extent: e})
		e.Len, e.Room = e.Len+1, e.Room-1
	}
	return env
}

// canPassEnvironment reports whether a jump can hand on the environment of v without its cell.
func canPassEnvironment(v *Value) bool { return !heap.Copied || v.Kind == closure }
