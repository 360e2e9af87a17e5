package term

import (
	"context"
	"fmt"
	"math/big"
)

// Bits returns the length of t in binary lambda calculus, exactly, however large
// t is when unfolded. It fails if t is open, and with ctx's error once ctx is
// done. It returns [ErrTooLarge] if it needs more memory than maxBytes, where zero is no limit.
func (t Term) Bits(ctx context.Context, maxBytes int64) (*big.Int, error) {
	t = t.dense()
	// Walking a node costs far less than counting its paths, unless much is shared.
	const walksPerNode = 16
	if size := t.smallSizes()[t.root]; size == overflow || uint64(size) > walksPerNode*(uint64(t.root)+1) {
		return t.bitsByPaths(ctx, maxBytes)
	}
	var length uint64
	err := t.encode(ctx, func(_ byte, count uint32) error { length += uint64(count); return nil })
	if err != nil {
		return nil, err
	}
	return new(big.Int).SetUint64(length), nil
}

func notClosed(variable Term) error {
	return fmt.Errorf("BLC holds only closed terms, and `%s` is free; bind it or define it", variable.FreeName())
}

// paths describes all the paths from the root to a node, each of which is an
// occurrence of the node in the unfolded term.
type paths struct {
	count big.Int
	depth big.Int // the abstractions above the node, added up over the paths
}

func (p *paths) bytes() int64 { return 128 + 8*int64(cap(p.count.Bits())+cap(p.depth.Bits())) }

// A pathCounter goes through the distinct nodes of a term, parents first. It
// keeps the paths of a node only while they are needed.
type pathCounter struct {
	pending map[Node]*paths   // of the nodes that some parent has reached
	lams    map[Binder]*paths // of the Lams whose variables have edges still to come
	edges   []uint32          // by binder: how many
	bytes   int64
	bits    big.Int
}

// bitsByPaths is Bits for a term that is much larger when unfolded.
func (t Term) bitsByPaths(ctx context.Context, maxBytes int64) (*big.Int, error) {
	c := pathCounter{pending: map[Node]*paths{}, lams: map[Binder]*paths{}, edges: make([]uint32, len(t.graph.binders))}
	for n, u := range t.uses() {
		for _, child := range t.graph.Term(Node(n)).children() {
			if u != unused && child.Kind() == Var {
				c.edges[child.Binder()]++
			}
		}
	}
	c.pending[t.root] = new(paths)
	c.pending[t.root].count.SetInt64(1)
	for n := t.root; len(c.pending) > 0; n-- {
		p := c.pending[n]
		if p == nil {
			continue
		}
		if err := ctx.Err(); err != nil {
			return nil, err
		} else if maxBytes > 0 && c.bytes > maxBytes {
			return nil, ErrTooLarge
		}
		delete(c.pending, n)
		c.bytes -= p.bytes()
		if err := c.visit(t.graph.Term(n), p); err != nil {
			return nil, err
		}
	}
	return &c.bits, nil
}

// visit counts the two bits of an App or a Lam on each of its paths, and hands those on.
func (c *pathCounter) visit(t Term, p *paths) error {
	c.bits.Add(&c.bits, &p.count).Add(&c.bits, &p.count)
	if t.Kind() == Lam {
		if p.depth.Add(&p.depth, &p.count); c.edges[t.Binder()] > 0 {
			c.lams[t.Binder()], c.bytes = p, c.bytes+p.bytes()
		}
	}
	for _, child := range t.children() {
		switch kind := child.Kind(); {
		case kind == App || kind == Lam:
			c.extend(child.root, p)
		case kind == Free || c.lams[child.Binder()] == nil:
			return notClosed(child)
		default:
			c.variable(child.Binder(), p)
		}
	}
	return nil
}

func (c *pathCounter) extend(child Node, p *paths) {
	below := c.pending[child]
	if below == nil {
		below = new(paths)
		c.pending[child] = below
	} else {
		c.bytes -= below.bytes()
	}
	below.count.Add(&below.count, &p.count)
	below.depth.Add(&below.depth, &p.depth)
	c.bytes += below.bytes()
}

// variable counts the bits of a variable on some paths. On each it takes two, and
// one for each abstraction between it and the body of its Lam. The paths all go
// through that Lam, and each path to the Lam is the start of equally many of them.
func (c *pathCounter) variable(x Binder, p *paths) {
	lam := c.lams[x]
	above := new(big.Int).Quo(&p.count, &lam.count)
	above.Mul(above, &lam.depth)
	c.bits.Add(&c.bits, &p.count).Add(&c.bits, &p.count).Add(&c.bits, &p.depth).Sub(&c.bits, above)
	if c.edges[x]--; c.edges[x] == 0 {
		delete(c.lams, x)
		c.bytes -= lam.bytes()
	}
}

func (t Term) children() []Term {
	switch t.Kind() {
	case App:
		return []Term{t.Fun(), t.Arg()}
	case Lam:
		return []Term{t.Body()}
	default:
		return nil
	}
}
