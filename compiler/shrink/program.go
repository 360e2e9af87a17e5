package shrink

import (
	"math"
	"math/bits"
	"slices"

	"lkvm/asm"
	"lkvm/internal/source"
)

// newName is the name of a binder that the source does not have.
const newName = "s"

// survey returns the addresses of the code that p shares, each after those that
// it uses, and the bits of p when all of it is unfolded.
func survey(p *asm.Program) (shared []uint32, unfolded uint64) {
	parts := func(addr uint32) (first, second uint32) { // 0 for none, since nothing leads to the start
		switch in := p.Code[addr]; in.Op {
		case asm.Push:
			return addr + 1, in.Arg
		case asm.Grab:
			return addr + 1, 0
		case asm.Jump:
			return in.Arg, 0
		default:
			return 0, 0
		}
	}
	uses, lengths := make([]uint8, len(p.Code)), make([]uint64, len(p.Code))
	for addr := range uint32(len(p.Code)) {
		first, second := parts(addr)
		uses[first] = min(uses[first]+1, 2)
		uses[second] = min(uses[second]+1, 2)
	}
	for todo := []uint32{0}; len(todo) > 0; {
		addr := todo[len(todo)-1]
		switch first, second := parts(addr); {
		case first != 0 && lengths[first] == 0:
			todo = append(todo, first)
		case second != 0 && lengths[second] == 0:
			todo = append(todo, second)
		default:
			todo, lengths[addr] = todo[:len(todo)-1], add(ownBits(p.Code[addr]), add(lengths[first], lengths[second]))
			if addr != 0 && uses[addr] > 1 {
				shared = append(shared, addr)
			}
		}
	}
	return shared, lengths[0]
}

func ownBits(in asm.Instr) uint64 {
	switch in.Op {
	case asm.Jump:
		return 0
	case asm.Access:
		return 2 + uint64(in.Arg)
	default:
		return 2
	}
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
		at := todo[len(todo)-1]
		todo = todo[:len(todo)-1]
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
