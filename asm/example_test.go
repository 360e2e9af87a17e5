package asm_test

import (
	"fmt"
	"log"
	"os"

	"lkvm/asm"
)

func ExampleAssemble() {
	p, err := asm.Assemble("self.lka", []byte(`
	        PUSH id
	id:     GRAB x
	        ACCESS 0
	`))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(p.Term())
	// Output: (\x. x) (\x. x)
}

func ExampleDisassemble() {
	p := &asm.Program{
		Code:  []asm.Instr{{Op: asm.Push, Arg: 3}, {Op: asm.Grab, Arg: 0}, {Op: asm.Access, Arg: 0}, {Op: asm.Free, Arg: 1}},
		Names: []string{"x", "y"},
	}
	if err := asm.Disassemble(os.Stdout, p); err != nil {
		log.Fatal(err)
	}
	// Output:
	// .version 1
	//
	//         PUSH L3
	//         GRAB x
	//         ACCESS 0                        ; x
	// L3:     FREE y
}

func ExampleDecode() {
	file := asm.Encode(&asm.Program{Code: []asm.Instr{{Op: asm.Free}}, Names: []string{"y"}})
	p, err := asm.Decode(file)
	fmt.Println(p.Term(), err)

	file[len(file)-1]++
	_, err = asm.Decode(file)
	fmt.Println(err)
	// Output:
	// y <nil>
	// the bytecode is altered: its checksum does not match; compile the source again
}
