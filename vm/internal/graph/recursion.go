package graph

import (
	"lkvm/asm"
	"lkvm/internal/facts"
)

// IsRecursive reports whether n is a recursive function Y F. [facts.Recursion]
// gives its form, and those of F and D.
//
// By need, neither Y F nor D D is ever updated. Remembering them would save two
// steps a call, but would keep one closure for each level that the recursion
// has ever reached, so that no stream could run in constant space.
func (g *Graph) IsRecursive(n Node) bool { return g.flags[n]&recursive != 0 }

// IsFunctional reports whether n is the F of a recursive function.
func (g *Graph) IsFunctional(n Node) bool { return g.flags[n]&functional != 0 }

// IsSelfApplication reports whether n is the x x in the D of some recursive
// function. A closure of it is that D D if its f, at index 1, is a functional.
func (g *Graph) IsSelfApplication(n Node) bool { return g.flags[n]&selfApplication != 0 }

// Half returns the D of the recursive function n.
func (g *Graph) Half(n Node) Node { return g.Arg(g.Next(g.Next(n))) }

// IsCurrys reports whether the recursive function n uses Curry's Y.
func (g *Graph) IsCurrys(n Node) bool {
	r, _ := facts.RecursionAt(g.Code, n, g.IsShared)
	return r.IsCurrys
}

// IsThunk reports whether a closure of n has work that call-by-need remembers.
func (g *Graph) IsThunk(n Node) bool {
	return g.Op(n) == asm.Push && g.flags[n]&recursive == 0
}

// findRecursion flags the application n and its parts, if it is a recursive function.
func (g *Graph) findRecursion(n Node) {
	r, ok := facts.RecursionAt(g.Code, n, g.IsShared)
	// A let may look like a part of Y, but it takes none of Y's steps.
	if y := g.Next(n); !ok || !g.IsCounted(y) || !g.IsCounted(g.Next(g.Next(y))) {
		return
	}
	g.HasRecursion = true
	g.flags[n] |= recursive
	g.flags[r.Functional] |= functional
	for _, xx := range r.SelfApplications {
		g.flags[xx] |= selfApplication
	}
}
