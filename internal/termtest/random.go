package termtest

import (
	"math/rand/v2"

	"lkvm/term"
)

// names are few, so that binders shadow each other and the free variables. The
// last is one that a renaming might make up.
var names = []string{"x", "y", "x₁"}

// Random returns the term of about the given size that belongs to a seed. It is
// rich in redexes, and has free variables only if open.
func Random(seed uint64, size int, open bool) term.Term {
	g := generator{rand.New(rand.NewPCG(seed, uint64(size))), open}
	return g.application(size, 0).term()
}

type generator struct {
	*rand.Rand
	open bool
}

func (g generator) tree(size, depth int) *tree {
	switch {
	case size > 2 && g.IntN(4) > 0:
		return g.application(size, depth)
	case size <= 1 && g.open && g.IntN(8*depth+1) == 0:
		return &tree{kind: term.Free, name: names[g.IntN(len(names))]}
	case size <= 1 && depth > 0:
		return &tree{index: g.IntN(depth)}
	}
	return g.abstraction(size, depth)
}

func (g generator) abstraction(size, depth int) *tree {
	return &tree{kind: term.Lam, name: names[g.IntN(len(names))], right: g.tree(size-1, depth+1)}
}

func (g generator) application(size, depth int) *tree {
	left, function := 1+g.IntN(max(size-2, 1)), g.tree
	if left > 1 && g.IntN(3) == 0 {
		function = g.abstraction
	}
	return &tree{kind: term.App, left: function(left, depth), right: g.tree(size-1-left, depth)}
}
