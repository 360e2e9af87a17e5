// Package termtest gives tests what they check the machines against: a naive
// reducer that shares no code with them, random terms, and the conformance
// cases. It unfolds and recurses, so it is for small terms.
package termtest

import (
	"slices"

	"lkvm/term"
)

// A tree is a term with de Bruijn indices.
type tree struct {
	kind        term.Kind
	name        string // of a Lam or a Free
	index       int    // of a Var
	left, right *tree  // a Lam has only right
}

// Step returns t after one weak head step, and whether there is one.
func Step(t term.Term) (term.Term, bool) { return step(t, false) }

// StepNormal returns t after one leftmost-outermost step, and whether there is one.
func StepNormal(t term.Term) (term.Term, bool) { return step(t, true) }

func step(t term.Term, strong bool) (term.Term, bool) {
	next := unfold(t, nil).step(strong)
	if next == nil {
		return t, false
	}
	return next.term(), true
}

func (t *tree) step(strong bool) *tree {
	if t.kind == term.App {
		if t.left.kind == term.Lam {
			return t.left.right.instantiate(t.right)
		}
		if left := t.left.step(strong); left != nil {
			return &tree{kind: term.App, left: left, right: t.right}
		}
	}
	if strong && t.right != nil {
		if right := t.right.step(strong); right != nil {
			return &tree{kind: t.kind, name: t.name, left: t.left, right: right}
		}
	}
	return nil
}

// instantiate returns the body t with u for index 0.
func (t *tree) instantiate(u *tree) *tree {
	return t.replace(0, func(index, depth int) *tree {
		if index > depth {
			return &tree{index: index - 1}
		}
		return u.replace(0, func(index, _ int) *tree { return &tree{index: index + depth} })
	})
}

// replace applies f to each variable that points out of t, which is under depth binders.
func (t *tree) replace(depth int, f func(index, depth int) *tree) *tree {
	switch {
	case t.kind == term.App:
		return &tree{kind: term.App, left: t.left.replace(depth, f), right: t.right.replace(depth, f)}
	case t.kind == term.Lam:
		return &tree{kind: term.Lam, name: t.name, right: t.right.replace(depth+1, f)}
	case t.kind == term.Var && t.index >= depth:
		return f(t.index, depth)
	}
	return t
}

func unfold(t term.Term, scope []term.Binder) *tree {
	switch t.Kind() {
	case term.App:
		return &tree{kind: term.App, left: unfold(t.Fun(), scope), right: unfold(t.Arg(), scope)}
	case term.Lam:
		return &tree{kind: term.Lam, name: t.Name(), right: unfold(t.Body(), append(scope, t.Binder()))}
	case term.Var:
		return &tree{index: len(scope) - 1 - slices.Index(scope, t.Binder())}
	}
	return &tree{kind: term.Free, name: t.Name()}
}

func (t *tree) term() term.Term {
	b := new(term.Builder)
	return b.Term(t.build(b, nil))
}

func (t *tree) build(b *term.Builder, scope []term.Binder) term.Node {
	switch t.kind {
	case term.App:
		return b.App(t.left.build(b, scope), t.right.build(b, scope))
	case term.Lam:
		x := b.Bind(t.name)
		return b.Lam(x, t.right.build(b, append(scope, x)))
	case term.Var:
		return b.Var(scope[len(scope)-1-t.index])
	}
	return b.Free(t.name)
}
