package main

import (
	"context"
	"fmt"
	"log"
	"slices"
	"strings"

	"lkvm/compiler"
	"lkvm/term"
	"lkvm/vm"
)

var options = vm.Options{Strategy: vm.ByNeed, Target: vm.NF, Engine: vm.Auto}

var definitions = []string{
	`K = \x y. x`, `not = \b t f. b f t`, `pair = \a b p. p a b`, `first = \p. p K`,
	`add = \m n s z. m s (n s z)`, `mul = \m n s z. m (n s) z`, `two = 2`, `three = 3`, `five = 5`,
	`Pi = \A B. pi A B`, `arrow = \A B. Pi A (\x. B)`, `Equal = \A x y. Pi (arrow A Type) (\P. arrow (P x) (P y))`,
	`n10 = mul two five`, `n100 = mul n10 n10`, `n5M = mul (mul (mul n100 n100) n100) five`,
	`m10 = mul five two`, `m100 = mul m10 m10`, `m5M = mul (mul (mul m100 m100) m100) five`,
}

const add, mul = `(\m n s z. m s (n s z))`, `(\m n s z. m (n s) z)`

func rows() []row {
	return []row{
		normalForm("arithmetic", `mul (add two three) two`),
		normalForm("a type", `\n. Equal Nat n (first (pair n (not K)))`),
		normalForm("no definitions", mul+` (`+add+` 2 3) 2`),
		equality("a small equality: arithmetic", `mul two three`, `add three three`, 1.5),
		equality("a small equality: a type", `Equal Nat a (first (pair b c))`, `Pi (arrow Nat Type) (\Q. arrow (Q a) (Q b))`, 1.5),
		equality("a small equality: no definitions", mul+` 2 3`, add+` 3 3`, 1.5),
		{"two definitions among 100,000", "among 10", 2, func() (_, _ func()) { return touchTwo(100_000), touchTwo(10) }},
		equality("two numerals of five million", `n5M`, `m5M`, 0.05),
		{"100,000 definitions", "10,000", 13, func() (_, _ func()) { return grow(100_000, false), grow(10_000, false) }},
		{"with a query after each, 100,000 definitions", "10,000", 13, func() (_, _ func()) { return grow(100_000, true), grow(10_000, true) }},
	}
}

func parse(source string) term.Term {
	p, err := compiler.Compile("query.lam", []byte(source), compiler.Options{Syntax: compiler.Lam})
	must(err)
	return p.Term()
}

func expect(ok bool, what string) {
	if !ok {
		log.Fatal("a wrong answer for ", what)
	}
}

// both has the same definitions in a library and in the plain normaliser.
type both struct {
	library vm.Library
	plain   Normaliser
	names   map[string]*Expr // of the definitions and the constants
}

func newBoth() *both {
	b := &both{names: map[string]*Expr{}}
	for _, d := range definitions {
		name, source, _ := strings.Cut(d, " = ")
		t := parse(source)
		must(b.library.Define(name, t))
		b.names[name] = b.plain.Define(b.expr(t, nil))
	}
	return b
}

// expr converts a term for the plain normaliser, which is not charged for it.
func (b *both) expr(t term.Term, binders []term.Binder) *Expr {
	switch t.Kind() {
	case term.App:
		return &Expr{Kind: Application, Fun: b.expr(t.Fun(), binders), Arg: b.expr(t.Arg(), binders)}
	case term.Lam:
		return &Expr{Kind: Abstraction, Fun: b.expr(t.Body(), append(binders, t.Binder()))}
	case term.Var:
		return &Expr{Kind: Index, N: len(binders) - 1 - slices.Index(binders, t.Binder())}
	default:
		if b.names[t.Name()] == nil {
			b.names[t.Name()] = &Expr{Kind: Constant, N: len(b.names)}
		}
		return b.names[t.Name()]
	}
}

func normalForm(name, source string) row {
	return row{"a small normal form: " + name, "nbe.go", 1.5, func() (_, _ func()) {
		b, t := newBoth(), parse(source)
		e := b.expr(t, nil)
		run := func() term.Term {
			r, err := b.library.Run(context.Background(), t, options)
			must(err)
			return r.Term
		}
		got := b.expr(run(), nil)
		expect(b.plain.Equal(got, e) && run().IsNormal(), source)
		return func() { run() }, func() { b.plain.Normalise(e) }
	}}
}

func equality(name, left, right string, target float64) row {
	return row{name, "nbe.go", target, func() (_, _ func()) {
		b, s, t := newBoth(), parse(left), parse(right)
		d, e := b.expr(s, nil), b.expr(t, nil)
		return func() {
			same, _, err := b.library.Equal(context.Background(), s, t, false, options)
			expect(same && err == nil, name)
		}, func() { expect(b.plain.Equal(d, e), name) }
	}}
}

// chain returns so many lemmas, each of which rests on the one before, and for each the query K a lemma.
// They are all in one builder.
func chain(n int) (names []string, lemmas, queries []term.Term) {
	var b term.Builder
	before := b.Free("axiom")
	for i := range n {
		x, name := b.Bind("x"), fmt.Sprint("Lemma.", i)
		lemma := b.Lam(x, b.App(b.App(b.Var(x), before), b.Free("K")))
		before = b.Free(name)
		query := b.App(b.App(b.Free("K"), b.Free("a")), before)
		names, lemmas, queries = append(names, name), append(lemmas, b.Term(lemma)), append(queries, b.Term(query))
	}
	return names, lemmas, queries
}

func askForA(l *vm.Library, query term.Term) {
	r, err := l.Run(context.Background(), query, options)
	expect(err == nil && r.Term.Kind() == term.Free && r.Term.Name() == "a", "K a lemma")
}

func touchTwo(n int) func() {
	var l vm.Library
	must(l.Define("K", parse(`\x y. x`)))
	names, lemmas, queries := chain(n)
	for i, name := range names {
		must(l.Define(name, lemmas[i]))
	}
	return func() { askForA(&l, queries[n-1]) }
}

// grow makes a library of n lemmas. With askEach, it has each one compiled as soon as it is defined.
func grow(n int, askEach bool) func() {
	names, lemmas, queries := chain(n)
	var b term.Builder
	x, y := b.Bind("x"), b.Bind("y")
	constant, uses := b.Lam(x, b.Lam(y, b.Free("a"))), make([]term.Term, n)
	for i, name := range names {
		uses[i] = b.Term(b.App(b.Free(name), constant))
	}
	k := parse(`\x y. x`)
	return func() {
		var l vm.Library
		defer l.Close()
		must(l.Define("K", k))
		for i, name := range names {
			if must(l.Define(name, lemmas[i])); askEach {
				askForA(&l, uses[i])
			}
		}
		askForA(&l, queries[n-1])
	}
}
