package steps

import (
	"context"
	"hash/maphash"

	"lkvm/internal/meter"
	"lkvm/internal/source"
)

type kind uint8

const (
	variable kind = iota
	free
	definition // a name that stands for a closed term
	abstraction
	application
)

// A node is a term. It never changes, so terms share their parts, and a step
// costs what it rewrites.
//
// A variable is a de Bruijn index, and is shown by its binder's name. Every
// term of a derivation keeps this invariant: no binder has the name of
// something else that is shown in its body, so the names mean what the indices do.
type node struct {
	kind        kind
	holds       contents
	reach       uint32 // the binders around it that it needs; for a variable, its index + 1
	addr        uint32 // in the program, of an abstraction or a definition
	name        string
	left, right *node   // a body is left
	globals     nameSet // the free variables and definitions shown in it
	print       fingerprint
}

// contents say what a term holds, so that a strategy finds its redex without a search.
type contents uint8

const (
	anyRedex      contents = 1 << iota
	weakRedex              // under no binder
	headRedex              // in no argument
	weakHeadRedex          // neither
	etaRedex
	folded // a definition

	allRedexes = anyRedex | weakRedex | headRedex | weakHeadRedex
)

func (n *node) has(c contents) bool { return n.holds&c != 0 }
func (n *node) index() uint32       { return n.reach - 1 }

// isFunction reports whether n is an abstraction, or stands for one.
func (n *node) isFunction() bool { return n.unfolded().kind == abstraction }

// unfolded returns the term that n stands for, which is n unless that is a definition.
func (n *node) unfolded() *node {
	for n.kind == definition {
		n = n.left
	}
	return n
}

// A fingerprint is a hash of a term that ignores the names of binders and the
// folding of definitions. It has 128 bits and random seeds, so it stands for equality.
type fingerprint [2]uint64

// A store makes nodes, and tells the loops that use it when a limit is met.
// From then on their results are to be thrown away.
type store struct {
	eta bool // eta redexes are looked for
	// keepNames gives up the invariant of a node's names: no binder is renamed. The
	// indices stay right, so such terms can be compared, but their text may mislead.
	keepNames bool

	seeds [len(fingerprint{})]maphash.Seed
	names source.Table // numbers the free variables and the definitions

	ctx    context.Context
	ticks  uint32
	nodes  int64 // at least those that are live
	room   int64 // for nodes
	halted meter.Status
}

// nodeBytes is the memory of a node, with its share of the tables of a rewriting.
const nodeBytes = 200

func newStore(ctx context.Context, eta bool, maxBytes int64) *store {
	return &store{
		ctx: ctx, eta: eta, room: maxBytes / nodeBytes,
		seeds: [...]maphash.Seed{maphash.MakeSeed(), maphash.MakeSeed()},
	}
}

// running reports whether a loop may go round once more.
func (s *store) running() bool {
	const pollEvery = 1024
	switch s.ticks++; {
	case s.halted != "":
	case s.nodes > s.room:
		s.halted = meter.MaxMemory
	case s.ticks%pollEvery == 0:
		s.halted = meter.Stopped(s.ctx)
	}
	return s.halted == ""
}

// add gives n its fingerprint, from its kind and two more parts.
func (s *store) add(n *node, first, second fingerprint) *node {
	s.nodes++
	for i, seed := range s.seeds {
		n.print[i] = maphash.Comparable(seed, [...]uint64{uint64(n.kind), first[0], first[1], second[0], second[1]})
	}
	return n
}

func (s *store) variable(index uint32) *node {
	return s.add(&node{kind: variable, reach: index + 1}, fingerprint{uint64(index)}, fingerprint{})
}

func (s *store) free(name string) *node {
	spelling := fingerprint{maphash.String(s.seeds[0], name), maphash.String(s.seeds[1], name)}
	return s.add(&node{kind: free, name: name, globals: s.global(name)}, spelling, fingerprint{})
}

func (s *store) definition(name string, addr uint32, body *node) *node {
	s.nodes++
	return &node{kind: definition, holds: body.holds | folded, addr: addr, name: name, left: body, globals: s.global(name), print: body.print}
}

func (s *store) abstraction(name string, addr uint32, body *node) *node {
	n := &node{
		kind: abstraction, holds: body.holds &^ (weakRedex | weakHeadRedex), reach: max(body.reach, 1) - 1,
		addr: addr, name: name, left: body, globals: body.globals,
	}
	if s.eta && s.isEtaRedex(n) {
		n.holds |= etaRedex
	}
	return s.add(n, body.print, fingerprint{})
}

func (s *store) application(fun, arg *node) *node {
	n := &node{
		kind: application, holds: fun.holds | arg.holds&^(headRedex|weakHeadRedex), reach: max(fun.reach, arg.reach),
		left: fun, right: arg, globals: s.union(fun.globals, arg.globals),
	}
	if fun.isFunction() {
		n.holds |= allRedexes
	}
	return s.add(n, fun.print, arg.print)
}

// isEtaRedex reports whether n is \x. t x, with no x in t.
func (s *store) isEtaRedex(n *node) bool {
	if n.kind != abstraction || n.left.kind != application {
		return false
	}
	t, x := n.left.left, n.left.right
	return x.kind == variable && x.index() == 0 && !s.uses(t, 0)
}
