package facts

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"

	"lkvm/asm"
)

func TestWalkOffersSharedCodeAtEachUse(t *testing.T) {
	// I I, where both are the code at address 2.
	p := &asm.Program{Code: []asm.Instr{{Op: asm.Push, Arg: 2}, {Op: asm.Jump, Arg: 2}, {Op: asm.Grab}, {Op: asm.Access}}}
	var events []string
	left := map[uint32]bool{}
	Walk(p, func(from, addr uint32) bool {
		events = append(events, fmt.Sprint(from, "→", addr))
		return !left[addr]
	}, func(addr uint32) {
		events, left[addr] = append(events, fmt.Sprint("leave ", addr)), true
	})
	assert.Equal(t, []string{"0→0", "0→1", "1→2", "2→3", "leave 3", "leave 2", "leave 1", "0→2", "leave 0"}, events)
}
