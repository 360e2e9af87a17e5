// This program of another module uses lkvm's Go API.
package main

import (
	"context"
	"fmt"
	"log"

	"lkvm/compiler"
	"lkvm/vm"
)

func run(source string, options vm.Options) vm.Result {
	program, err := compiler.Compile("client.lam", []byte(source), compiler.Options{})
	if err != nil {
		log.Fatal(err)
	}
	result, err := vm.Run(context.Background(), program, options)
	if err != nil {
		log.Fatal(err)
	}
	return result
}

func main() {
	product := run(`import "prelude"; mul 6 7`, vm.Options{Strategy: vm.ByNeed, Target: vm.NF})
	n, ok := product.Term.Numeral()
	fmt.Println(product.Status, n, ok)

	endless := run(`(\x. x x) (\x. x x)`, vm.Options{Limits: vm.Limits{MaxSteps: new(uint64(10))}})
	fmt.Println(endless.Status, endless.Transitions.Beta)
}
