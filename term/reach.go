package term

import (
	"slices"

	"lkvm/internal/stack"
)

// sparseRatio is how many times larger than a term its Builder may be before
// the term is worth copying out.
const sparseRatio = 256

// dense returns t, moved to a Builder of its own if it is a very small part of
// its present one. A table with an entry for each node, binder or name of the
// result's Builder is then linear in the nodes of t.
func (t Term) dense() Term {
	g := t.graph
	budget := (g.count + len(g.binders)) / sparseRatio
	if budget == 0 {
		return t
	}
	moved := map[Node]Node{}
	var order []Node
	for todo := []Node{t.root}; len(todo) > 0; {
		n := stack.Pop(&todo)
		if _, seen := moved[n]; seen {
			continue
		}
		if len(order) == budget {
			return t
		}
		moved[n], order = 0, append(order, n)
		switch x := g.at(n); x.kind() {
		case App:
			todo = append(todo, Node(x.left()), Node(x.second))
		case Lam:
			todo = append(todo, Node(x.left()))
		case Var, Free:
		}
	}
	slices.Sort(order)

	// The binders that lie outside t are made first, so that they keep their FreeNames.
	var b Builder
	inside, binders := map[Binder]bool{}, map[Binder]Binder{}
	binder := func(u Term, name string) Binder {
		if _, ok := binders[u.Binder()]; !ok {
			binders[u.Binder()] = b.Bind(name)
		}
		return binders[u.Binder()]
	}
	for _, n := range slices.Backward(order) {
		if u := g.Term(n); u.Kind() == Lam {
			inside[u.Binder()] = true
		} else if u.Kind() == Var && !inside[u.Binder()] {
			binder(u, u.FreeName())
		}
	}
	for _, n := range order {
		switch u := g.Term(n); u.Kind() {
		case Var:
			moved[n] = b.Var(binder(u, u.Name()))
		case Free:
			moved[n] = b.Free(u.Name())
		case Lam:
			moved[n] = b.Lam(binder(u, u.Name()), moved[u.Body().root])
		case App:
			moved[n] = b.App(moved[u.Fun().root], moved[u.Arg().root])
		}
	}
	return b.Term(moved[t.root])
}

// A use tells how many edges of a term lead to a node.
type use uint8

const (
	unused use = iota
	usedOnce
	usedOften
)

// uses returns the use of every node up to t's root, which counts as used once.
func (t Term) uses() []use {
	uses := make([]use, t.root+1)
	uses[t.root] = usedOnce
	for n := int(t.root); n >= 0; n-- {
		x := t.graph.at(Node(n))
		if uses[n] == unused || x.kind() < Lam {
			continue
		}
		uses[x.left()] = min(uses[x.left()]+1, usedOften)
		if x.kind() == App {
			uses[x.second] = min(uses[x.second]+1, usedOften)
		}
	}
	return uses
}
