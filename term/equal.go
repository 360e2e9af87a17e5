package term

import "lkvm/internal/stack"

// Equal reports whether a and b are the same term up to the names of bound
// variables. How either is shared makes no difference, and the time is near
// linear in their distinct nodes. A variable whose Lam lies outside the term
// counts as free, and goes by its [Term.FreeName].
func Equal(a, b Term) bool {
	if a.IsZero() || b.IsZero() {
		return a.IsZero() && b.IsZero()
	}
	a, b = a.dense(), b.dense()

	// Nodes that stand at the same place are put in one class, and so are their
	// binders. A pair already in one class needs no second look, even if it is
	// open: the members of a class have one shape, so no class holds two of the
	// binders on one path, and a variable's class tells which of them it means.
	nodeShift, binderShift := uint32(a.root)+1, uint32(len(a.graph.binders))
	nodes := make(partition, nodeShift+uint32(b.root)+1)
	binders := make(partition, int(binderShift)+len(b.graph.binders))
	bound := func(t Term, shift uint32) bool {
		return t.Kind() == Var && binders[uint32(t.Binder())+shift] != 0
	}
	for todo := [][2]Node{{a.root, b.root}}; len(todo) > 0; {
		pair := stack.Pop(&todo)
		if !nodes.join(uint32(pair[0]), uint32(pair[1])+nodeShift) {
			continue
		}
		s, t := a.graph.Term(pair[0]), b.graph.Term(pair[1])
		switch {
		case s.Kind() == App && t.Kind() == App:
			todo = append(todo, [2]Node{s.Arg().root, t.Arg().root}, [2]Node{s.Fun().root, t.Fun().root})
		case s.Kind() == Lam && t.Kind() == Lam:
			binders.join(uint32(s.Binder()), uint32(t.Binder())+binderShift)
			todo = append(todo, [2]Node{s.Body().root, t.Body().root})
		case s.Kind() >= Lam || t.Kind() >= Lam || bound(s, 0) != bound(t, binderShift):
			return false
		case bound(s, 0):
			if binders.find(uint32(s.Binder())) != binders.find(uint32(t.Binder())+binderShift) {
				return false
			}
		case s.FreeName() != t.FreeName():
			return false
		}
	}
	return true
}

// A partition is a union-find forest. A positive entry is its parent plus one,
// and any other is minus the rank of a root. So 0 is alone in its class.
type partition []int32

func (p partition) find(x uint32) uint32 {
	for p[x] > 0 {
		parent := uint32(p[x] - 1)
		if p[parent] > 0 {
			p[x] = p[parent]
		}
		x = parent
	}
	return x
}

// join merges the classes of x and y, and reports whether they were two.
func (p partition) join(x, y uint32) bool {
	x, y = p.find(x), p.find(y)
	if x == y {
		return false
	}
	if p[x] > p[y] {
		x, y = y, x
	}
	if p[x] == p[y] {
		p[x]--
	}
	p[y] = int32(x) + 1
	return true
}
