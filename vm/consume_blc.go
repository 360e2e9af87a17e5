package vm

import (
	"bytes"
	"cmp"
	"math/big"
	"sort"

	"lkvm/heap"
	"lkvm/internal/stack"
)

// A blcConsumer writes a term in binary lambda calculus, as characters. A
// finished subterm's number is its offset there, and a repeat is copied from it.
type blcConsumer struct {
	result    *Result
	text      []byte
	limit     int // of its length
	depth     uint32
	isOpen    bool // it has met a free variable, and writes no more
	firstFree string
	repeats   bool // whether there may be any
	depths    []depthChange
	inner     []uint32 // for repeat
}

// longestBLC returns the most characters of Result.BLC. The text is copied as it grows, and once more at its end.
func (m *machine) longestBLC() int { return int(min(m.memoryLimit()/4, maxNumber)) }

// A depthChange says how many binders enclose the text from an offset on.
type depthChange struct{ offset, depth uint32 }

func (c *blcConsumer) write(first, second byte) {
	if !c.isOpen {
		c.text = append(c.text, first, second)
	}
}

func (c *blcConsumer) application() { c.write('0', '1') }

func (c *blcConsumer) abstraction(string) {
	c.write('0', '0')
	c.argument(c.depth + 1)
}

func (c *blcConsumer) argument(depth uint32) {
	if c.repeats && depth != c.depth && !c.isOpen {
		c.depths = append(c.depths, depthChange{uint32(len(c.text)), depth})
	}
	c.depth = depth
}

func (c *blcConsumer) variable(level uint32) error { return c.writeIndex(int(c.depth - level)) }

// writeIndex writes a de Bruijn index, counted from 1.
func (c *blcConsumer) writeIndex(index int) error {
	if c.isOpen {
		return nil
	}
	if len(c.text)+index >= c.limit {
		c.result.Bits = big.NewInt(int64(len(c.text) + index))
		return heap.ErrFull
	}
	for range index - 1 {
		c.text = append(c.text, '1')
	}
	c.write('1', '0')
	return nil
}

func (c *blcConsumer) free(name string) {
	c.isOpen, c.firstFree, c.text = true, cmp.Or(c.firstFree, name), nil
}

// repeat copies a subterm, and shifts the indices that reach outside it.
func (c *blcConsumer) repeat(offset uint32) error {
	if c.isOpen {
		return nil
	}
	shift := int(c.depth)
	if i := sort.Search(len(c.depths), func(i int) bool { return c.depths[i].offset > offset }); i > 0 {
		shift -= int(c.depths[i-1].depth)
	}
	// inner has, for each part that is still to come, the binders around it within the subterm.
	c.inner = append(c.inner[:0], 0)
	for at := int(offset); len(c.inner) > 0; {
		top := len(c.inner) - 1
		if c.text[at] == '0' {
			if c.write('0', c.text[at+1]); c.text[at+1] == '0' {
				c.inner[top]++
			} else {
				c.inner = append(c.inner, c.inner[top])
			}
			at += 2
			continue
		}
		index := bytes.IndexByte(c.text[at:], '0')
		if at += index + 1; index > int(stack.Pop(&c.inner)) {
			index += shift
		}
		if err := c.writeIndex(index); err != nil {
			return err
		}
	}
	return nil
}

func (c *blcConsumer) position() uint64 { return uint64(len(c.text)) }

func (c *blcConsumer) finish(start uint64) (uint32, error) { return uint32(start), nil }

func (c *blcConsumer) bytes() int64 {
	return int64(cap(c.text)) + 8*int64(cap(c.depths)) + 4*int64(cap(c.inner))
}

func (c *blcConsumer) end(r *Result) error {
	r.BLC, r.Free = string(c.text), c.firstFree
	return nil
}
