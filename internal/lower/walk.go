package lower

import (
	"math"

	"lkvm/term"
)

// A node is a distinct application or abstraction, or else a binder. The root is node 0.
type node struct {
	summary
	// left and right are the nodes of the parts, or 0 for a variable or no part.
	left, right uint32
	addr        uint32 // of its code, or for a binder its level
	op          Op     // Push or Grab; for a binder, Access while the walk is under it, and then Jump
	isShared    bool   // it is closed, and used more than once
}

// A summary is what a subterm tells its parent.
type summary struct {
	outermost uint32 // the lowest level of its variables that are bound outside it, or closed
	shape     uint32
}

const closed = math.MaxUint32

// A visit is an application or an abstraction above the subterm that the walk has come to.
type visit struct {
	argument term.Term // of an application, until the walk goes there
	node     uint32
	binder   uint32 // of an abstraction
}

// walk emits the code of t in prefix order. A closed subterm that is met again is
// referred to. An open one is passed over, unless this is the second walk, which unfolds.
func (l *Lowering) walk(t term.Term, let string, unfolds bool) error {
	l.Instrs = l.Instrs[:0]
	l.Names = l.Names[:0]
	l.Shared = l.Shared[:0]
	l.path = l.path[:0]
	l.Depth = 0
	depth := uint32(0)
	var push *Instr // the one whose argument t is, if it is one
descend:
	for {
		var id uint32
		var s summary
		switch kind := t.Kind(); kind {
		case term.Free:
			s = l.free(Free, t.Name())
		case term.Var:
			x, isNew := l.number(binderKey(t))
			switch binder := &l.nodes[x]; {
			case isNew || binder.op == Outer:
				binder.op, l.IsOpen, s = Outer, true, l.free(Outer, t.FreeName())
			case binder.op != Access:
				return errIllFormed
			default:
				l.add(Access, depth-1-binder.addr)
				s.outermost = binder.addr
			}
		default:
			var isNew bool
			id, isNew = l.number(2 * uint32(t.Node()))
			if n := &l.nodes[id]; !isNew && (!unfolds || n.isShared && n.addr != 0) {
				s = l.repeat(n, push)
				break
			}
			if kind == term.App {
				l.nodes[id].op, l.nodes[id].addr = Push, l.add(Push, 0)
				l.path = append(l.path, visit{argument: t.Arg(), node: id})
			} else if depth++; !l.bind(t, id, depth, let) {
				return errIllFormed
			}
			t, push = t.Fun(), nil
			continue
		}

		for ; len(l.path) > 0; l.path = l.path[:len(l.path)-1] {
			v := &l.path[len(l.path)-1]
			n := &l.nodes[v.node]
			if !v.argument.IsZero() {
				n.left, n.summary, push = id, s, &l.Instrs[n.addr]
				t, v.argument, push.Arg = v.argument, term.Term{}, uint32(len(l.Instrs))
				continue descend
			}
			const golden = 0x9e3779b9
			if n.op == Push {
				s = summary{min(n.outermost, s.outermost), (n.shape^n.shape>>15+1)*golden + s.shape}
			} else if depth, l.nodes[v.binder].op, s.shape = depth-1, Jump, (s.shape^s.shape>>13+2)*golden; s.outermost >= depth {
				s.outermost = closed
			}
			n.right, n.summary, id = id, s, v.node
			if !unfolds {
				l.finished = append(l.finished, id)
			}
		}
		l.Shape = s.shape
		return nil
	}
}

// add emits an instruction, and returns its address.
func (l *Lowering) add(op Op, arg uint32) uint32 {
	l.Instrs = append(l.Instrs, Instr{op, arg})
	return uint32(len(l.Instrs) - 1)
}

func (l *Lowering) addName(name string) uint32 {
	l.Names = append(l.Names, name)
	return uint32(len(l.Names) - 1)
}

func binderKey(t term.Term) uint32 { return 2*uint32(t.Binder()) + 1 }

func (l *Lowering) number(key uint32) (id uint32, isNew bool) {
	if id, isNew = l.index.Add(key); isNew {
		l.nodes = append(l.nodes, node{})
	}
	return id, isNew
}

func (l *Lowering) free(op Op, name string) summary {
	l.add(op, l.addName(name))
	s := summary{outermost: closed}
	for i := range len(name) {
		s.shape = 31*s.shape + uint32(name[i])
	}
	return s
}

// repeat emits another use of a node, as the argument of a Push or else in place.
func (l *Lowering) repeat(n *node, push *Instr) summary {
	n.isShared = n.outermost == closed
	l.sharesOpen = l.sharesOpen || !n.isShared
	l.Shared = append(l.Shared, n.addr)
	if push != nil {
		push.Arg = n.addr
	} else {
		l.add(Jump, n.addr)
	}
	return n.summary
}

// bind enters an abstraction, whose body has so many binders above it. It
// reports false if its variable has been met outside it.
func (l *Lowering) bind(t term.Term, id, depth uint32, let string) bool {
	x, isNew := l.number(binderKey(t))
	binder, op, name := &l.nodes[x], Grab, t.Name()
	if binder.op == Outer {
		return false
	}
	if let != "" && name == let {
		op = Let
	}
	binder.op, binder.addr = Access, depth-1
	l.nodes[id].op, l.nodes[id].addr = Grab, l.add(op, l.addName(name))
	l.Depth, l.reusesBinders = max(l.Depth, depth), l.reusesBinders || !isNew
	l.path = append(l.path, visit{node: id, binder: x})
	return true
}

// unfoldedLength returns a bound on the length of the code without lets, or a number above limit.
func (l *Lowering) unfoldedLength(limit int) (total int) {
	// This counts the instructions of one use of a node, after its first. The root
	// is finished last, so until then entry 0 serves for the variables.
	below := make([]int, len(l.nodes))
	for _, id := range l.finished {
		n := &l.nodes[id]
		length := 1 + below[n.right]
		if n.op == Push {
			length += 1 + below[n.left]
		}
		if total+length > limit {
			return limit + 1
		}
		if n.isShared {
			total += 1 + length
		} else {
			below[id] = length
		}
	}
	return total + 1 + below[0]
}
