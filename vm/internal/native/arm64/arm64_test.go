package arm64

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"lkvm/heap"
	"lkvm/vm/internal/native/cpu"
)

func disassemble(a *Assembler) string {
	var lines []string
	for at := 0; at < len(a.code); at += 4 {
		text, _ := a.Disassemble(a.code[at:], uint64(at))
		lines = append(lines, text)
	}
	return strings.Join(lines, "; ")
}

func TestTemplates(t *testing.T) {
	const env = cpu.Env
	word := func(i int32) cpu.Place { return cpu.Place{Area: cpu.Heap, Cell: env, Index: i} }
	slot := func(i int32) cpu.Place { return cpu.Place{Area: cpu.Stack, Index: i} }
	for _, c := range []struct {
		write func(*Assembler)
		want  string
	}{
		{func(a *Assembler) { a.Set(env, 0); a.Set(env, 7); a.Set(env, heap.Immediate) },
			"mov w5, wzr; mov w5, #0x7; mov w5, #0x80000000"},
		{func(a *Assembler) { a.Set(cpu.Code, heap.Immediate+0x12340); a.Move(cpu.Top+1, cpu.Self) },
			"mov w1, #0x2340; movk w1, #0x8001, lsl #16; mov w21, w0"},
		{func(a *Assembler) { a.Add(env, cpu.Next, 4095); a.Add(env, env, -1); a.Add(env, env, 4096) },
			"add w5, w3, #0xfff; sub w5, w5, #0x1; mov w17, #0x1000; add w5, w5, w17"},
		{func(a *Assembler) { a.MoveTop(-2); a.MoveTop(2000) },
			"sub x23, x23, #0x8; mov w17, #0x1f40; add x23, x23, x17"},
		{func(a *Assembler) { a.Load(cpu.Self, word(0)); a.Store(word(0), cpu.Code) },
			"ldr w0, [x25,w5,uxtw #2]; str w1, [x25,w5,uxtw #2]"},
		// The address of a cell is kept until its register changes, or a jump may arrive.
		{func(a *Assembler) { a.Load(cpu.Self, word(1)); a.Load(env, word(0)); a.Load(env, word(1)) },
			"add x22, x25, w5, uxtw #2; ldr w0, [x22,#4]; ldr w5, [x22]; add x22, x25, w5, uxtw #2; ldr w5, [x22,#4]"},
		{func(a *Assembler) { a.Store(word(1), cpu.Self); a.Label(); a.StoreConstant(word(2), 0) },
			"add x22, x25, w5, uxtw #2; str w0, [x22,#4]; add x22, x25, w5, uxtw #2; str wzr, [x22,#8]"},
		{func(a *Assembler) { a.Load(env, slot(-64)); a.Load(env, slot(-65)) },
			"ldur w5, [x23,#-256]; sub x17, x23, #0x104; ldr w5, [x17]"},
		{func(a *Assembler) { a.Store(slot(4095), env); a.StoreConstant(slot(4096), 9) },
			"str w5, [x23,#16380]; mov w16, #0x9; mov w17, #0x4000; add x17, x23, x17; str w16, [x17]"},
		{func(a *Assembler) { a.JumpIfNotZero(env); a.Jump(); a.Return(); a.brk() },
			"cbnz w5, 0x0; b 0x4; ret; brk #0x0"},
		{func(a *Assembler) { a.JumpIfCell(env); a.JumpIfNoCell(env); a.JumpIfEqual(env, cpu.Code) },
			"cmp w5, wzr; b.gt 0x4; cmp w5, wzr; b.le 0xc; cmp w5, w1; b.eq 0x14"},
		{func(a *Assembler) { a.JumpIfAbove(cpu.Next, cpu.End); a.JumpIfAtLeast(env, cpu.Old) },
			"ldr w16, [x24,#52]; cmp w3, w16; b.hi 0x8; ldr w16, [x24,#56]; cmp w5, w16; b.cs 0x14"},
		{func(a *Assembler) { a.JumpIfNot(word(0), heap.Immediate+8) },
			"ldr w16, [x25,w5,uxtw #2]; mov w17, #0x8; movk w17, #0x8000, lsl #16; cmp w16, w17; b.ne 0x10"},
		{func(a *Assembler) { a.JumpIfStackFull(); a.JumpIfBelow(cpu.Args, 7) },
			"ldr x16, [x24,#32]; cmp x23, x16; b.hi 0x8; cmp w2, #0x7; b.cc 0x10"},
		{func(a *Assembler) { a.Spend(3); a.Spend(5000) },
			"subs w4, w4, #0x3; b.cc 0x4; mov w16, #0x1388; subs w4, w4, w16; b.cc 0x10"},
		{func(a *Assembler) { a.Dispatch(7) },
			"add x16, x26, w1, uxtw #3; ldr x16, [x16,#56]; br x16"},
		{func(a *Assembler) { a.DispatchOnArgs() },
			"mov w16, #0x7; cmp w2, w16; csel w16, w2, w16, cc; add w16, w16, w1; ldr x16, [x26,w16,uxtw #3]; br x16"},
	} {
		var a Assembler
		c.write(&a)
		require.Equal(t, c.want, disassemble(&a))
	}
}

func TestBranchesReachExactlyTheirRange(t *testing.T) {
	for reach, write := range map[int64]func(*Assembler){
		1 << 27: func(a *Assembler) { a.b() },
		1 << 20: func(a *Assembler) { a.bIf(above) },
	} {
		var a Assembler
		write(&a)
		const address = 1 << 32
		for distance, ok := range map[int64]bool{reach - 4: true, reach: false, -reach: true, -reach - 4: false, cpu.ShortRange: true} {
			before := string(a.code)
			require.Equal(t, ok, a.Link(a.code, distance), distance)
			if text, _ := a.Disassemble(a.code, address); ok {
				require.True(t, strings.HasSuffix(text, fmt.Sprintf(" %#x", address+distance)), text)
			} else {
				require.Equal(t, before, string(a.code))
			}
		}
	}
}
