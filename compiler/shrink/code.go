package shrink

import "lkvm/asm"

// A node is an application (Push), an abstraction (Grab) or a variable (Access, Free).
type node struct {
	op    asm.Op
	arg   int32 // the de Bruijn index of an Access, or the name of a Grab or a Free
	size  int32 // the nodes of its subterm
	depth int32 // the abstractions above it, in the whole program
}

// level returns the depth of the abstraction that binds an Access.
func (n node) level() int32 { return n.depth - 1 - n.arg }

func (n node) isVariable() bool { return n.op == asm.Access || n.op == asm.Free }

// isBoundAbove reports whether n is a variable of an abstraction with less than the given depth.
func (n node) isBoundAbove(depth int32) bool { return n.op == asm.Access && n.level() < depth }

// A code is a term or a subterm, as a tree in prefix order. So the function or
// the body of node i is node i+1.
type code []node

func (t code) end(i int) int      { return i + int(t[i].size) }
func (t code) argument(i int) int { return t.end(i + 1) }
func (t code) at(i int) code      { return t[i:t.end(i)] }

// bits returns the length of t in binary lambda calculus.
func (t code) bits() int64 {
	bits := 2 * int64(len(t))
	for _, n := range t {
		if n.op == asm.Access {
			bits += int64(n.arg)
		}
	}
	return bits
}

// measure fills in the sizes and depths of a new code, whose root has the given depth.
func (t code) measure(depth int32) code {
	for i := len(t) - 1; i >= 0; i-- {
		switch t[i].size = 1; t[i].op {
		case asm.Push:
			t[i].size += t[i+1].size + t[t.argument(i)].size
		case asm.Grab:
			t[i].size += t[i+1].size
		default:
		}
	}
	t[0].depth = depth
	for i, n := range t {
		switch n.op {
		case asm.Push:
			t[i+1].depth, t[t.argument(i)].depth = n.depth, n.depth
		case asm.Grab:
			t[i+1].depth = n.depth + 1
		default:
		}
	}
	return t
}

// scope returns the least depth at which all the variables of t are bound.
func (t code) scope() (depth int32) {
	for _, n := range t {
		if n.isBoundAbove(t[0].depth) {
			depth = max(depth, n.level()+1)
		}
	}
	return depth
}

// path appends the nodes from the root down to node i.
func (t code) path(path []int, i int) []int {
	for j := 0; j != i; j++ {
		if path = append(path, j); t[j].op == asm.Push && t.argument(j) <= i {
			j = t.argument(j) - 1
		}
	}
	return append(path, i)
}

// appendAt appends the subterm s as it is written at another depth. Like every
// rewrite, it leaves the sizes and depths to measure.
func appendAt(out, s code, depth int32) code {
	for _, n := range s {
		if n.isBoundAbove(s[0].depth) {
			n.arg += depth - s[0].depth
		}
		out = append(out, n)
	}
	return out
}
