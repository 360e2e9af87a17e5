package block

import (
	"lkvm/asm"
	"lkvm/heap"
	"lkvm/internal/graph"
	"lkvm/internal/meter"
)

// Bounds on one block.
const (
	maxPushes  = 31  // arguments waiting at once
	maxInlined = 64  // nodes run, after which it enters no further closure
	maxNodes   = 128 // nodes run in all
	// MaxBeta is the most beta steps of a block.
	MaxBeta = 3 * maxNodes
)

// A ref is the number of a symbolic value. 0 is the empty environment.
type ref int32

type valueKind uint8

const (
	empty    valueKind = iota
	argument           // the one at index, from the top of the stack
	variable           // the one at index of the block's environment
	tail               // the block's environment without index links
	closure            // of source in scope; once planned, rest is its environment
	constant           // the static cell index
	link               // first :: rest
	copied             // a copy of the array rest
)

// A value is a closure or an environment that a block finds or may build.
type value struct {
	kind        valueKind
	index       uint32
	source      Source
	scope       scope
	first, rest ref
	extent      heap.Extent // of rest, for a link or a copy
	mark        int         // the last search that met it
	uses        int
	register    register
}

// A scope is the number of its innermost binding.
type scope int32

const (
	closedScope scope = iota
	entryScope        // the variables of the block's own environment
)

type binding struct {
	level uint32
	value ref
	outer scope
}

// A compiler runs the Krivine machine on symbolic values. It is kept from block
// to block only for its buffers.
type compiler struct {
	*Unit
	entry    graph.Node
	values   []value
	bindings []binding
	stack    []ref
	args     int // the arguments that the block may take from the real stack
	taken    int
	fuel     uint64
	beta     uint32
	run      int // nodes so far
	searches int
	events   []Event
	emitter
}

// compile appends to Code the block of s for a column, if it has anything to do.
func (c *compiler) compile(s Source, column int, steps uint64) bool {
	c.entry, c.fuel, c.args = s.Node, steps, column
	c.values, c.bindings, c.stack = append(c.values[:0], value{}), append(c.bindings[:0], binding{}, binding{}), c.stack[:0]
	c.taken, c.beta, c.run, c.events = 0, 0, 0, nil
	header := Begin
	if s.Role == Thunk {
		header, column, c.args = Force, 0, 0
	} else if column == Columns-1 && c.updateOp() == Share {
		c.args-- // so that an abstraction left over is sure of an argument, and needs no cell
	}

	head := c.evaluate(s, entryScope)
	if c.run == 0 {
		return false
	}
	c.emit(header, head, column)
	return true
}

// evaluate runs s until it must stop, and returns the closure to enter then.
func (c *compiler) evaluate(s Source, in scope) ref {
	for {
		head, stopped := c.spine(s, in)
		v := c.values[head]
		if stopped || v.kind != closure || c.run >= maxInlined || !c.canInline(head) {
			return head
		}
		s, in = v.source, v.scope
	}
}

// spine runs s down to its head, or until it has to stop, and returns what is left.
func (c *compiler) spine(s Source, in scope) (head ref, stopped bool) {
	g, n := c.graph, s.Node
	switch s.Role {
	case Open:
		c.run++
		in, n = c.bind(n, c.pop(), in), g.Next(n)
	case Unfold:
		if c.fuel == 0 || len(c.stack) >= maxPushes {
			return c.close(s, in), true
		}
		c.spend(n, 1, 5)
		c.stack = append(c.stack, c.close(s, in))
		n = g.Arg(n)
	}
	for first := n == s.Node; ; first = false {
		switch op := g.Op(n); {
		case op == asm.Access:
			c.spend(n, 0, 1)
			return c.operand(n, in), false
		case op == asm.Free, g.IsShared(n) && !first:
			return c.operand(n, in), false
		case c.run >= maxNodes,
			op == asm.Push && len(c.stack) >= maxPushes,
			op == asm.Grab && (c.fuel == 0 || !c.hasArgument()):
			return c.close(Source{n, Plain}, in), true
		case op == asm.Grab:
			c.spend(n, 1, 1)
			in, n = c.bind(n, c.pop(), in), g.Next(n)
		case g.IsRecursive(n) && c.fuel >= 3:
			// Y F comes to F (D D).
			if g.IsCurrys(n) {
				c.spend(n, 2, 6)
			} else {
				c.spend(n, 3, 9)
			}
			c.stack = append(c.stack, c.close(Source{n, Unfold}, in))
			n = g.Arg(n)
		default:
			c.spend(n, 0, 1)
			c.stack = append(c.stack, c.operand(g.Arg(n), in))
			n = g.Next(n)
		}
	}
}

// canInline reports whether the block may go on into a closure that it made.
func (c *compiler) canInline(head ref) bool {
	s := c.values[head].source
	switch {
	case c.graph.Op(s.Node) == asm.Free:
		return false
	case s.Role == Thunk:
		return !c.needsUpdate(head)
	case c.isAbstraction(s):
		return c.hasArgument()
	}
	return true
}

// needsUpdate reports whether anything else can see a thunk that is being entered.
func (c *compiler) needsUpdate(thunk ref) bool {
	if c.static(c.values[thunk].source) != 0 {
		return true
	}
	c.searches++
	for _, r := range c.stack {
		if c.reaches(r, thunk) {
			return true
		}
	}
	return false
}

// reaches recurses no deeper than the number of closures in one block.
func (c *compiler) reaches(from, to ref) bool {
	v := &c.values[from]
	if from == to || v.kind != closure || v.mark == c.searches {
		return from == to
	}
	v.mark = c.searches
	for in := v.scope; in > entryScope; in = c.bindings[in].outer {
		b := c.bindings[in]
		if _, kept := c.layouts.find(c.nodes[v.source.Node].layout, b.level); kept && c.reaches(b.value, to) {
			return true
		}
	}
	return false
}

func (c *compiler) spend(n graph.Node, beta, transitions uint64) {
	c.run++
	c.fuel -= beta
	c.beta += uint32(beta)
	if c.mode.Profile {
		c.events = append(c.events, Event{n, meter.Cost{Beta: beta, Transitions: transitions}})
	}
}

func (c *compiler) hasArgument() bool { return len(c.stack) > 0 || c.taken < c.args }

func (c *compiler) pop() ref {
	if n := len(c.stack); n > 0 {
		top := c.stack[n-1]
		c.stack = c.stack[:n-1]
		return top
	}
	c.taken++
	return c.add(value{kind: argument, index: uint32(c.taken - 1)})
}

func (c *compiler) bind(abstraction graph.Node, v ref, in scope) scope {
	info := c.nodes[abstraction]
	if !info.used {
		return in
	}
	c.bindings = append(c.bindings, binding{info.depth, v, in})
	return scope(len(c.bindings) - 1)
}

// operand returns the closure for n. A variable gives the closure that it is
// bound to, so there are no renaming chains.
func (c *compiler) operand(n graph.Node, in scope) ref {
	if c.graph.Op(n) != asm.Access {
		return c.close(c.SourceOf(n), in)
	}
	if s := c.nodes[n].constant; !s.IsZero() {
		return c.close(s, closedScope)
	}
	v, _ := c.lookup(c.level(n), in)
	return v
}

// lookup returns the value of a level, and whether it is the block's own variable.
func (c *compiler) lookup(level uint32, in scope) (v ref, own bool) {
	for ; in > entryScope; in = c.bindings[in].outer {
		if b := c.bindings[in]; b.level == level {
			return b.value, false
		}
	}
	index, _ := c.layouts.find(c.nodes[c.entry].layout, level)
	if Elided && index == c.Extent(c.entry).Len-1 {
		return c.intern(value{kind: tail, index: index}), true
	}
	return c.intern(value{kind: variable, index: index}), true
}

func (c *compiler) close(s Source, in scope) ref {
	if c.nodes[s.Node].layout == 0 {
		in = closedScope
	}
	return c.add(value{kind: closure, source: s, scope: in})
}

func (c *compiler) add(v value) ref {
	c.values = append(c.values, v)
	return ref(len(c.values) - 1)
}

// intern returns the one value of v's kind, index, first and rest.
func (c *compiler) intern(v value) ref {
	for r := range c.values {
		if w := &c.values[r]; w.kind == v.kind && w.index == v.index && w.first == v.first && w.rest == v.rest {
			return ref(r)
		}
	}
	return c.add(v)
}
