package lower

import (
	"math"

	"lkvm/term"
)

// A node is a distinct subterm. All the variables of one binder are one node. The root is node 0.
type node struct {
	op       Op
	isShared bool // closed, no variable, and used more than once
	// left and right are the function and the argument, or the body and the
	// variable. Neither can be the root, so 0 means that it is not known yet.
	left, right uint32
	name        uint32
	// outermost is the first abstraction that binds a variable of this node from outside it, or closed.
	outermost uint32
	shape     uint32
	addr      uint32 // of a shared node, once it has code
	level     uint32 // of a variable, in the copy of its abstraction that is being emitted
}

const closed = math.MaxUint32

// A visit is an application or an abstraction above the node that the survey has come to.
type visit struct {
	term term.Term
	node uint32
}

// survey finds the distinct nodes of t, and which of them are shared.
func (l *Lowering) survey(t term.Term) error {
	if t.IsZero() {
		return errNoTerm
	}
	l.index.Reset()
	l.nodes, l.finished, l.path, l.Names = l.nodes[:0], l.finished[:0], l.path[:0], l.Names[:0]
	l.Shares, l.IsOpen, l.sharesOpen, l.reusesBinders, l.letName = false, false, false, false, ""
descend:
	for {
		kind := t.Kind()
		id, isNew := l.find(t, kind)
		switch n := &l.nodes[id]; {
		case !isNew && kind >= term.Lam:
			n.isShared = n.outermost == closed
			l.Shares, l.sharesOpen = true, l.sharesOpen || !n.isShared
		case !isNew:
		case kind == term.Free:
			l.free(n, Free, t.Name())
		case kind == term.Var:
			l.free(n, Outer, t.FreeName())
			l.IsOpen = true
		default:
			if kind == term.Lam && !l.bind(t, id) {
				return errIllFormed
			}
			l.path = append(l.path, visit{t, id})
			t = t.Fun()
			continue
		}
		for ; len(l.path) > 0; l.path = l.path[:len(l.path)-1] {
			v := &l.path[len(l.path)-1]
			if n := &l.nodes[v.node]; n.op == Push && n.left == 0 {
				n.left, t = id, v.term.Arg()
				continue descend
			}
			l.finish(v.node, id)
			id = v.node
		}
		l.Shape = l.nodes[0].shape
		return nil
	}
}

func (l *Lowering) find(t term.Term, kind term.Kind) (id uint32, isNew bool) {
	if kind == term.Var {
		return l.number(variableKey(t))
	}
	return l.number(2 * uint32(t.Node()))
}

func variableKey(t term.Term) uint32 { return 2*uint32(t.Binder()) + 1 }

func (l *Lowering) number(key uint32) (id uint32, isNew bool) {
	if id, isNew = l.index.Add(key); isNew {
		l.nodes = append(l.nodes, node{outermost: closed})
	}
	return id, isNew
}

func (l *Lowering) addName(name string) uint32 {
	l.Names = append(l.Names, name)
	return uint32(len(l.Names) - 1)
}

func (l *Lowering) free(n *node, op Op, name string) {
	n.op, n.name = op, l.addName(name)
	for i := range len(name) {
		n.shape = 31*n.shape + uint32(name[i])
	}
}

// bind enters an abstraction. It reports false if its variable has been met outside it.
func (l *Lowering) bind(t term.Term, id uint32) bool {
	x, isNew := l.number(variableKey(t))
	n, variable := &l.nodes[id], &l.nodes[x]
	if variable.op == Outer {
		return false
	}
	n.op, n.right, n.name = Grab, x, l.addName(t.Name())
	variable.op, variable.outermost, l.reusesBinders = Access, id, l.reusesBinders || !isNew
	return true
}

// finish gives a node its last part.
func (l *Lowering) finish(id, last uint32) {
	const golden = 0x9e3779b9
	n, part := &l.nodes[id], &l.nodes[last]
	if n.op == Push {
		function := &l.nodes[n.left]
		n.right, n.outermost = last, min(function.outermost, part.outermost)
		n.shape = (function.shape^function.shape>>15+1)*golden + part.shape
	} else {
		if n.left = last; part.outermost < id {
			n.outermost = part.outermost
		}
		n.shape = (part.shape ^ part.shape>>13 + 2) * golden
	}
	l.finished = append(l.finished, id)
}

// unfoldedLength returns a bound on the length of the code without lets, or a number above limit.
func (l *Lowering) unfoldedLength(limit int) (total int) {
	below := make([]int, len(l.nodes)) // the instructions of one use of a node, after its first
	for _, id := range l.finished {
		n := &l.nodes[id]
		if below[id] = 1 + below[n.left]; n.op == Push {
			below[id] += 1 + below[n.right]
		}
		if total+below[id] > limit {
			return limit + 1
		}
		if n.isShared {
			total, below[id] = total+1+below[id], 0
		}
	}
	return total + 1 + below[0]
}
