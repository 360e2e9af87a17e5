package shrink

import "lkvm/asm"

// A binding is an abstraction with the application that gives it its argument.
// Other bindings may lie between them: in (\x. \y. t) a b, the second gives b to y.
type binding struct{ application, abstraction int }

// binding returns the binding that node i starts, if any.
func (t code) binding(i int) (b binding, ok bool) {
	for j, waiting := i+1, 0; t[i].op == asm.Push; j++ {
		switch {
		case t[j].op == asm.Push:
			waiting++
		case t[j].op != asm.Grab:
			return b, false
		case waiting == 0:
			return binding{i, j}, true
		default:
			waiting--
		}
	}
	return b, false
}

// variables appends the nodes that a binding binds.
func (t code) variables(list []int, b binding) []int {
	for i, n := range t.at(b.abstraction) {
		if n.op == asm.Access && n.level() == t[b.abstraction].depth {
			list = append(list, b.abstraction+i)
		}
	}
	return list
}

func (t code) value(b binding) code { return t.at(t.argument(b.application)) }

// beta appends t with a binding contracted.
func (t code) beta(out code, b binding) code {
	argument, level := t.argument(b.application), t[b.abstraction].depth
	out = append(append(out, t[:b.application]...), t[b.application+1:b.abstraction]...)
	for _, n := range t.at(b.abstraction + 1) {
		if n.op == asm.Access && n.level() == level {
			out = appendAt(out, t.value(b), n.depth-1)
			continue
		} else if n.isBoundAbove(level) {
			n.arg--
		}
		out = append(out, n)
	}
	return append(append(out, t[t.end(b.abstraction):argument]...), t[t.end(b.application):]...)
}

// unfold appends t with a binding's value in the place of one of its variables.
func (t code) unfold(out code, b binding, variable int) code {
	out = appendAt(append(out, t[:variable]...), t.value(b), t[variable].depth)
	return append(out, t[variable+1:]...)
}
