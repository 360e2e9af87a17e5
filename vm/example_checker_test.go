package vm_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"maps"

	"lkvm/term"
	"lkvm/vm"
)

// The language has dependent functions, and one universe, Type, which is its own type.
type (
	expr interface{ isExpr() }
	name string
	lam  struct {
		x    name
		body expr
	}
	app struct{ fun, arg expr }
	pi  struct { // (x : from) → to
		x        name
		from, to expr
	}
)

func (name) isExpr() {}
func (lam) isExpr()  {}
func (app) isExpr()  {}
func (pi) isExpr()   {}

// A scope gives each name its value and its type, as lambda terms. There a function type
// is the constant Π applied to its domain and to a function that gives its codomain.
type (
	scope   map[name]binding
	binding struct{ value, typ term.Node }
)

func (s scope) with(x name, b binding) scope {
	s = maps.Clone(s)
	s[x] = b
	return s
}

// A checker never evaluates or substitutes. It builds terms, and asks its library.
type checker struct {
	library vm.Library
	terms   term.Builder
	globals scope
	names   int
}

var byNeed = vm.Options{Strategy: vm.ByNeed, Engine: vm.Auto, Locate: true, Limits: vm.Limits{MaxSteps: new(uint64(1e8))}}

func (c *checker) fresh(hint name) string {
	c.names++
	return fmt.Sprint(hint, "#", c.names)
}

// value returns the lambda term for an expression that has been checked.
func (c *checker) value(e expr, s scope) term.Node {
	b := &c.terms
	switch e := e.(type) {
	case lam:
		x := b.Bind(string(e.x))
		return b.Lam(x, c.value(e.body, s.with(e.x, binding{value: b.Var(x)})))
	case app:
		return b.App(c.value(e.fun, s), c.value(e.arg, s))
	case pi:
		return b.App(b.App(b.Free("Π"), c.value(e.from, s)), c.value(lam{e.x, e.to}, s))
	}
	return s[e.(name)].value
}

// split returns the two parts of a function type. A result has a builder of its
// own, so each part becomes a definition, and later terms use its name.
func (c *checker) split(typ term.Node) (from, to term.Node, _ error) {
	r, err := c.library.Run(context.Background(), c.terms.Term(typ), byNeed)
	if err != nil || r.Status != vm.Done {
		return 0, 0, errors.Join(err, errors.New("a type could not be evaluated"))
	}
	t := r.Term
	if t.Kind() != term.App || t.Fun().Kind() != term.App || t.Fun().Fun().Kind() != term.Free || t.Fun().Fun().Name() != "Π" {
		return 0, 0, fmt.Errorf("%v is not a function type", t)
	}
	domain, codomain := c.fresh("domain"), c.fresh("codomain")
	err = errors.Join(c.library.Define(domain, t.Fun().Arg()), c.library.Define(codomain, t.Arg()))
	return c.terms.Free(domain), c.terms.Free(codomain), err
}

func (c *checker) infer(e expr, s scope) (typ term.Node, _ error) {
	universe := c.globals["Type"].value
	switch e := e.(type) {
	case name:
		if b, ok := s[e]; ok {
			return b.typ, nil
		}
		return 0, fmt.Errorf("%s is not in scope", e)
	case pi:
		if err := c.check(e.from, universe, s); err != nil {
			return 0, err
		}
		x := binding{c.terms.Free(c.fresh(e.x)), c.value(e.from, s)}
		return universe, c.check(e.to, universe, s.with(e.x, x))
	case app:
		typ, err := c.infer(e.fun, s)
		if err != nil {
			return 0, err
		}
		from, to, err := c.split(typ)
		if err == nil {
			err = c.check(e.arg, from, s)
		}
		return c.terms.App(to, c.value(e.arg, s)), err
	}
	return 0, errors.New("the type of a function cannot be inferred")
}

func (c *checker) check(e expr, want term.Node, s scope) error {
	if f, ok := e.(lam); ok {
		from, to, err := c.split(want)
		if err != nil {
			return err
		}
		x := c.terms.Free(c.fresh(f.x)) // a name that is not defined is a constant
		return c.check(f.body, c.terms.App(to, x), s.with(f.x, binding{x, from}))
	}
	got, err := c.infer(e, s)
	if err != nil {
		return err
	}
	same, r, err := c.library.Equal(context.Background(), c.terms.Term(got), c.terms.Term(want), true, byNeed)
	switch d := r.Difference; {
	case err != nil || same:
		return err
	case d != nil:
		return fmt.Errorf("the types differ: %v is not %v", d.Left, d.Right)
	}
	return fmt.Errorf("the types could not be compared: %s", r.Status)
}

// define checks a definition, and adds it.
func (c *checker) define(x name, typ, e expr) error {
	if err := c.check(typ, c.globals["Type"].value, c.globals); err != nil {
		return err
	}
	b := binding{c.terms.Free(string(x)), c.value(typ, c.globals)}
	if err := c.check(e, b.typ, c.globals); err != nil {
		return err
	}
	err := c.library.Define(string(x), c.terms.Term(c.value(e, c.globals)))
	c.globals[x] = b
	return err
}

func call(fun expr, args ...expr) expr {
	for _, arg := range args {
		fun = app{fun, arg}
	}
	return fun
}

func arrow(from, to expr) expr { return pi{"_", from, to} }

// This is a checker for dependent types, which leaves all evaluation to a Library.
// The proof called right holds only by computing with numerals of a million.
func ExampleLibrary_typeChecker() {
	var c checker
	defer c.library.Close()
	universe := c.terms.Free("Type")
	c.globals = scope{"Type": {universe, universe}}

	const Type, Nat, Eq, refl, mul, A, P name = "Type", "Nat", "Eq", "refl", "Nat.mul", "A", "P"
	const m, n, s, z, x, y, two, five, ten, thousand name = "m", "n", "s", "z", "x", "y", "2", "5", "10", "1000"
	numeral := func(k int) expr {
		var body expr = z
		for range k {
			body = app{s, body}
		}
		return lam{A, lam{s, lam{z, body}}}
	}
	million := call(mul, thousand, thousand)
	for _, d := range []struct {
		name      name
		typ, body expr
	}{
		{Nat, Type, pi{A, Type, arrow(arrow(A, A), arrow(A, A))}},
		{mul, arrow(Nat, arrow(Nat, Nat)), lam{m, lam{n, lam{A, lam{s, call(m, A, call(n, A, s))}}}}},
		{Eq, arrow(Nat, arrow(Nat, Type)), lam{x, lam{y, pi{P, arrow(Nat, Type), arrow(app{P, x}, app{P, y})}}}},
		{refl, pi{x, Nat, call(Eq, x, x)}, lam{x, lam{P, lam{y, y}}}},
		{two, Nat, numeral(2)},
		{five, Nat, numeral(5)},
		{ten, Nat, call(mul, two, five)},
		{thousand, Nat, call(mul, ten, call(mul, ten, ten))},
		{"right", call(Eq, million, call(mul, call(mul, five, thousand), call(mul, two, call(mul, ten, ten)))), app{refl, million}},
		{"wrong", call(Eq, call(mul, two, two), five), app{refl, five}},
	} {
		err := c.define(d.name, d.typ, d.body)
		switch {
		case d.name == "right" || d.name == "wrong":
			fmt.Println(d.name+":", err)
		case err != nil:
			log.Fatal(d.name, ": ", err)
		}
	}
	// Output:
	// right: <nil>
	// wrong: the types differ: s z is not z
}
