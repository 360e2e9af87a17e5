package symbolic

import (
	"lkvm/heap"
	"lkvm/vm/internal/scope"
	"lkvm/vm/internal/state"
)

// A Ref is the index of a symbolic value. 0 is the empty environment.
type Ref int32

// A Kind says where a value comes from.
type Kind uint8

// The kinds of value: what a block finds, and then what it may build.
const (
	Constant Kind = iota // the word Index: nil, a static cell or a number
	Incoming             // the word of the stack at Index, from the top
	Opened               // the environment of the cell First, or what the block has in its place at the start
	Head                 // the first word of link Index of the opened list Rest
	Tail                 // that list without Index links
	Indexed              // the closure at Index of the opened environment Rest, which is no list

	closure   // of Source; Escape makes it a Cell or a Constant, if it escapes
	given     // a cell whose two words are chosen already; Escape makes it a Cell, if it escapes
	Cell      // (Index, Rest), where Index is a code
	Link      // First :: Rest
	Extension // of the environment Rest, which is no list, by First
	Copy      // of the environment Rest
)

// IsRead reports whether a value of this kind is a part of an opened environment.
func (k Kind) IsRead() bool { return k == Head || k == Tail || k == Indexed }

// A Value is a closure or an environment that a block finds or may build.
type Value struct {
	Kind        Kind
	Index       uint32
	First, Rest Ref
	// Extent is that of Rest, for an Extension or a Copy. An opened environment has its own Len.
	Extent heap.Extent
	Uses   int32 // after Escape
	contents
	found  heap.Word    // the code that the cell has before the block, if a guard has found that
	layout scope.Layout // of an opened environment
	// forward is the value that is built in place of this one, since an update or a mark.
	forward Ref
	// FirstOn heads a list, through NextOn, of the values whose Rest this one is.
	FirstOn, NextOn Ref
}

// contents is what is known of a cell, at this point of the block: that it is a
// closure of Source in a scope, or that it has a code and a second word, or both.
type contents struct {
	Source state.Source
	scope  scopeID
	code   heap.Word
	second Ref
}

func (c *contents) isKnown() bool { return c.code != 0 || !c.Source.IsZero() }

// isNew reports whether the value is made by the block, and so is no cell of the heap before it.
func (v *Value) isNew() bool { return v.Kind >= closure }

// A scopeID is the index of a scope's innermost binding. 0 is the empty scope.
type scopeID int32

// A binding gives a level its value or, at the end of a scope, gives all
// further levels theirs, from an opened environment.
type binding struct {
	level uint32
	value Ref
	outer scopeID
	last  bool
}

// open returns a cell's environment, and the scope that it makes.
func (m *Machine) open(cell Ref, l scope.Layout) (Ref, scopeID) {
	env := m.add(Value{Kind: Opened, First: cell, layout: l, Extent: heap.Extent{Len: m.scopes.Length(l)}})
	m.Opened, m.bindings = append(m.Opened, env), append(m.bindings, binding{value: env, last: true})
	return env, scopeID(len(m.bindings) - 1)
}

// learn records the code of a cell of the heap, and returns its opened environment.
func (m *Machine) learn(cell Ref, code heap.Word) Ref {
	c, layout := contents{Source: m.codes.Source(code)}, scope.Layout(0)
	if !c.Source.IsZero() {
		layout = m.scopes.Layout(c.Source.Node)
	}
	env, in := m.open(cell, layout)
	if c.scope = in; c.Source.IsZero() {
		c.code, c.second = code, env
	}
	m.Values[cell].contents, m.Values[cell].found = c, code
	return env
}

// lookup returns the value of a level, and the opened environment that has it, if one does.
func (m *Machine) lookup(level uint32, in scopeID) (v, env Ref) {
	b := &m.bindings[in]
	for ; !b.last; b = &m.bindings[b.outer] {
		if b.level == level {
			return m.resolve(b.value), 0
		}
	}
	return m.variable(b.value, m.scopes.Index(m.Values[b.value].layout, level)), b.value
}

func (m *Machine) tailOf(env Ref, links uint32) Ref {
	if links == 0 {
		return env
	}
	return m.intern(Tail, links, 0, env)
}

// close returns a new closure.
func (m *Machine) close(s state.Source, in scopeID) Ref {
	if s.Role == state.Thunk && m.codes.CanBeStatic(s) { // it may have been updated, so it is not known
		return m.constant(m.codes.Static(s))
	}
	if m.scopes.Layout(s.Node) == 0 {
		in = 0
	}
	return m.add(Value{Kind: closure, contents: contents{Source: s, scope: in}})
}

// cell returns a new cell with a built-in code.
func (m *Machine) cell(code heap.Word, second Ref) Ref {
	return m.add(Value{Kind: given, contents: contents{code: code, second: second}})
}

// pair returns a new link of two values.
func (m *Machine) pair(first, second Ref) Ref { return m.intern(Link, 0, first, second) }

// parts returns the two words of the link of an Apply or a Tagged cell.
func (m *Machine) parts(cell Ref) (first, second Ref) {
	link := m.Values[cell].second
	if v := &m.Values[link]; v.Kind == Link {
		return m.resolve(v.First), m.resolve(v.Rest)
	}
	return m.intern(Head, 0, 0, link), m.tailOf(link, 1)
}

func (m *Machine) constant(w heap.Word) Ref { return m.intern(Constant, uint32(w), 0, 0) }

func (m *Machine) resolve(r Ref) Ref {
	for m.Values[r].forward != 0 {
		r = m.Values[r].forward
	}
	return r
}

// follow returns the cell that r is known to stand for.
func (m *Machine) follow(r Ref) Ref {
	for r = m.resolve(r); m.Values[r].code == state.Indirect; {
		r = m.resolve(m.Values[r].second)
	}
	return r
}

func (m *Machine) add(v Value) Ref {
	m.Values = append(m.Values, v)
	return Ref(len(m.Values) - 1)
}

// intern returns the one value with these fields.
func (m *Machine) intern(kind Kind, index uint32, first, rest Ref) Ref {
	for r := m.Values[rest].FirstOn; r != 0; r = m.Values[r].NextOn {
		if v := &m.Values[r]; v.Kind == kind && v.Index == index && v.First == first {
			return r
		}
	}
	r := m.add(Value{Kind: kind, Index: index, First: first, Rest: rest, NextOn: m.Values[rest].FirstOn})
	m.Values[rest].FirstOn = r
	return r
}
