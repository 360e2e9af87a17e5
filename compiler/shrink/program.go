package shrink

import (
	"math"
	"math/bits"
	"slices"

	"lkvm/asm"
	"lkvm/internal/facts"
	"lkvm/internal/source"
	"lkvm/internal/stack"
)

// newName is the name of a binder that the source does not have.
const newName = "s"

// survey returns the addresses of the code that p shares, each after those that
// it uses, and the bits of p when all of it is unfolded.
func survey(p *asm.Program) (shared []uint32, unfolded uint64) {
	lengths, isShared := make([]uint64, len(p.Code)), make([]bool, len(p.Code))
	var finished []uint32
	facts.Walk(p, func(_, addr uint32) bool {
		isShared[addr] = lengths[addr] != 0
		return !isShared[addr]
	}, func(addr uint32) {
		switch in := p.Code[addr]; in.Op {
		case asm.Push:
			lengths[addr] = add(2, add(lengths[addr+1], lengths[in.Arg]))
		case asm.Grab:
			lengths[addr] = add(2, lengths[addr+1])
		case asm.Access:
			lengths[addr] = 2 + uint64(in.Arg)
		case asm.Free:
			lengths[addr] = 2
		case asm.Jump:
			lengths[addr] = lengths[in.Arg]
		}
		finished = append(finished, addr)
	})
	return slices.DeleteFunc(finished, func(addr uint32) bool { return !isShared[addr] }), lengths[0]
}

// add stops at the greatest uint64.
func add(a, b uint64) uint64 {
	if sum, carry := bits.Add64(a, b, 0); carry == 0 {
		return sum
	}
	return math.MaxUint64
}

// flatten returns p as a tree, in which a let around the whole binds each piece of shared code.
func flatten(p *asm.Program, shared []uint32, names *source.Table) code {
	ids := make([]int32, len(p.Names))
	for i, name := range p.Names {
		ids[i] = int32(names.ID(name))
	}
	t, levels := make(code, 0, len(p.Code)+3*len(shared)), map[uint32]int32{}
	for level, addr := range shared {
		t, levels[addr] = append(t, node{op: asm.Push}, node{op: asm.Grab, arg: int32(names.ID(newName))}), int32(level)
	}
	for _, def := range p.Defs {
		if level, ok := levels[def.Addr]; ok {
			t[2*level+1].arg = ids[def.Name]
		}
	}
	// The lets' values follow their bodies, the innermost first. Each lies under the lets before it.
	var todo []placed
	for level, addr := range slices.Concat(shared, []uint32{0}) {
		todo = append(todo, placed{int32(addr), int32(level)})
	}
	for len(todo) > 0 {
		at := stack.Pop(&todo)
		if level, ok := levels[uint32(at.node)]; ok && level < at.depth {
			t = append(t, node{op: asm.Access, arg: at.depth - 1 - level})
			continue
		}
		switch in := p.Code[at.node]; in.Op {
		case asm.Push:
			t, todo = append(t, node{op: in.Op}), append(todo, placed{int32(in.Arg), at.depth}, placed{at.node + 1, at.depth})
		case asm.Grab:
			t, todo = append(t, node{op: in.Op, arg: ids[in.Arg]}), append(todo, placed{at.node + 1, at.depth + 1})
		case asm.Access:
			t = append(t, node{op: in.Op, arg: int32(in.Arg)})
		case asm.Free:
			t = append(t, node{op: in.Op, arg: ids[in.Arg]})
		case asm.Jump:
			todo = append(todo, placed{int32(in.Arg), at.depth})
		}
	}
	return t.measure(0)
}

// program returns t as bytecode, with those of the names that it still uses.
func (t code) program(names []string) *asm.Program {
	var used source.Table
	instrs := make([]asm.Instr, len(t))
	for i, n := range t {
		switch instrs[i].Op = n.op; n.op {
		case asm.Push:
			instrs[i].Arg = uint32(t.argument(i))
		case asm.Access:
			instrs[i].Arg = uint32(n.arg)
		default:
			instrs[i].Arg = used.ID(names[n.arg])
		}
	}
	return &asm.Program{Code: instrs, Names: used.Names}
}
