package steps

import (
	"iter"
	"slices"

	"lkvm/cmd/internal/run"
	"lkvm/internal/stack"
)

// A route leads from the root of a term to one of its parts. Unlike the path of
// a focus, it goes through definitions as if they were unfolded.
type route []way

// part returns the part of an abstraction or an application that a way leads to.
func (n *node) part(w way) *node {
	if w == left {
		return n.left
	}
	return n.right
}

// follow returns the part of root at the end of a route. Its path leaves out the definitions.
func follow(root *node, ways route) focus {
	f := focus{node: root.unfolded()}
	for _, w := range ways {
		f.path, f.node = append(f.path, turn{f.node, w}), f.part(w).unfolded()
	}
	return f
}

// open unfolds the definitions on a route, and returns the new term and its part at the end.
func (s *store) open(root *node, ways route) (*node, focus) {
	f := follow(root, ways)
	root = (&rewriter{store: s, term: root}).plug(f, f.node)
	return root, follow(root, ways)
}

// routeOf follows a strategy through a term that has a redex for it.
func routeOf(n *node, choose strategy) (ways route) {
	for n = n.unfolded(); ; {
		w := choose(n)
		if w == here {
			return ways
		}
		ways, n = append(ways, w), n.part(w).unfolded()
	}
}

// A Move says which redexes one step may contract.
type Move struct {
	Rule     Rule         // Beta or Eta
	Strategy run.Strategy // that chooses the beta redex; if it is empty, any will do
}

func (m Move) wanted() contents {
	if m.Rule == Eta {
		return etaRedex
	}
	return anyRedex
}

func (s *store) isRedex(n *node, of Rule) bool {
	if of == Eta {
		return s.isEtaRedex(n)
	}
	return n.kind == application && n.left.isFunction()
}

// redexes yields those that a move may contract, from the left. A route lasts until the next is yielded.
func (s *store) redexes(root *node, m Move) iter.Seq2[route, *node] {
	return func(yield func(route, *node) bool) {
		if m.Strategy != "" {
			if root.has(anyRedex) {
				ways := routeOf(root, strategyOf(m.Strategy))
				yield(ways, follow(root, ways).node)
			}
			return
		}
		type visit struct {
			*node
			depth int
			way   way
		}
		var ways route // after the way to the root
		for todo := []visit{{root, 0, here}}; len(todo) > 0 && s.running(); {
			v := stack.Pop(&todo)
			if v.node == nil || !v.has(m.wanted()) {
				continue
			}
			n := v.unfolded()
			if ways = append(ways[:v.depth], v.way); s.isRedex(n, m.Rule) && !yield(ways[1:], n) {
				return
			}
			todo = append(todo, visit{n.right, v.depth + 1, right}, visit{n.left, v.depth + 1, left})
		}
	}
}

// redexesTowards yields the redexes of a move whose step gives the term to, up to renaming.
func (s *store) redexesTowards(from, to *node, m Move) iter.Seq[route] {
	gives := func(redex, wanted *node) bool {
		defer s.keepingNames()()
		return (&rewriter{store: s}).contract(focus{node: redex}).print == wanted.print && s.running()
	}
	return func(yield func(route) bool) {
		switch {
		case m.Strategy != "":
			for ways := range s.redexes(from, m) {
				if s.stepKeepingNames(from, ways).print == to.print {
					yield(ways)
				}
			}
		case from.print == to.print:
			for ways, redex := range s.redexes(from, m) {
				if gives(redex, redex) && !yield(ways) {
					return
				}
			}
		default:
			// A step changes nothing outside its redex, so that holds all the differences.
			ways, pairs := aboveDifferences(from, to)
			for depth, p := range slices.Backward(pairs) {
				if s.isRedex(p.a, m.Rule) && gives(p.a, p.b) && !yield(ways[:depth]) {
					return
				}
			}
		}
	}
}

// keepingNames has s rename nothing until restore is called.
func (s *store) keepingNames() (restore func()) {
	old := s.keepNames
	s.keepNames = true
	return func() { s.keepNames = old }
}

// stepKeepingNames contracts the redex at the end of a route, and renames nothing.
func (s *store) stepKeepingNames(root *node, ways route) *node {
	defer s.keepingNames()()
	r, f := &rewriter{store: s, term: root}, follow(root, ways)
	return r.plug(f, r.contract(f))
}

// A pair is the parts of two terms at one place.
type pair struct{ a, b *node }

func (p pair) unfolded() pair  { return pair{p.a.unfolded(), p.b.unfolded()} }
func (p pair) part(w way) pair { return pair{p.a.part(w), p.b.part(w)} }
func (p pair) isAlike() bool   { return p.a.print == p.b.print }

// hasParts reports whether both are abstractions, or both applications.
func (p pair) hasParts() bool { return p.a.kind == p.b.kind && p.a.left != nil }

// aboveDifferences returns the route to the smallest part of two terms that
// holds all their differences but those of names, and the pairs along it.
func aboveDifferences(a, b *node) (ways route, pairs []pair) {
	for p := (pair{a, b}).unfolded(); ; p = p.part(ways[len(ways)-1]).unfolded() {
		switch pairs = append(pairs, p); {
		case !p.hasParts():
			return ways, pairs
		case p.a.kind == abstraction || p.part(right).isAlike():
			ways = append(ways, left)
		case p.part(left).isAlike():
			ways = append(ways, right)
		default:
			return ways, pairs
		}
	}
}

// difference returns the route to the first place where two terms differ. Only
// if they are alike up to renaming, that is a binder which they name differently.
func (s *store) difference(a, b *node) (ways route, found bool) {
	type visit struct {
		pair
		depth int
		way   way
	}
	inNames, seen := a.print == b.print, map[pair]bool{}
	for todo := []visit{{pair{a, b}, 0, here}}; len(todo) > 0 && s.running(); {
		v := stack.Pop(&todo)
		p := v.unfolded()
		if p.a == p.b || p.isAlike() && (!inNames || !p.hasParts()) || seen[p] {
			continue
		}
		if ways = append(ways[:v.depth], v.way); !p.hasParts() || inNames && p.a.name != p.b.name {
			return ways[1:], true
		}
		seen[p] = true
		if p.a.kind == application {
			todo = append(todo, visit{p.part(right), v.depth + 1, right})
		}
		todo = append(todo, visit{p.part(left), v.depth + 1, left})
	}
	return nil, false
}
