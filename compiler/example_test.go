package compiler_test

import (
	"fmt"
	"log"

	"lkvm/compiler"
)

func ExampleCompile() {
	p, err := compiler.Compile("twice.lam", []byte(`
twice = \f x. f (f x)
twice g y
`), compiler.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(p.Term())
	// Output: (\f. \x. f (f x)) g y
}

func ExampleCompile_error() {
	_, err := compiler.Compile("open.lam", []byte(`\x. f (g x`), compiler.Options{})
	fmt.Println(err)
	// Output:
	// open.lam:1:7: this `(` is never closed: expected `)`
	//     \x. f (g x
	//           ^
}

func ExampleLines() {
	for p, err := range compiler.Lines("terms.lam", []byte("I = \\x. x\nI a\nI I"), compiler.Options{}) {
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(p.Term())
	}
	// Output:
	// (\x. x) a
	// (\x. x) (\x. x)
}

func ExampleScope() {
	var s compiler.Scope
	for _, line := range []string{`import "prelude"`, "a = K one", "a", "a = two", "a"} {
		p, _, err := s.Add("<session>", []byte(line), compiler.Options{})
		if err != nil {
			log.Fatal(err)
		} else if p != nil {
			fmt.Println(p.Term())
		}
	}
	// Output:
	// (\x. \y. x) one
	// two
}
