package graph

import (
	"lkvm/asm"
	"lkvm/internal/raw"
)

// pollEvery is the number of instructions between two polls.
const pollEvery = 1 << 16

// subtermBytes is what merging needs for each distinct subterm: its record, its place in a table, and its new code.
const subtermBytes = 48

// A subtermID is the number of a distinct subterm in de Bruijn form. 0 is none.
type subtermID uint32

type subterm struct {
	op       asm.Op
	isShared bool      // by the program, and so equal to no other
	next     subtermID // the function or the body
	operand  uint32    // the argument's subtermID, the name or the index
	needs    uint32    // how many binders must enclose it
	address  uint32    // of its first occurrence
}

// A census finds the distinct subterms of a program, by hash-consing.
type census struct {
	code     []asm.Instr
	names    bool
	subterms []subterm
	table    []subtermID // open addressing, at most half full

	isShared bitset
	known    map[uint32]subtermID // by address, the shared subterms that are finished
	ends     map[uint32]uint32    // of each chain of jumps that has been followed
}

// findSubterms returns the distinct subterms of p, and the one that is all of it.
func findSubterms(p *asm.Program, names bool, poll func(bytes int64) error) ([]subterm, subtermID, error) {
	c := census{
		code: p.Code, names: names, subterms: make([]subterm, 1, 1<<12), table: make([]subtermID, 1<<13),
		known: map[uint32]subtermID{}, ends: map[uint32]uint32{},
	}
	c.findShared()

	// The path holds the applications and abstractions above addr. An application
	// whose function is finished has that function.
	type visit struct {
		addr     uint32
		function subtermID
	}
	var path []visit
	for addr, turn := c.resolve(0), 1; ; turn++ {
		if turn%pollEvery == 0 {
			if err := poll(subtermBytes*int64(len(c.subterms)) + 8*int64(cap(path))); err != nil {
				return nil, 0, err
			}
		}
		var id subtermID
		if c.isShared.has(addr) {
			id = c.known[addr]
		}
		if op := c.code[addr].Op; id == 0 && (op == asm.Push || op == asm.Grab) {
			path, addr = append(path, visit{addr: addr}), c.resolve(addr+1)
			continue
		} else if id == 0 {
			id = c.finish(addr, 0, 0)
		}
		for ; ; path = path[:len(path)-1] {
			if len(path) == 0 {
				return c.subterms, id, nil
			}
			v := &path[len(path)-1]
			if in := c.code[v.addr]; in.Op == asm.Grab {
				id = c.finish(v.addr, id, 0)
			} else if v.function != 0 {
				id = c.finish(v.addr, v.function, id)
			} else {
				v.function, addr = id, c.resolve(in.Arg)
				break
			}
		}
	}
}

func (c *census) findShared() {
	reached := make(bitset, len(c.code)/64+1)
	c.isShared = make(bitset, len(reached))
	reach := func(addr uint32) {
		if addr = c.resolve(addr); reached.has(addr) {
			c.isShared.add(addr)
		}
		reached.add(addr)
	}
	for addr, in := range c.code {
		if in.Op == asm.Push {
			reach(in.Arg)
		}
		if in.Op == asm.Push || in.Op == asm.Grab {
			reach(uint32(addr) + 1)
		}
	}
}

// resolve returns the first instruction at addr that is no Jump.
func (c *census) resolve(addr uint32) uint32 {
	if c.code[addr].Op != asm.Jump {
		return addr
	}
	return c.followJumps(c.code[addr].Arg)
}

func (c *census) followJumps(start uint32) uint32 {
	var chain []uint32
	end := start
	for c.code[end].Op == asm.Jump {
		next, ok := c.ends[end]
		if !ok {
			next = c.code[end].Arg
		}
		chain, end = append(chain, end), next
	}
	for _, addr := range chain {
		c.ends[addr] = end
	}
	return end
}

// finish returns the subterm at addr, given its parts.
func (c *census) finish(addr uint32, next, argument subtermID) subtermID {
	in := c.code[addr]
	s := subterm{op: in.Op, next: next, operand: in.Arg, address: addr}
	if in.Op == asm.Push {
		s.operand = uint32(argument)
	}
	if s.isShared = c.isShared.has(addr); s.isShared {
		c.known[addr] = c.add(s)
		return c.known[addr]
	}
	place := c.place(&s)
	if *place != 0 {
		return *place
	}
	id := c.add(s)
	if *place = id; 2*len(c.subterms) > len(c.table) {
		c.table = raw.Dense[subtermID](4 * len(c.table))
		for id := 1; id < len(c.subterms); id++ {
			if s := &c.subterms[id]; !s.isShared {
				*c.place(s) = subtermID(id)
			}
		}
	}
	return id
}

// place returns where the table has s, or else where s belongs.
func (c *census) place(s *subterm) *subtermID {
	operand, matters := s.operand, c.names || s.op != asm.Grab
	if !matters {
		operand = 0
	}
	const golden = 0x9e3779b97f4a7c15
	hash := (uint64(s.next)<<32 | uint64(operand)<<2 ^ uint64(s.op)) * golden
	for i := (hash ^ hash>>32) * golden >> 33; ; i++ {
		place := &c.table[i&uint64(len(c.table)-1)]
		if t := &c.subterms[*place]; *place == 0 || t.next == s.next && t.op == s.op && (t.operand == operand || !matters) {
			return place
		}
	}
}

func (c *census) add(s subterm) subtermID {
	switch below := c.subterms[s.next].needs; s.op {
	case asm.Push:
		s.needs = max(below, c.subterms[s.operand].needs)
	case asm.Grab:
		s.needs = max(below, 1) - 1
	case asm.Access:
		s.needs = s.operand + 1
	case asm.Free, asm.Jump:
	}
	if len(c.subterms) == cap(c.subterms) { // append alone would grow by quarters, and copy five times over
		c.subterms = append(raw.Dense[subterm](2 * len(c.subterms))[:0], c.subterms...)
	}
	c.subterms = append(c.subterms, s)
	return subtermID(len(c.subterms) - 1)
}

type bitset []uint64

func (b bitset) has(i uint32) bool { return b[i/64]>>(i%64)&1 != 0 }
func (b bitset) add(i uint32)      { b[i/64] |= 1 << (i % 64) }
