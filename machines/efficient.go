package machines

// The efficient MAM: the MAM with two transitions in place of rβ.
//
//	Code   Stack   Env         Code     Stack   Env
//	λx.t   y::π    E     rβ1   t{x←y}   π       E
//	λx.t   u::π    E     rβ2   t        π       [x←u]::E    if u is not a variable
//
// All occurrences of x refer to one cell, so t{x←y} takes constant time: that
// cell becomes an alias of y. No λ binds y any more, so aliases form no chains.
type efficientMAM struct{ mam }

func (m efficientMAM) next() Transition {
	m.follow(&m.code)
	t := m.mam.next()
	switch {
	case t != RootBeta:
		return t
	case m.at(m.top(m.stack)).isNode():
		return RootBeta2
	default:
		return RootBeta1
	}
}

func (m efficientMAM) apply(t Transition) {
	switch t {
	case RootBeta1:
		code, y := m.at(m.code), m.pop(&m.stack)
		m.follow(&y)
		x := m.at(code.left)
		x.kind, x.left = alias, y
		m.code = code.right
	case RootBeta2:
		m.mam.apply(RootBeta)
	default:
		m.mam.apply(t)
	}
}

// follow replaces an alias by its variable, at the cost of one visit.
func (m efficientMAM) follow(place *ref) {
	if y := m.resolve(*place); y != *place {
		m.visit()
		*place = y
	}
}
