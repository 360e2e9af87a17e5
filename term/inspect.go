package term

// Nodes returns the number of distinct nodes in t: a shared one counts once.
func (t Term) Nodes() int {
	count := 0
	for _, u := range t.dense().uses() {
		if u != unused {
			count++
		}
	}
	return count
}

// IsNormal reports whether t has no beta redex.
func (t Term) IsNormal() bool {
	t = t.dense()
	for n, u := range t.uses() {
		if s := t.graph.Term(Node(n)); u != unused && s.Kind() == App && s.Fun().Kind() == Lam {
			return false
		}
	}
	return true
}

// Numeral returns n if t is the Church numeral \f. \x. f (… (f x)) with n
// applications. It does not evaluate t.
func (t Term) Numeral() (n uint64, ok bool) {
	f, x, body, ok := t.twoBinders()
	if !ok {
		return 0, false
	}
	for ; body.Kind() == App && body.Fun().isVar(f); body = body.Arg() {
		n++
	}
	if !body.isVar(x) {
		return 0, false
	}
	return n, true
}

// Bool returns true if t is \t. \f. t, and false if it is \t. \f. f. For any
// other term ok is false. It does not evaluate t.
func (t Term) Bool() (value, ok bool) {
	yes, no, body, ok := t.twoBinders()
	if !ok {
		return false, false
	}
	return body.isVar(yes), body.isVar(yes) || body.isVar(no)
}

func (t Term) twoBinders() (outer, inner Binder, body Term, ok bool) {
	if t.Kind() != Lam || t.Body().Kind() != Lam {
		return 0, 0, Term{}, false
	}
	return t.Binder(), t.Body().Binder(), t.Body().Body(), true
}

func (t Term) isVar(x Binder) bool { return t.Kind() == Var && t.Binder() == x }
