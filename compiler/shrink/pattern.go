package shrink

import "lkvm/asm"

const (
	maxArity = 3
	// These bound the nodes that one match reads: of a value with parameters, and
	// of an argument that has to be checked for the value's own variables.
	maxPattern = 128
	maxChecked = 256
)

// A pattern is a value whose first abstractions, so many as its arity, are
// parameters. Its instances are its copies, and its body with arguments for those.
type pattern struct {
	value code
	arity int
}

// An instance is a subterm that can be written as a pattern's name and some arguments.
type instance struct {
	arity     int
	arguments [maxArity]int
	bits      int64 // what it takes beside one copy of each argument
}

// hasCopy reports whether the subterm at i is s. It lies under all the binders that s needs.
func (t code) hasCopy(s code, i int) bool {
	if t[i].size != s[0].size {
		return false
	}
	for j, want := range s {
		if want.isBoundAbove(s[0].depth) {
			want.arg += t[i].depth - s[0].depth
		}
		if !t[i+j].is(want) {
			return false
		}
	}
	return true
}

// is compares two nodes, up to the names of binders.
func (n node) is(m node) bool { return n.op == m.op && (n.arg == m.arg || !n.isVariable()) }

// match returns the subterm at i as an instance, if it is one. It lies under all the binders that p needs.
func (t code) match(p pattern, i int) (in instance, ok bool) {
	if t.hasCopy(p.value, i) {
		return instance{bits: t.at(i).bits()}, true
	}
	if p.arity == 0 || len(p.value) > maxPattern {
		return in, false
	}
	outside, inside, root := p.value[0].depth, p.value[p.arity].depth, t[i].depth
	for _, want := range p.value[p.arity:] {
		switch {
		case want.isBoundAbove(outside):
			want.arg = t[i].depth - 1 - want.level()
		case want.isBoundAbove(inside):
			if argument := &in.arguments[want.level()-outside]; *argument == 0 {
				*argument, in.arity = i, in.arity+1
			} else if t.hasCopy(t.at(*argument), i) {
				in.bits += t.at(i).bits()
			} else {
				return in, false
			}
			i = t.end(i)
			continue
		}
		if !t[i].is(want) {
			return in, false
		}
		in.bits += t[i : i+1].bits()
		i++
	}
	for _, a := range in.arguments[:p.arity] {
		if a == 0 || t[a].depth > root && (t[a].size > maxChecked || t.at(a).scope() > root) {
			return in, false
		}
	}
	return in, true
}

// generalise makes a last parameter of the subterm at hole, and of its copies.
// It is a part of the body, and needs no binder of the value.
func (p pattern) generalise(hole int, name int32) pattern {
	v, level := p.value, p.value[p.arity].depth
	out := append(append(make(code, 0, len(v)+1), v[:p.arity]...), node{op: asm.Grab, arg: name})
	for i := p.arity; i < len(v); i++ {
		n := v[i]
		if v.hasCopy(v.at(hole), i) {
			n, i = node{op: asm.Access, arg: n.depth - level}, v.end(i)-1
		} else if n.isBoundAbove(level) {
			n.arg++
		}
		out = append(out, n)
	}
	return pattern{out.measure(v[0].depth), p.arity + 1}
}
