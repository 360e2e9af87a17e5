package term_test

import (
	"context"
	"fmt"
	"os"

	"lkvm/term"
)

func ExampleBuilder() {
	var b term.Builder
	f, x := b.Bind("f"), b.Bind("x")
	two := b.Term(b.Lam(f, b.Lam(x, b.App(b.Var(f), b.App(b.Var(f), b.Var(x))))))
	fmt.Println(two)
	fmt.Println(two.Numeral())
	// Output:
	// \f. \x. f (f x)
	// 2 true
}

func ExampleTerm_Size() {
	var b term.Builder
	n := b.Free("y")
	for range 100 {
		n = b.App(n, n)
	}
	fmt.Println(b.Term(n).Nodes(), "nodes unfold to", b.Term(n).Size())
	// Output: 101 nodes unfold to 2535301200456458802993406410751
}

func ExampleTerm_Print() {
	// The binder is named like the free variable under it, and must give way.
	var b term.Builder
	y := b.Bind("y")
	twice := b.App(b.Var(y), b.Free("y"))
	t := b.Term(b.Lam(y, b.App(twice, twice)))
	for _, format := range []term.Format{term.Source, term.Shared, term.DeBruijn} {
		if err := t.Print(context.Background(), os.Stdout, format, 0); err != nil {
			fmt.Print(err)
		}
		fmt.Println()
	}
	// Output:
	// \y1. y1 y (y1 y)
	// \y1. let s1 = y1 y in s1 s1
	// \ 0 y (0 y)
}

func ExampleEqual() {
	var b term.Builder
	x, y, z := b.Bind("x"), b.Bind("y"), b.Bind("z")
	identity := b.Term(b.Lam(x, b.Var(x)))
	fmt.Println(term.Equal(identity, b.Term(b.Lam(y, b.Var(y)))))
	fmt.Println(term.Equal(identity, b.Term(b.Lam(z, b.Free("x")))))
	// Output:
	// true
	// false
}
