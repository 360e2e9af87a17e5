package shrink

import (
	"slices"

	"lkvm/asm"
)

// A namer applies the rule name. It keeps its memory for the next use.
type namer struct {
	t, out code
	pattern
	level  int32   // of the new binder
	levels []int32 // in out, of the binders under the new one, by their distance from it in t
	ends   []tally // by level: what leaves the tally when the new binder moves out past that one
}

// A tally counts what a new binder changes in the subterm under it.
type tally struct {
	savers   int64 // instances that are longer than the name
	crossing int64 // variables whose index grows by one
}

// estimate returns about how many bits are saved by binding a pattern above each node of a
// path. It goes up from the path's end, and reads each node of t once.
func (m *namer) estimate(gains []int64, t code, p pattern, path []int) []int64 {
	last := len(path) - 1
	top := t[path[0]].depth
	m.ends = append(m.ends[:0], make([]tally, t[path[last]].depth-top+1)...)
	var saved, free int64
	var all tally
	read := func(from, to int, level int32) {
		for i := from; i < to; i++ {
			in, ok := t.match(p, i)
			if gain := in.bits - 2 - int64(t[i].depth-level); ok && gain > 0 {
				saved += gain
				all.savers++
				m.ends[max(int64(level-top)-gain, 0)].savers++
				if in.arity == 0 {
					i = t.end(i) - 1
					continue
				}
			}
			if t[i].isBoundAbove(level) {
				if all.crossing++; t[i].level() >= top {
					m.ends[t[i].level()-top].crossing++
				}
			}
		}
	}
	for _, n := range p.value {
		if n.isBoundAbove(p.value[0].depth) {
			free++
		}
	}
	cost := 4 + p.value.bits()
	gains = slices.Grow(gains[:0], len(path))[:len(path)]
	for k, i := range slices.Backward(path) {
		level := t[i].depth
		if k == last {
			read(i, t.end(i), level)
		} else {
			if ended := m.ends[level-top]; t[i].op == asm.Grab {
				saved, all = saved-all.savers, tally{all.savers - ended.savers, all.crossing - ended.crossing}
			}
			read(i, path[k+1], level)
			read(t.end(path[k+1]), t.end(i), level)
		}
		gains[k] = saved - all.crossing - cost - free*int64(level-p.value[0].depth)
	}
	return gains
}

// name appends t with a new binding of a pattern. Its application goes above the
// node b.application, and its abstraction above the node b.abstraction.
func (m *namer) name(out, t code, p pattern, b binding, name int32) code {
	outer, inner := b.application, b.abstraction
	out = append(append(out, t[:outer]...), node{op: asm.Push})
	out = append(append(out, t[outer:inner]...), node{op: asm.Grab, arg: name})
	m.t, m.out, m.pattern, m.level = t, out, p, t[inner].depth
	m.fold(inner, m.level+1)
	out = appendAt(append(m.out, t[t.end(inner):t.end(outer)]...), p.value, t[outer].depth)
	return append(out, t[t.end(outer):]...)
}

// fold appends the subterm at i, at a new depth, with the name for each instance that is no shorter.
func (m *namer) fold(i int, depth int32) {
	index := depth - 1 - m.level
	if in, ok := m.t.match(m.pattern, i); ok && 2+int64(index) <= in.bits {
		for range in.arity {
			m.out = append(m.out, node{op: asm.Push})
		}
		m.out = append(m.out, node{op: asm.Access, arg: index})
		for _, argument := range in.arguments[:in.arity] {
			m.fold(argument, depth)
		}
		return
	}
	n := m.t[i]
	if n.isBoundAbove(m.level) {
		n.arg = depth - 1 - n.level()
	} else if n.op == asm.Access {
		n.arg = depth - 1 - m.levels[n.level()-m.level]
	}
	switch m.out = append(m.out, n); n.op {
	case asm.Push:
		m.fold(i+1, depth)
		m.fold(m.t.argument(i), depth)
	case asm.Grab:
		for int(n.depth-m.level) >= len(m.levels) {
			m.levels = append(m.levels, 0)
		}
		m.levels[n.depth-m.level] = depth
		m.fold(i+1, depth+1)
	default:
	}
}
