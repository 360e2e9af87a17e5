package vm

import (
	"context"
	"math/big"

	"lkvm/heap"
	"lkvm/internal/stack"
	"lkvm/internal/sums"
)

// smallSize is the least size that is not its own number. The number of a larger
// size is smallSize plus the Sum that is one less than the size.
const smallSize = 1 << 20

// A sizeConsumer counts the nodes of a term, exactly, however much of it is repeated.
// Its position is its count, in which a repeat of smallSize nodes or more is one node.
type sizeConsumer struct {
	ctx     context.Context
	isRough bool
	count   uint64
	extras  []extra // the rest of those repeats, in order
	large   sums.List
}

// An extra is a number of nodes that were not counted at a position.
type extra struct {
	position uint64
	nodes    sums.Sum
}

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
	c.extras = append(c.extras, extra{c.count, sums.Sum(number - smallSize)})
	c.count++
	return nil
}

func (c *sizeConsumer) finish(start uint64) (uint32, error) {
	if last := len(c.extras) - 1; c.count-start < smallSize && (last < 0 || c.extras[last].position < start) {
		return uint32(c.count - start), nil
	}
	number := smallSize + uint32(c.large.Add(c.extraFrom(start), 0, c.count-start-1))
	if number > maxNumber/2 { // a bitsConsumer needs one bit for itself
		return 0, heap.ErrFull
	}
	return number, nil
}

// extraFrom makes one extra of those from a position on, and returns its nodes.
func (c *sizeConsumer) extraFrom(start uint64) (nodes sums.Sum) {
	for len(c.extras) > 0 && c.extras[len(c.extras)-1].position >= start {
		if more := stack.Pop(&c.extras).nodes; nodes == 0 {
			nodes = more
		} else {
			nodes = c.large.Add(nodes, more, 0)
		}
	}
	if nodes != 0 {
		c.extras = append(c.extras, extra{start, nodes})
	}
	return nodes
}

func (c *sizeConsumer) bytes() int64 { return c.large.Bytes() + 16*int64(cap(c.extras)) }

// total returns the count with all its extras. For a huge term that takes a while, so the context can stop it.
func (c *sizeConsumer) total() (*big.Int, error) {
	if len(c.extras) == 0 {
		return new(big.Int).SetUint64(c.count), nil
	}
	sum := c.large.Add(c.extraFrom(0), 0, c.count)
	if c.isRough {
		return c.large.Estimate(sum), nil
	}
	total, err := c.large.Value(c.ctx, sum)
	if err != nil {
		return nil, stopped(c.ctx)
	}
	return total, nil
}

func (c *sizeConsumer) end(r *Result) (err error) {
	r.Size, err = c.total()
	return err
}
