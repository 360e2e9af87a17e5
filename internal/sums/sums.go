// Package sums adds up the sizes of shared terms. Such a size may have as many
// digits as the term has distinct nodes, so the sizes of all its parts together
// could take quadratic memory. A List therefore only records the additions, and
// makes them at the end.
package sums

import (
	"context"
	"math/big"
	"math/bits"

	"lkvm/internal/stack"
)

// A Sum is a number in its List. Sum 0 is zero.
type Sum uint32

// A List holds numbers, each of which is two earlier ones and a word. The zero value is empty.
type List struct {
	// The addition of Sum n is number n-1. Each page but the last is full, so a list
	// that grows leaves no copies of itself behind.
	pages  [][]addition
	length Sum
}

const pageLength = 1 << 12

type addition struct {
	left, right Sum
	word        uint64
}

// Add returns left + right + word.
func (l *List) Add(left, right Sum, word uint64) Sum {
	if l.length%pageLength == 0 {
		l.pages = append(l.pages, make([]addition, 0, min(l.length, pageLength)))
	}
	last := &l.pages[len(l.pages)-1]
	*last = append(*last, addition{left, right, word})
	l.length++
	return l.length
}

// at returns addition number i, from 0.
func (l *List) at(i Sum) addition { return l.pages[i/pageLength][i%pageLength] }

// Bytes returns the memory of l, and of the tables that [List.Value] needs for it.
func (l *List) Bytes() int64 { return 32 * int64(l.length) }

// Estimate returns s if it is below 2⁶⁴, and otherwise a number that is less by
// at most a billionth. It takes linear time.
func (l *List) Estimate(s Sum) *big.Int {
	type float struct {
		mantissa uint64
		exponent uint32
	}
	add := func(a, b float) float {
		exponent := max(a.exponent, b.exponent)
		sum, carry := bits.Add64(a.mantissa>>(exponent-a.exponent), b.mantissa>>(exponent-b.exponent), 0)
		return float{sum>>carry | carry<<63, exponent + uint32(carry)}
	}
	values := make([]float, s+1)
	for i := range s {
		a := l.at(i)
		values[i+1] = add(add(values[a.left], values[a.right]), float{a.word, 0})
	}
	estimate := new(big.Int).SetUint64(values[s].mantissa)
	return estimate.Lsh(estimate, uint(values[s].exponent))
}

// Value returns s exactly, or ctx's error once ctx is done. It takes linear
// memory, and time in proportion to the additions times the digits of s.
//
// A number is kept only until its last use. If many are needed at once, each
// round works out the next few words of all of them, and keeps their carries.
func (l *List) Value(ctx context.Context, s Sum) (*big.Int, error) {
	const tableWords, pollEvery = 1 << 21, 1 << 8
	slots, count := l.assignSlots(s)
	values, width := make([]big.Int, count), max(tableWords/count, 2)
	carries := make([]uint64, s)
	for i := range s {
		carries[i] = l.at(i).word
	}
	var words []big.Word
	var small big.Int
	for more := true; more; {
		more = false
		for i := range s {
			if i%pollEvery == pollEvery-1 && ctx.Err() != nil {
				return nil, ctx.Err()
			}
			a, z := l.at(i), &values[slots[i+1]]
			z.Add(&values[slots[a.left]], &values[slots[a.right]]).Add(z, small.SetUint64(carries[i]))
			if carries[i] = 0; len(z.Bits()) > width {
				carries[i], more = uint64(z.Bits()[width]), true
				z.SetBits(z.Bits()[:width])
			}
		}
		done := len(words)
		if words = append(words, values[slots[s]].Bits()...); more {
			words = append(words, make([]big.Word, done+width-len(words))...)
		}
	}
	return new(big.Int).SetBits(words), nil
}

// assignSlots gives each Sum up to last a place in a table, which it has to itself until
// its last use. Slot 0 is that of zero. It also returns the size of the table.
func (l *List) assignSlots(last Sum) (slots []uint32, count int) {
	slots, count = make([]uint32, last+1), 1
	var free []uint32
	need := func(s Sum) {
		if s != 0 && slots[s] == 0 {
			if len(free) == 0 {
				free, count = append(free, uint32(count)), count+1
			}
			slots[s] = stack.Pop(&free)
		}
	}
	for s := last; s > 0; s-- {
		need(s)
		free = append(free, slots[s])
		a := l.at(s - 1)
		need(a.left)
		need(a.right)
	}
	return slots, count
}
