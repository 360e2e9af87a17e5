package term

import (
	"slices"

	"lkvm/internal/token"
)

// A census is a first pass over the text of a term. It links the occurrences
// of each variable, so that the second can tell in constant time whether a
// variable occurs under a binder.
//
// The tape starts with a slot for each name: the first occurrence of the free
// variable of that name. Then, in the order of the text, come
//
//	for a variable:  its next occurrence
//	for a binder:    its first occurrence, and the end of its body
//
// All are places on the tape, and 0 is none.
type census struct {
	graph *Builder
	tape  []uint32
	start []uint32 // by binder: the place of its slots, or 0 out of its scope
	last  []uint32 // by variable: the slot that is to hold its next occurrence
}

func (c *census) reset(g *Builder, slots int) {
	names := len(g.names.Names)
	c.graph, c.tape = g, zeroed(c.tape, names+slots)[:names]
	c.start, c.last = zeroed(c.start, len(g.binders)), zeroed(c.last, names+len(g.binders))
	for name := range names {
		c.last[name] = uint32(name)
	}
}

// bound numbers a binder as a variable. A free variable has the number of its name.
func (c *census) bound(x Binder) uint32 { return uint32(len(c.graph.names.Names)) + uint32(x) }

// number returns the variable that a Var or a Free is an occurrence of. There is
// none for a Var that is free here and cannot keep its hint: no binder has its
// name, so none can capture it.
func (c *census) number(t Term) (v uint32, ok bool) {
	x := c.graph.at(t.root)
	switch {
	case x.kind() == Free:
		return x.left(), true
	case c.start[x.left()] == 0: // its Lam is outside the term
		return c.graph.binders[x.left()], c.graph.keepsHint(Binder(x.left()))
	}
	return c.bound(Binder(x.left())), true
}

func (c *census) variable(t Term) {
	if v, ok := c.number(t); ok {
		here := uint32(len(c.tape))
		c.tape[c.last[v]], c.last[v] = here, here
		c.tape = append(c.tape, 0)
	}
}

func (c *census) enter(x Binder) {
	here := uint32(len(c.tape))
	c.start[x], c.last[c.bound(x)] = here, here
	c.tape = append(c.tape, 0, 0)
}

func (c *census) leave(x Binder) {
	c.tape[c.start[x]+1] = uint32(len(c.tape))
	c.start[x] = 0
}

func (*census) punctuation(token.Token) {}
func (*census) argument()               {}
func (*census) letName(Node)            {}
func (*census) err() error              { return nil }

// taken returns a test for the names that t has: its hints, and those of its free variables.
func (t Term) taken() func(name string) bool {
	g := t.graph
	used, inside, outside := make([]bool, len(g.names.Names)), make([]bool, len(g.binders)), map[string]bool{}
	for n, u := range slices.Backward(t.uses()) {
		switch x := g.at(Node(n)); {
		case u == unused || x.kind() == App:
		case x.kind() == Free:
			used[x.left()] = true
		case x.kind() == Lam:
			used[g.binders[x.second]], inside[x.second] = true, true
		case !inside[x.left()]:
			outside[g.Term(Node(n)).FreeName()] = true
		}
	}
	return func(name string) bool {
		id, known := g.names.Find(name)
		return known && used[id] || outside[name]
	}
}
