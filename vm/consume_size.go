package vm

import (
	"math/big"

	"lkvm/heap"
	"lkvm/internal/stack"
)

// smallSize is the least size that is not its own number.
const smallSize = 1 << 20

// A sizeConsumer counts the nodes of a term, exactly, however much of it is repeated.
// Its position is its count, in which a repeat of smallSize nodes or more is one node.
type sizeConsumer struct {
	count  uint64
	extras []extra    // the rest of those repeats, in order
	sizes  []*big.Int // for the numbers from smallSize on
	words  int64      // of sizes and extras
}

// An extra is a number of nodes that were not counted at a position.
type extra struct {
	position uint64
	nodes    *big.Int
}

var one = big.NewInt(1)

func (c *sizeConsumer) application()          { c.count++ }
func (c *sizeConsumer) abstraction(string)    { c.count++ }
func (c *sizeConsumer) variable(uint32) error { c.count++; return nil }
func (c *sizeConsumer) free(string)           { c.count++ }
func (c *sizeConsumer) argument(uint32)       {}
func (c *sizeConsumer) position() uint64      { return c.count }

func (c *sizeConsumer) repeat(number uint32) error {
	if number < smallSize {
		c.count += uint64(number)
		return nil
	}
	nodes := new(big.Int).Sub(c.sizes[number-smallSize], one)
	c.extras, c.words = append(c.extras, extra{c.count, nodes}), c.words+int64(len(nodes.Bits()))
	c.count++
	return nil
}

func (c *sizeConsumer) finish(start uint64) (uint32, error) {
	if last := len(c.extras) - 1; c.count-start < smallSize && (last < 0 || c.extras[last].position < start) {
		return uint32(c.count - start), nil
	}
	if len(c.sizes) == maxNumber-smallSize {
		return 0, heap.ErrFull
	}
	size := c.sizeFrom(start)
	c.sizes, c.words = append(c.sizes, size), c.words+int64(len(size.Bits()))
	return uint32(smallSize + len(c.sizes) - 1), nil
}

// sizeFrom returns the nodes from a position on, and makes one extra of those among them.
func (c *sizeConsumer) sizeFrom(start uint64) *big.Int {
	sum := new(big.Int)
	for len(c.extras) > 0 && c.extras[len(c.extras)-1].position >= start {
		nodes := stack.Pop(&c.extras).nodes
		sum, c.words = sum.Add(sum, nodes), c.words-int64(len(nodes.Bits()))
	}
	if sum.Sign() > 0 {
		c.extras, c.words = append(c.extras, extra{start, sum}), c.words+int64(len(sum.Bits()))
	}
	size := new(big.Int).SetUint64(c.count - start)
	return size.Add(size, sum)
}

func (c *sizeConsumer) bytes() int64 { return 8*c.words + 64*int64(len(c.sizes)+len(c.extras)) }

func (c *sizeConsumer) end(r *Result) { r.Size = c.sizeFrom(0) }
