package machines

import (
	"math/big"

	"lkvm/term"
)

// compile makes the initial state t°. Its code is well-named, since every λ
// gets a variable of its own, and is a tree: what t shares is unfolded.
func (s *state) compile(t term.Term) {
	// Half of a tree's nodes need a cell. Refuse at once what cannot fit.
	if t.RoughSize().Cmp(big.NewInt(2*s.limit+1)) > 0 {
		panic(stop(MaxMemory))
	}
	type task struct {
		t    term.Term
		into *ref
	}
	var variables []ref // for each binder, the variable of the λ being unfolded
	leaf := func(t term.Term) ref {
		if t.Kind() == term.Var && int(t.Binder()) < len(variables) && variables[t.Binder()] != none {
			return variables[t.Binder()]
		}
		return s.freeVariable(t.FreeName()) // as is a Var whose Lam lies outside the term
	}
	node := func(t term.Term, kind cellKind, left ref) ref {
		r := s.alloc(kind, left, none)
		if s.origins != nil {
			s.origins[r] = t.Node()
		}
		return r
	}
	var todo []task
	plan := func(t term.Term, into *ref) {
		if kind := t.Kind(); kind == term.App || kind == term.Lam {
			todo = append(todo, task{t, into})
		} else {
			*into = leaf(t)
		}
	}
	for plan(t, &s.code); len(todo) > 0; s.tick() {
		t, into := todo[len(todo)-1].t, todo[len(todo)-1].into
		todo = todo[:len(todo)-1]
		if t.Kind() == term.App {
			*into = node(t, app, none)
			plan(t.Fun(), &s.at(*into).left)
			plan(t.Arg(), &s.at(*into).right)
			continue
		}
		for len(variables) <= int(t.Binder()) {
			variables = append(variables, none)
		}
		x := s.alloc(bound, none, s.names.intern(t.Name()))
		variables[t.Binder()] = x
		*into = node(t, lam, x)
		plan(t.Body(), &s.at(*into).right)
	}
}

func (s *state) freeVariable(text string) ref {
	id := s.names.intern(text)
	name := &s.names.source[id]
	if name.free == none {
		name.free, name.taken = s.alloc(free, none, id), true
	}
	return name.free
}
