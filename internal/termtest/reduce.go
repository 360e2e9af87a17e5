// Package termtest gives tests what they check the machines against: a naive
// reducer that shares no code with them, random terms, long typed programs, and
// the conformance cases. The reducer unfolds and recurses, so it is for small terms.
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

// A Stepper returns a term after one step of a strategy, and whether there is one.
type Stepper func(term.Term) (term.Term, bool)

// Step makes a weak head step.
func Step(t term.Term) (term.Term, bool) { return step(t, (*tree).weakHead) }

// StepHead makes a step of head reduction.
func StepHead(t term.Term) (term.Term, bool) { return step(t, (*tree).head) }

// StepNormal makes a leftmost-outermost step.
func StepNormal(t term.Term) (term.Term, bool) { return step(t, (*tree).normal) }

// StepValue makes a step by value, in the function before the argument.
func StepValue(t term.Term) (term.Term, bool) { return step(t, (*tree).value) }

// StepValueFromRight makes a step by value, in the argument before the function.
func StepValueFromRight(t term.Term) (term.Term, bool) { return step(t, (*tree).valueFromRight) }

// StepValueNormal makes a step by value, or if there is none, the same in the first body that has one.
func StepValueNormal(t term.Term) (term.Term, bool) { return step(t, (*tree).valueNormal) }

// StepApplicative makes a leftmost-innermost step.
func StepApplicative(t term.Term) (term.Term, bool) { return step(t, (*tree).applicative) }

// largest is the size at which Derive gives up.
const largest = 1500

// Derive returns t and the terms that follow it, for at most so many steps and
// only while they are small, and whether the last has no step.
func Derive(t term.Term, next Stepper, steps int) (derivation []term.Term, complete bool) {
	for more := true; more; t, more = next(t) {
		if len(derivation) > steps || len(derivation) > 0 && t.Size().Int64() > largest {
			return derivation, false
		}
		derivation = append(derivation, t)
	}
	return derivation, true
}

// Reducts returns all that one beta step can make of t.
func Reducts(t term.Term) (all []term.Term) {
	for _, next := range unfold(t, nil).reducts() {
		all = append(all, next.term())
	}
	return all
}

func (t *tree) reducts() (all []*tree) {
	if t == nil {
		return nil
	} else if next := t.beta(); next != nil {
		all = append(all, next)
	}
	for _, left := range t.left.reducts() {
		all = append(all, &tree{kind: t.kind, left: left, right: t.right})
	}
	for _, right := range t.right.reducts() {
		all = append(all, &tree{kind: t.kind, name: t.name, left: t.left, right: right})
	}
	return all
}

// A strategy returns a tree after one step, or nil.
type strategy func(*tree) *tree

func step(t term.Term, s strategy) (term.Term, bool) {
	next := s(unfold(t, nil))
	if next == nil {
		return t, false
	}
	return next.term(), true
}

func (t *tree) weakHead() *tree { return t.first((*tree).beta, inFunction((*tree).weakHead)) }

func (t *tree) head() *tree {
	return t.first((*tree).beta, inFunction((*tree).head), inBody((*tree).head))
}

func (t *tree) normal() *tree {
	return t.first((*tree).beta, inFunction((*tree).normal), inArgument((*tree).normal), inBody((*tree).normal))
}

func (t *tree) value() *tree {
	return t.first(inFunction((*tree).value), inArgument((*tree).value), (*tree).beta)
}

func (t *tree) valueFromRight() *tree {
	return t.first(inArgument((*tree).valueFromRight), inFunction((*tree).valueFromRight), (*tree).beta)
}

func (t *tree) valueNormal() *tree {
	again := (*tree).valueNormal
	return t.first((*tree).value, inFunction(again), inArgument(again), inBody(again))
}

func (t *tree) applicative() *tree {
	again := (*tree).applicative
	return t.first(inFunction(again), inArgument(again), inBody(again), (*tree).beta)
}

// first makes the step of the first strategy that has one.
func (t *tree) first(strategies ...strategy) *tree {
	for _, s := range strategies {
		if next := s(t); next != nil {
			return next
		}
	}
	return nil
}

func (t *tree) beta() *tree {
	if t.kind != term.App || t.left.kind != term.Lam {
		return nil
	}
	return t.left.right.instantiate(t.right)
}

func inFunction(s strategy) strategy {
	return func(t *tree) *tree {
		if t.kind == term.App {
			if left := s(t.left); left != nil {
				return &tree{kind: term.App, left: left, right: t.right}
			}
		}
		return nil
	}
}

func inArgument(s strategy) strategy { return inRight(term.App, s) }

func inBody(s strategy) strategy { return inRight(term.Lam, s) }

func inRight(kind term.Kind, s strategy) strategy {
	return func(t *tree) *tree {
		if t.kind == kind {
			if right := s(t.right); right != nil {
				return &tree{kind: kind, name: t.name, left: t.left, right: right}
			}
		}
		return nil
	}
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
	default:
		return &tree{kind: term.Free, name: t.FreeName()}
	}
}

func (t *tree) term() term.Term {
	b := new(term.Builder)
	return b.Term(t.build(b, nil))
}

func (t *tree) build(b *term.Builder, scope []term.Binder) term.Node {
	switch t = t.follow(); t.kind {
	case term.App:
		return b.App(t.left.build(b, scope), t.right.build(b, scope))
	case term.Lam:
		x := b.Bind(t.name)
		return b.Lam(x, t.right.build(b, append(scope, x)))
	case term.Var:
		return b.Var(scope[len(scope)-1-t.index])
	default:
		return b.Free(t.name)
	}
}
