package steps

import "iter"

// A place is a part of a term, under so many of that term's binders.
type place struct {
	*node
	depth uint32
}

// isClosed reports whether all of p's variables are bound within the term.
func (p place) isClosed() bool { return p.reach <= p.depth }

// parts returns the places just below p. One that p lacks has no node.
func (p place) parts() (left, right place) {
	if p.kind == abstraction {
		return place{p.left, p.depth + 1}, place{}
	}
	return place{p.left, p.depth}, place{p.right, p.depth}
}

// nodesOf yields, once each, the nodes that are shown in root, as far as they pass a test.
// With deep it also goes into definitions.
func (s *store) nodesOf(root *node, deep bool, test func(*node) bool) iter.Seq[*node] {
	return func(yield func(*node) bool) {
		seen := map[*node]bool{}
		for todo := []*node{root}; len(todo) > 0 && s.running(); {
			n := todo[len(todo)-1]
			if todo = todo[:len(todo)-1]; n == nil || !test(n) || seen[n] {
				continue
			}
			if seen[n] = true; !yield(n) {
				return
			}
			if deep || n.kind != definition {
				todo = append(todo, n.right, n.left)
			}
		}
	}
}

func everything(*node) bool { return true }

// looseIndices yields the indices, as seen from root, of its variables that are bound outside it.
func (s *store) looseIndices(root *node) iter.Seq[uint32] {
	return func(yield func(uint32) bool) {
		seen := map[place]bool{}
		for todo := []place{{root, 0}}; len(todo) > 0 && s.running(); {
			p := todo[len(todo)-1]
			if todo = todo[:len(todo)-1]; p.node == nil || p.isClosed() || seen[p] {
				continue
			}
			if seen[p] = true; p.kind == variable && !yield(p.index()-p.depth) {
				return
			}
			left, right := p.parts()
			todo = append(todo, right, left)
		}
	}
}

// uses reports whether root has the variable of an index, as seen from root.
func (s *store) uses(root *node, index uint32) bool {
	if root.reach <= index+1 {
		return root.reach == index+1
	}
	for loose := range s.looseIndices(root) {
		if loose == index {
			return true
		}
	}
	return false
}
