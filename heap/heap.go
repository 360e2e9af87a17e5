// Package heap is the memory of one machine: an arena of 32-bit words with a
// generational copying collector, and the environments that live in it.
//
// A word is a reference or an immediate, and its top bit tells which, so the
// collector needs no map of any object:
//
//	0 iiiiiii…   reference: the index of an object's first word; 0 is nil
//	1 0nnnnnn…   immediate n: a closure's code, or a count
//	1 1ssssss…   the header of an object of s words
//
// An object without a header is a cell of two words: a closure (code,
// environment) or a link (closure, rest). The arena is laid out as
//
//	| statics | survivors A | nursery | survivors B | … old … |
//
// Statics never move. New objects are bumped into the nursery, pass one
// collection in a survivor space, and are old after their second, unless the
// survivors are very few. A heap starts with a small nursery and nothing else,
// and gets the rest at its first collection.
//
// Invariant: every word in the old space that refers to a younger object is in
// the remembered set. Only [Heap.Remember] needs calling to keep it, after a
// store into an existing object.
//
// The package serves package vm, and trusts it: accesses are checked only
// under the build tag "checked". Any other client has a use only for [Env]. The
// rest is marked as deprecated: it stays exported, but it is unsafe to use.
package heap

import (
	"errors"

	"lkvm/internal/raw"
)

// A Word is a reference or an immediate.
//
// Deprecated: It serves package vm alone.
type Word uint32

// The words and sizes that package vm must know.
//
// Deprecated: It serves package vm alone.
const (
	// Immediate is the bit that marks a word as no reference.
	Immediate Word = 1 << 31
	// Indirect is the code of a cell that only stands for the cell in its second
	// word. The collector removes such cells.
	Indirect = Immediate
	// Slack is the number of words that may be allocated past [Heap.End].
	Slack = 2048

	header    Word = 3 << 30
	forwarded Word = 1<<32 - 1
	maxWords       = 1<<31 - 1
)

// ErrFull reports that the live data does not fit the heap's limit, or the system's.
//
// Deprecated: It serves package vm alone.
var ErrFull = errors.New("out of memory")

// A Memory reads and writes the words of the arena.
//
// Deprecated: It serves package vm alone.
type Memory struct{ start raw.Ptr[Word] }

// At returns word i of the object at ref.
func (m Memory) At(ref Word, i int) *Word { return m.start.At(int(ref) + i) }

// A Heap is an arena with its roots. Its fields are open because the dispatch
// loops keep them in registers, and store them back before any method call.
//
// Deprecated: It serves package vm alone.
type Heap struct {
	Mem  Memory // changes at a collection
	Next Word   // the first free word of the nursery
	End  Word   // once Next is past End, collect before allocating again
	Old  Word   // references from Old on are to old objects
	// Remembered heads a list of nursery cells (slot, rest): the old words
	// written since the last collection.
	Remembered Word

	arena          []Word
	committed      committed
	starter        []Word // the arena before the first collection
	idle           []Word // the last arena of the run before Reset
	statics        Word   // the number of words before the first survivor space
	capacity       Word   // of the nursery, and of each survivor space; 0 in the starter
	size           Word   // the part of the nursery in use
	crowding       Word   // the words handled by collections that found size too small
	aged           span   // the survivors of the last collection
	old            span
	oldLimit       Word   // a major collection is due when the old objects have more words
	live           Word   // the words that the last major collection left
	unsettled      Word   // what the next collection will handle again: survivors, and roots that refer to them
	minorCost      Word   // the words that a minor collection is expected to copy
	isAccumulating bool   // the last major collection found that much of what is promoted lives on
	sticky         []Word // old words that the last collection left referring to survivors
	spare          []Word // storage for the next sticky

	pile, marks    pile
	watched        watchList
	mutableStatics bool
	moreStatics    Word  // that the next major collection is to add
	limit, outside int64 // bytes: allowed in all, and taken outside the heap

	allocated, peak, collections uint64
}

type span struct{ start, end Word }

func (s span) len() Word { return s.end - s.start }

func (s span) has(w Word) bool { return w-s.start < s.end-s.start }

// New returns a heap that keeps within limit bytes. Its words from 2 up to
// statics are zeroed, and the caller's to fill. Unless mutable, they may refer
// only to each other.
//
// Deprecated: It serves package vm alone.
func New(limit int64, statics int, mutable bool) (*Heap, error) {
	h := &Heap{}
	if err := h.Reset(limit, statics, mutable); err != nil {
		return nil, err
	}
	return h, nil
}

// Reset makes h as [New] would, and uses its memory again unless that is very much.
func (h *Heap) Reset(limit int64, statics int, mutable bool) (err error) {
	if h.capacity > 0 {
		h.retire()
	}
	h.pile.empty()
	h.marks.empty()
	*h = Heap{
		starter: h.starter, idle: h.idle, pile: h.pile, marks: h.marks, sticky: h.sticky[:0], spare: h.spare,
		limit: limit, statics: Word(max(statics, 2)), mutableStatics: mutable,
	}
	h.size = min(h.smallestNursery(), starterNursery)
	if words := int(h.statics + h.size + 2*Slack); len(h.starter) >= words {
		clear(h.starter[:h.statics])
	} else {
		raw.Unmap(h.starter)
		if h.starter, err = raw.Map[Word](words); err != nil {
			return ErrFull
		}
	}
	h.arena, h.Mem, h.Old = h.starter, Memory{raw.Start(h.starter)}, h.statics+h.size+2*Slack
	h.aged, h.old = span{h.statics, h.statics}, span{h.Old, h.Old}
	h.resetNursery(0)
	return nil
}

// Close gives the heap's memory back to the system.
func (h *Heap) Close() {
	if h.capacity > 0 {
		raw.Unmap(h.arena)
	}
	raw.Unmap(h.starter)
	raw.Unmap(h.idle)
	h.pile.release(0)
	h.marks.release(0)
	*h = Heap{}
}

// Cell allocates a cell. The caller has made room.
func (h *Heap) Cell(first, second Word) Word {
	ref := h.Next
	*h.Mem.At(ref, 0), *h.Mem.At(ref, 1) = first, second
	h.Next += 2
	return ref
}

// Set overwrites a cell. The caller has made room for one more.
func (h *Heap) Set(ref, first, second Word) {
	*h.Mem.At(ref, 0), *h.Mem.At(ref, 1) = first, second
	h.Next = h.Remember(h.Mem, h.Next, ref+1)
}

// Remember is the write barrier: it follows a store to the word slot. It may
// allocate a cell at next, and returns the new next.
func (h *Heap) Remember(mem Memory, next, slot Word) Word {
	if slot >= h.Old {
		*mem.At(next, 0), *mem.At(next, 1) = slot, h.Remembered
		h.Remembered = next
		next += 2
	}
	return next
}

// Charge tells the heap how many bytes of its limit are taken outside it, and
// reports ErrFull if too few are left. It never collects.
func (h *Heap) Charge(bytes int64) error {
	h.outside, h.peak = bytes, max(h.peak, h.inUse())
	if h.footprint(1) > h.limit {
		return ErrFull
	}
	return nil
}

// Stats returns the bytes allocated so far, the most in use at once, and the
// number of collections.
func (h *Heap) Stats() (allocated, peak, collections uint64) {
	return h.allocated + 4*uint64(h.Next-h.nursery()), max(h.peak, h.inUse()), h.collections
}

func (h *Heap) nursery() Word { return h.statics + h.capacity }

// Live returns the bytes that the last major collection found to be in use.
func (h *Heap) Live() int64 { return 4 * int64(h.live) }

func (h *Heap) inUse() uint64 {
	return 4 * (uint64(h.Next-h.nursery()+h.aged.len()+h.old.len()) + uint64(h.pile.top+h.marks.top))
}
