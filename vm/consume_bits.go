package vm

import (
	"cmp"
	"slices"

	"lkvm/heap"
)

// A bitsConsumer counts the bits of a term in binary lambda calculus.
//
// A repeated subterm takes as many bits as before if it is closed, or stands
// under as many binders as before. Otherwise its indices change, by an amount
// that only the whole term could tell, and the consumer gives no count.
type bitsConsumer struct {
	sizeConsumer // counts bits in place of nodes
	isUnknown    bool
	firstFree    string

	binders []uint64 // by level: the position of each abstraction around the next node
	// lowest has the variables that no later one of the same or a lower level
	// follows. So its first from a position on has the lowest level from there on.
	lowest []occurrence

	// The number of a closed subterm is twice that of its size. That of an open
	// one is twice its index here, plus one.
	open    []openSubterm
	indices map[openSubterm]uint32
}

type occurrence struct {
	position uint64
	level    uint32
}

// An openSubterm has the number of its size, the binders around it, and the lowest level that it uses.
type openSubterm struct{ size, depth, lowest uint32 }

func (c *bitsConsumer) application() { c.count += 2 }

func (c *bitsConsumer) abstraction(string) {
	c.binders = append(c.binders, c.count)
	c.count += 2
}

func (c *bitsConsumer) argument(depth uint32) { c.binders = c.binders[:depth] }

func (c *bitsConsumer) variable(level uint32) error {
	c.use(level)
	c.count += uint64(len(c.binders)) - uint64(level) + 1
	return nil
}

func (c *bitsConsumer) use(level uint32) {
	for len(c.lowest) > 0 && c.lowest[len(c.lowest)-1].level >= level {
		c.lowest = c.lowest[:len(c.lowest)-1]
	}
	c.lowest = append(c.lowest, occurrence{c.count, level})
}

func (c *bitsConsumer) free(name string) {
	c.isUnknown, c.firstFree = true, cmp.Or(c.firstFree, name)
	c.count++
}

func (c *bitsConsumer) repeat(number uint32) error {
	if number%2 == 0 {
		return c.sizeConsumer.repeat(number / 2)
	}
	s := c.open[number/2]
	c.isUnknown = c.isUnknown || int(s.depth) != len(c.binders)
	c.use(s.lowest)
	return c.sizeConsumer.repeat(s.size)
}

func (c *bitsConsumer) finish(start uint64) (uint32, error) {
	size, err := c.sizeConsumer.finish(start)
	depth, _ := slices.BinarySearch(c.binders, start)
	first, _ := slices.BinarySearchFunc(c.lowest, start, func(o occurrence, start uint64) int { return cmp.Compare(o.position, start) })
	if err != nil || c.isUnknown || first == len(c.lowest) || int(c.lowest[first].level) >= depth {
		return 2 * size, err
	}
	s := openSubterm{size, uint32(depth), c.lowest[first].level}
	if _, known := c.indices[s]; !known {
		if len(c.open) == maxNumber/2 {
			return 0, heap.ErrFull
		} else if c.indices == nil {
			c.indices = map[openSubterm]uint32{}
		}
		c.indices[s], c.open = uint32(len(c.open)), append(c.open, s)
	}
	return 2*c.indices[s] + 1, nil
}

func (c *bitsConsumer) bytes() int64 {
	return c.sizeConsumer.bytes() + 8*int64(cap(c.binders)) + 16*int64(cap(c.lowest)) + 48*int64(len(c.open))
}

func (c *bitsConsumer) end(r *Result) (err error) {
	if r.Free = c.firstFree; !c.isUnknown {
		r.Bits, err = c.total()
	}
	return err
}
