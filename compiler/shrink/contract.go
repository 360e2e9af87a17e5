package shrink

import (
	"context"
	"slices"

	"lkvm/asm"
	"lkvm/internal/stack"
)

// A pass can make work for the next. So that the time stays about linear, the passes
// end with one that saves no more than a bit in leastShare, or after maxPasses.
const (
	leastShare = 1 << 12
	maxPasses  = 32
)

// A contractor applies the rules beta and eta wherever they save bits. A pass
// decides on the redexes from the inside out, each by its exact gain, and moves
// nothing until it has decided on all. It keeps its memory for the next pass.
type contractor struct {
	ctx      context.Context // no pass starts once it is done
	maxNodes int             // no rule makes a code longer than this
	work     int64           // the nodes that it has read

	old     code
	notes   []note    // by node
	pending []summary // of the subterms whose parent the pass has yet to reach
	first   []int32   // by level, from the root's: the first variable so far of the binder that is to come, or 0
	path    []int32
	todo    []placed
}

// A note is what a pass knows about a node. Node 0 is the root, and stands for none.
type note struct {
	becomes int32 // the node that takes its place
	next    int32 // for an abstraction, its first variable; for a variable, the next of the same binder
	// above is an ancestor, and places says where the node's copies lie in what that has become.
	above  int32
	binder int32 // for a variable, its abstraction; for an abstraction, its level in the new code
	places places
}

// places stands for some places in a term: how many, and under how many of its abstractions in all.
type places struct{ count, depths int64 }

// within returns the places p of a subterm, in a term that has that subterm at the places outer.
func (p places) within(outer places) places {
	return places{p.count * outer.count, p.depths*outer.count + p.count*outer.depths}
}

// A summary describes what a subterm has become. Its free variables are counted at each occurrence.
type summary struct{ nodes, bits, free int64 }

// contract returns t after as many passes as pay. It may overwrite t and spare,
// and also returns the one of them that does not hold the result.
func (c *contractor) contract(t, spare code) (result, rest code) {
	for pass, bits := 0, t.bits(); pass < maxPasses && c.ctx.Err() == nil; pass++ {
		after := c.decide(t)
		if after.bits < bits {
			t, spare = c.emit(slices.Grow(spare[:0], int(after.nodes))), t
		}
		if bits-after.bits <= bits/leastShare {
			break
		}
		bits = after.bits
	}
	return t, spare
}

// decide makes the notes on t, and returns what it will become.
func (c *contractor) decide(t code) summary {
	c.old, c.work = t, c.work+int64(len(t))
	c.notes, c.pending, c.first = append(c.notes[:0], make([]note, len(t))...), c.pending[:0], c.first[:0]
	room := int64(c.maxNodes - len(t))
	for i := len(t) - 1; i >= 0; i-- {
		switch n, top := t[i], len(c.pending)-1; n.op {
		case asm.Push:
			fun, arg := c.pending[top], c.pending[top-1]
			s := c.application(int32(i), fun, arg, room)
			c.pending, room = append(c.pending[:top-1], s), room+1+fun.nodes+arg.nodes-s.nodes
		case asm.Grab:
			c.pending[top] = c.abstraction(int32(i), c.pending[top])
		case asm.Access:
			if !n.isBoundAbove(t[0].depth) {
				first := c.firstOf(n.level())
				c.notes[i].next, *first = *first, int32(i)
			}
			c.pending = append(c.pending, summary{nodes: 1, bits: 2 + int64(n.arg), free: 1})
		default:
			c.pending = append(c.pending, summary{nodes: 1, bits: 2})
		}
	}
	return c.pending[0]
}

func (c *contractor) firstOf(level int32) *int32 {
	for level -= c.old[0].depth; int(level) >= len(c.first); {
		c.first = append(c.first, 0)
	}
	return &c.first[level]
}

// application decides on the rule beta, which may add so many nodes as there is room for.
func (c *contractor) application(i int32, fun, arg summary, room int64) summary {
	s := summary{1 + fun.nodes + arg.nodes, 2 + fun.bits + arg.bits, fun.free + arg.free}
	a := int32(c.old.argument(int(i)))
	funPlaces, argPlaces := places{1, 0}, places{1, 0}
	if f := c.resolve(i + 1); c.old[f].op == asm.Grab {
		// Each copy of the argument takes the place of a variable, and its indices grow by the
		// depth of that place. Each free variable of the function has one binder fewer to cross.
		x := c.uses(f)
		reduct := summary{
			nodes: fun.nodes - 1 + x.count*(arg.nodes-1),
			bits:  fun.bits - 2 - fun.free + x.count*(arg.bits-2) + x.depths*(arg.free-1),
			free:  fun.free + x.count*arg.free,
		}
		if reduct.nodes-s.nodes <= room && reduct.bits < s.bits {
			s, funPlaces, argPlaces = reduct, places{1, -1}, x
			c.notes[i].becomes, c.notes[f].becomes = f, f+1
			for v := c.notes[f].next; v != 0; v = c.notes[v].next {
				c.notes[v].becomes = a
			}
		}
	}
	c.notes[i+1].above, c.notes[i+1].places = i, funPlaces
	c.notes[a].above, c.notes[a].places = i, argPlaces
	return s
}

// abstraction decides on the rule eta.
func (c *contractor) abstraction(i int32, body summary) summary {
	n, level := &c.notes[i], c.old[i].depth
	first := c.firstOf(level)
	n.next, *first = *first, 0
	if c.notes[i+1].above, c.notes[i+1].places = i, (places{1, 1}); n.next == i+1 {
		c.notes[i+1].places.depths = 0 // the body is the variable, which is located within the body
	}
	for v := n.next; v != 0; v = c.notes[v].next {
		c.locate(v, i+1)
		c.notes[v].binder = i
	}
	uses := c.uses(i).count
	free := body.free - uses
	if b := c.resolve(i + 1); uses == 1 && c.old[b].op == asm.Push {
		if last := c.old[c.resolve(int32(c.old.argument(int(b))))]; last.op == asm.Access && last.level() == level {
			n.becomes, c.notes[i+1].places = b+1, places{1, 0}
			return summary{body.nodes - 2, body.bits - 4 - free, free}
		}
	}
	return summary{1 + body.nodes, 2 + body.bits, free}
}

// uses returns the places of an abstraction's variables in what its body has become.
func (c *contractor) uses(abstraction int32) (all places) {
	for v := c.notes[abstraction].next; v != 0; v = c.notes[v].next {
		all = places{all.count + c.notes[v].places.count, all.depths + c.notes[v].places.depths}
	}
	return all
}

// locate points the variable v straight to the body of its binder, and so each
// node on the way, as union-find does.
func (c *contractor) locate(v, body int32) {
	for c.path = c.path[:0]; v != body; v = c.notes[v].above {
		c.path = append(c.path, v)
	}
	p := places{1, 0}
	for _, i := range slices.Backward(c.path) {
		p = c.notes[i].places.within(p)
		c.notes[i].above, c.notes[i].places = body, p
	}
}

// resolve returns the node that stands in the place of node i, and shortens the way to it.
func (c *contractor) resolve(i int32) int32 {
	last := i
	for c.notes[last].becomes != 0 {
		last = c.notes[last].becomes
	}
	for i != last {
		i, c.notes[i].becomes = c.notes[i].becomes, last
	}
	return last
}

// A placed node is one of the old code, with its depth in the new.
type placed struct{ node, depth int32 }

// emit appends what the old code has become to an empty code.
func (c *contractor) emit(t code) code {
	top := c.old[0].depth
	for c.todo = append(c.todo[:0], placed{0, top}); len(c.todo) > 0; {
		p := stack.Pop(&c.todo)
		i := c.resolve(p.node)
		n := c.old[i]
		switch {
		case n.op == asm.Push:
			c.todo = append(c.todo, placed{int32(c.old.argument(int(i))), p.depth}, placed{i + 1, p.depth})
		case n.op == asm.Grab:
			c.notes[i].binder = p.depth
			c.todo = append(c.todo, placed{i + 1, p.depth + 1})
		case n.isBoundAbove(top):
			n.arg = p.depth - 1 - n.level()
		case n.op == asm.Access:
			n.arg = p.depth - 1 - c.notes[c.notes[i].binder].binder
		}
		t = append(t, n)
	}
	return t.measure(top)
}
