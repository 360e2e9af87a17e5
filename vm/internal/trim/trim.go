// Package trim makes the tuned machine safe for space.
//
// A closure with many variables, or far ones, shares the environment around it,
// so that @l takes constant time. That environment may hold closures which it
// never uses, such as the start of a stream. Trimming finds the slots that no
// live closure uses, and clears them, so that the collector can free the rest.
package trim

import (
	"iter"

	"lkvm/heap"
	"lkvm/internal/stack"
	"lkvm/vm/internal/codes"
	"lkvm/vm/internal/graph"
	"lkvm/vm/internal/scope"
	"lkvm/vm/internal/state"
)

// A Trimmer trims the heap of one run.
type Trimmer struct {
	scopes *scope.Scopes
	codes  *codes.Table
	uses   map[graph.Node][]uint32 // of loose nodes
}

// New returns a trimmer for closures with these codes.
func New(scopes *scope.Scopes, codes *codes.Table) *Trimmer {
	return &Trimmer{scopes, codes, map[graph.Node][]uint32{}}
}

// A pass marks what is live, by the variables that closures use.
type pass struct {
	*Trimmer
	mem           heap.Memory
	reached, used set // of cells, and of slots
	todo          []heap.Word
	loose         []environment
	budget        int64
}

type environment struct {
	env    heap.Word
	length uint32
}

// Trim clears the slots that nothing uses, from the closure in r and from the
// roots on, and reports whether there were any. If that takes more than budget
// steps, it gives up and changes nothing.
func (t *Trimmer) Trim(mem heap.Memory, r *state.Registers, roots iter.Seq[heap.Word], budget int64) (cleared bool) {
	p := pass{Trimmer: t, mem: mem, budget: budget}
	p.reach(r.Self)
	p.visit(r.Code, r.Env)
	for root := range roots {
		for p.reach(root); len(p.todo) > 0 && p.budget > 0; {
			cell := stack.Pop(&p.todo)
			p.visit(*mem.At(cell, 0), *mem.At(cell, 1))
		}
	}
	return p.budget > 0 && p.clear()
}

func (p *pass) reach(w heap.Word) {
	if w != 0 && w < heap.Immediate && p.reached.add(w) {
		p.todo = append(p.todo, w)
	}
}

// visit reaches what the closure with these two words uses.
func (p *pass) visit(code, second heap.Word) {
	switch {
	case second == 0:
	case code == state.Indirect:
		p.reach(second)
	case code == state.Apply || state.IsTagged(code, second):
		p.reach(*p.mem.At(second, 0))
		p.reach(*p.mem.At(second, 1))
	case code >= state.FirstCode && p.codes.Source(code).IsZero():
		p.budget = 0 // it is a closure of a library's query that has not been analysed
	case code >= state.FirstCode:
		p.visitEnvironment(p.codes.Source(code).Node, second)
	}
}

func (p *pass) visitEnvironment(n graph.Node, env heap.Word) {
	length, isLoose := p.scopes.Extent(n).Len, p.scopes.IsLoose(n)
	if length == 1 {
		p.reach(heap.LookupPacked(p.mem, env, 0, 1))
	}
	var indices []uint32
	if isLoose {
		indices, p.loose = p.usesOf(n), append(p.loose, environment{env, length})
	}
	index := uint32(0)
	for slot := range heap.Slots(p.mem, env, length) {
		if isLoose && len(indices) == 0 {
			break
		}
		if !isLoose || indices[0] == index {
			p.used.add(slot)
			p.reach(*p.mem.At(slot, 0))
			indices = indices[min(len(indices), 1):]
		}
		index++
	}
	p.budget -= int64(index)
}

func (p *pass) usesOf(n graph.Node) []uint32 {
	indices, ok := p.uses[n]
	if !ok {
		var work int
		indices, work = p.scopes.Uses(n)
		p.uses[n], p.budget = indices, p.budget-int64(work)
	}
	return indices
}

func (p *pass) clear() (cleared bool) {
	var swept set // lists share their tails
	for _, e := range p.loose {
		for slot := range heap.Slots(p.mem, e.env, e.length) {
			if !swept.add(slot) {
				break
			}
			if word := p.mem.At(slot, 0); *word != 0 && !p.used.has(slot) {
				*word, cleared = 0, true
			}
		}
	}
	return cleared
}

// A set holds places in the arena, most of which is unused.
type set struct{ pages []*[pageBits / 64]uint64 }

const pageBits = 1 << 15

func (s *set) has(w heap.Word) bool {
	i := int(w / pageBits)
	return i < len(s.pages) && s.pages[i] != nil && s.pages[i][w%pageBits/64]>>(w%64)&1 != 0
}

// add reports whether w is new.
func (s *set) add(w heap.Word) bool {
	if s.has(w) {
		return false
	}
	i := int(w / pageBits)
	for len(s.pages) <= i {
		s.pages = append(s.pages, nil)
	}
	if s.pages[i] == nil {
		s.pages[i] = new([pageBits / 64]uint64)
	}
	s.pages[i][w%pageBits/64] |= 1 << (w % 64)
	return true
}
