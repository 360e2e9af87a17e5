package named

import (
	"math"
	"slices"

	"lkvm/asm"
	"lkvm/internal/fresh"
	"lkvm/internal/stack"
)

// A survey goes once through each instruction to fill in the tables of a Program.
type survey struct {
	*Program
	seen    []bool
	edges   []edge              // as they were followed
	scope   []uint32            // the Grabs above
	visible map[string][]uint32 // by name: those of the Grabs that have it, and are not renamed
	supply  fresh.Supply
}

type edge struct{ from, to uint32 }

// protectShared renames every binder of a name that shared code mentions,
// since that code was surveyed under the binders of only one of its uses.
func (s *survey) protectShared() {
	inside, mentioned := slices.Clone(s.shared), map[string]bool{}
	for _, e := range s.edges {
		if name, ok := s.defined[e.to]; ok && inside[e.from] {
			mentioned[name] = true
		}
		inside[e.to] = inside[e.to] || inside[e.from]
		if in := s.Code[e.to]; in.Op == asm.Free && inside[e.to] {
			mentioned[s.Names[in.Arg]] = true
		}
	}
	for addr, in := range s.Code {
		if in.Op == asm.Grab && mentioned[s.Variable(uint32(addr))] {
			s.rename(uint32(addr))
		}
	}
}

// enter notes the instruction at addr, and reports whether this is the first visit to it.
func (s *survey) enter(from, addr uint32) bool {
	s.edges = append(s.edges, edge{from, addr})
	if name, ok := s.defined[addr]; ok {
		s.reveal(name, unbound)
	}
	if s.seen[addr] {
		s.shared[s.target[addr]] = true
		return false
	}
	s.seen[addr], s.target[addr] = true, addr
	switch in := s.Code[addr]; in.Op {
	case asm.Grab:
		name := s.Names[in.Arg]
		s.scope, s.visible[name] = append(s.scope, addr), append(s.visible[name], addr)
	case asm.Free:
		s.reveal(s.Names[in.Arg], unbound)
	case asm.Access:
		grab := s.scope[len(s.scope)-1-int(in.Arg)]
		s.binder[addr] = grab
		s.reveal(s.Variable(grab), grab)
	case asm.Push, asm.Jump:
	}
	return true
}

func (s *survey) leave(addr uint32) {
	switch in := s.Code[addr]; in.Op {
	case asm.Jump:
		s.target[addr], s.room[addr] = s.target[in.Arg], s.room[in.Arg]
	case asm.Push:
		s.room[addr] = s.room[addr+1]
	case asm.Access, asm.Free:
	case asm.Grab:
		s.room[addr] = s.room[addr+1] + 1
		stack.Pop(&s.scope)
		if grabs := s.visible[s.Variable(addr)]; len(grabs) > 0 {
			s.visible[s.Variable(addr)] = grabs[:len(grabs)-1]
		}
	}
}

// unbound stands for the binder of a free variable or an abbreviation.
const unbound = math.MaxUint32

// reveal renames the binders of a name that stand below the one at grab.
func (s *survey) reveal(name string, grab uint32) {
	grabs := s.visible[name]
	for len(grabs) > 0 && grabs[len(grabs)-1] != grab {
		s.rename(stack.Pop(&grabs))
		s.visible[name] = grabs
	}
}

func (s *survey) rename(grab uint32) { s.renamed[grab] = s.supply.Next(s.Variable(grab)) }
