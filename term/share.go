package term

import "slices"

// WithLets returns a term that shares only closed subterms, and has about as many
// distinct nodes as t. Each open subterm s that t shares is bound once, by a redex
// (\x. …) s whose binder has the given hint. Reducing those redexes gives t again.
// Bytecode cannot share an open subterm, so this is how such a term stays small there.
func (t Term) WithLets(hint string) Term {
	if t.IsZero() {
		return t
	}
	t = t.dense()
	g, uses := t.graph, t.uses()
	l := newLayout(t, uses)
	type let struct {
		binder Binder
		value  Node
	}
	var b Builder
	binders, lets, moved := t.copyBinders(&b, uses), map[Node]let{}, make([]Node, len(uses))
	for _, first := range l.first {
		for n := first; n != 0; n = l.next[n] {
			lets[n] = let{binder: b.Bind(hint)}
		}
	}
	var around []let
	for n := range Node(len(uses)) {
		switch u := g.Term(n); {
		case uses[n] == unused:
		case u.Kind() == Var:
			moved[n] = b.Var(binders[u.Binder()])
		case u.Kind() == Free:
			moved[n] = b.Free(u.Name())
		case u.Kind() == App:
			moved[n] = b.App(moved[u.Fun().root], moved[u.Arg().root])
		default:
			around = around[:0]
			for bound := l.first[u.Binder()]; bound != 0; bound = l.next[bound] {
				around = append(around, lets[bound])
			}
			body := moved[u.Body().root]
			for _, x := range slices.Backward(around) {
				body = b.App(b.Lam(x.binder, body), x.value)
			}
			moved[n] = b.Lam(binders[u.Binder()], body)
		}
		if x, ok := lets[n]; ok {
			lets[n], moved[n] = let{x.binder, moved[n]}, b.Var(x.binder)
		}
	}
	return b.Term(moved[t.root])
}

// copyBinders gives b a binder for each one that t uses, and returns them by
// their old numbers. Those that lie outside t come first, and so keep their FreeNames.
func (t Term) copyBinders(b *Builder, uses []use) []Binder {
	copies, isMet := make([]Binder, len(t.graph.binders)), make([]bool, len(t.graph.binders))
	var lams []Term
	for n, use := range slices.Backward(uses) {
		switch u := t.graph.Term(Node(n)); {
		case use == unused:
		case u.Kind() == Lam:
			isMet[u.Binder()], lams = true, append(lams, u)
		case u.Kind() == Var && !isMet[u.Binder()]:
			isMet[u.Binder()], copies[u.Binder()] = true, b.Bind(u.FreeName())
		}
	}
	for _, u := range slices.Backward(lams) {
		copies[u.Binder()] = b.Bind(u.Name())
	}
	return copies
}
