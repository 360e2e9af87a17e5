package term

// Eta returns the eta normal form of t: each \x. u x in which x is not free in
// u becomes u. It keeps t's sharing, and takes time linear in the distinct nodes.
func (t Term) Eta() Term {
	if t.IsZero() {
		return t
	}
	t = t.dense()
	g, uses := t.graph, t.uses()
	once := t.usedOnce(uses)

	b := g.sameBinders()
	moved := make([]Node, len(uses))
	for n, u := range uses {
		switch s := g.Term(Node(n)); {
		case u == unused:
		case s.Kind() == Var:
			moved[n] = b.Var(s.Binder())
		case s.Kind() == Free:
			moved[n] = b.Free(s.Name())
		case s.Kind() == App:
			moved[n] = b.App(moved[s.Fun().root], moved[s.Arg().root])
		default:
			x, body := s.Binder(), b.Term(moved[s.Body().root])
			if once[x] && body.Kind() == App && body.Arg().isVar(x) {
				moved[n] = body.Fun().root
			} else {
				moved[n] = b.Lam(x, body.root)
			}
		}
	}
	return b.Term(moved[t.root])
}

// usedOnce reports, by binder, whether its variable occurs just once in the
// unfolded body of its Lam. That is so if it has one Var, and no node on the way
// down to that is shared.
func (t Term) usedOnce(uses []use) []bool {
	g := t.graph
	once, met := make([]bool, len(g.binders)), make([]bool, len(g.binders))
	shared := make([]Node, len(uses)) // the nearest shared node at or above each, or 0
	sharedAtLam := make([]Node, len(g.binders))
	for n := int(t.root); n >= 0; n-- {
		if uses[n] == unused {
			continue
		} else if uses[n] == usedOften {
			shared[n] = Node(n) + 1
		}
		switch x := g.at(Node(n)); x.kind() {
		case App:
			shared[x.left()], shared[x.second] = shared[n], shared[n]
		case Lam:
			shared[x.left()], sharedAtLam[x.second] = shared[n], shared[n]
		case Var:
			v := x.left()
			once[v], met[v] = !met[v] && shared[n] == sharedAtLam[v], true
		case Free:
		}
	}
	return once
}
