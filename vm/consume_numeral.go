package vm

import (
	"cmp"
	"math/big"

	"lkvm/term"
)

// shortTerm is the most nodes of a term that [AsNumeral] gives in place of a numeral.
const shortTerm = 64

// A numeralConsumer counts the nodes, and sees whether the term is \f x. f (f … x), or \f. f.
// No part of a numeral is repeated but f, so it needs only to look at each node.
type numeralConsumer struct {
	sizeConsumer
	isOther bool
	binders int
	wantsF  bool // the last node was an application

	// These say what the term is, if it is no numeral.
	start     []prefixNode // its first shortTerm nodes
	firstFree string
}

// A prefixNode is a node of a term that is listed in prefix order.
type prefixNode struct {
	kind  term.Kind
	level uint32 // of a variable
	name  string // of a binder or a free variable
}

func (c *numeralConsumer) take(kind term.Kind, level uint32, name string) {
	if c.count++; c.count <= shortTerm {
		c.start = append(c.start, prefixNode{kind, level, name})
	}
}

func (c *numeralConsumer) application() {
	c.isOther, c.wantsF = c.isOther || c.binders != 2 || c.wantsF, true
	c.take(term.App, 0, "")
}

func (c *numeralConsumer) abstraction(name string) {
	c.isOther = c.isOther || c.count >= 2
	c.binders++
	c.take(term.Lam, 0, name)
}

func (c *numeralConsumer) variable(level uint32) error {
	c.isOther, c.wantsF = c.isOther || c.binders == 2 && c.wantsF != (level == 0), false
	c.take(term.Var, level, "")
	return nil
}

func (c *numeralConsumer) free(name string) {
	c.isOther, c.firstFree = true, cmp.Or(c.firstFree, name)
	c.take(term.Free, 0, name)
}

func (c *numeralConsumer) repeat(number uint32) error {
	c.isOther = true
	return c.sizeConsumer.repeat(number)
}

func (c *numeralConsumer) end(r *Result) error {
	switch {
	case c.isOther:
		if r.Free = c.firstFree; c.count == uint64(len(c.start)) {
			terms := new(term.Builder)
			r.Term = terms.Term(c.build(terms, nil))
		}
	case c.binders == 1:
		r.Numeral = big.NewInt(1)
	default:
		r.Numeral = new(big.Int).SetUint64((c.count - 3) / 2)
	}
	return c.sizeConsumer.end(r)
}

// build takes a subterm from the front of c.start. It recurses at most shortTerm deep.
func (c *numeralConsumer) build(terms *term.Builder, scope []term.Binder) term.Node {
	n := c.start[0]
	c.start = c.start[1:]
	switch n.kind {
	case term.App:
		fun := c.build(terms, scope)
		return terms.App(fun, c.build(terms, scope))
	case term.Lam:
		x := terms.Bind(n.name)
		return terms.Lam(x, c.build(terms, append(scope, x)))
	case term.Var:
		return terms.Var(scope[n.level])
	default:
		return terms.Free(n.name)
	}
}
