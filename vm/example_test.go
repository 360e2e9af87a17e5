package vm_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"strings"

	"lkvm/asm"
	"lkvm/compiler"
	"lkvm/vm"
)

func mustCompile(source string) *asm.Program {
	p, err := compiler.Compile("example.lam", []byte(source), compiler.Options{})
	if err != nil {
		log.Fatal(err)
	}
	return p
}

func ExampleRun() {
	p := mustCompile(`import "prelude"; mul 6 7`)
	r, err := vm.Run(context.Background(), p, vm.Options{Strategy: vm.ByNeed, Target: vm.NF})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(r.Term.Numeral())
	// Output: 42 true
}

func ExampleRun_limits() {
	p := mustCompile(`(\x. x x y) (\x. x x y)`)
	r, err := vm.Run(context.Background(), p, vm.Options{Limits: vm.Limits{MaxSteps: new(uint64(2))}})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(r.Status, r.Transitions.Beta, r.Term)
	// Output: max-steps 2 (\x. x x y) (\x. x x y) y y
}

func ExampleEqual() {
	same, _, err := vm.Equal(context.Background(), mustCompile("2 2"), mustCompile("4"), false, vm.Options{})
	fmt.Println(same, err)
	// Output: true <nil>
}

func ExampleStream() {
	tail := mustCompile(`\input. input (\head rest. rest)`)
	_, err := vm.Stream(context.Background(), tail, vm.Bytes, strings.NewReader("clamp"), os.Stdout, vm.Options{Strategy: vm.ByNeed})
	if err != nil {
		log.Fatal(err)
	}
	// Output: lamp
}

// A Runner keeps its memory, so that each of many short runs costs little.
func ExampleRunner() {
	var runner vm.Runner
	defer runner.Close()
	o := vm.Options{Engine: vm.Auto, Target: vm.NF, Readout: vm.AsSize, Limits: vm.Limits{MaxSteps: new(uint64(1000))}}
	for _, source := range []string{`2 2`, `(\x. x x) (\x. x x)`, `3 3`} {
		r, err := runner.Run(context.Background(), mustCompile(source), o)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(r.Status, r.Size)
	}
	// Output:
	// done 11
	// max-steps <nil>
	// done 57
}

func ExampleLibrary() {
	var library vm.Library
	defer library.Close()
	for _, d := range [][2]string{{"mul", `\m n f. m (n f)`}, {"six", "mul 2 3"}} {
		if err := library.Define(d[0], mustCompile(d[1]).Term()); err != nil {
			log.Fatal(err)
		}
	}
	o := vm.Options{Strategy: vm.ByNeed, Target: vm.NF, Engine: vm.Auto, Locate: true}
	r, err := library.Run(context.Background(), mustCompile("six f x").Term(), o)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(r.Term)

	same, r, err := library.Equal(context.Background(), mustCompile("six").Term(), mustCompile("5").Term(), false, o)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(same, r.Difference.Where())
	// Output:
	// f (f (f (f (f (f x)))))
	// false under \f x, then in the argument (5 times)
}
