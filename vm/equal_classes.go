package vm

import (
	"lkvm/heap"
	"lkvm/vm/internal/state"
)

// The classes of values that are proved equal form a union-find forest in the
// heap, so that the collector frees those that no value has. A class is a cell
// whose second word is its parent, or at a root its rank. It is a value's tag.
const classCode = state.Finished // which a comparison has no other use for

// A mark costs about as much as the rest of an application does, and most are
// never met again. Comparing an application again takes no beta step, so only one
// pair of them in markEvery is marked. One that is shared is then compared
// about that many times, and not once for each path to it.
const markEvery = 16

// isMarked reports whether pair number n is marked. The hash keeps the choice
// from falling into step with the shape of a term.
func isMarked(n uint32) bool {
	const golden = 0x9e3779b9
	n *= golden
	return (n^n>>15)*golden < 1<<32/markEvery
}

// cheap is the number of pairs within a pair that is sooner compared again than tagged.
const cheap = 16

func (c *comparison) read() (err error) {
	for i := 0; i < len(c.Log) && err == nil; i++ {
		switch c.Log[i] {
		case state.NoteApplication:
			c.waiting++
		case state.NoteSame:
			if c.waiting < c.unmarked {
				err = c.uniteMarked()
			}
			c.waiting--
		case state.NotePair:
			err = c.readPair(c.Log[i+1], c.Log[i+2])
			i += 2
		case state.NoteMark:
			i++
		}
	}
	if err != nil {
		return err
	}
	return c.charge(0)
}

// readPair marks two values, or one pair of applications in many. They are proved
// equal when the comparison is back at a leaf with as many pairs waiting.
func (c *comparison) readPair(a, b heap.Word) error {
	c.pairs++
	start := c.pairs
	if c.isTagged(a) || c.isTagged(b) { // as abstractions are, which would take beta steps again
		start -= cheap
	} else if !isMarked(c.pairs) {
		return nil
	}
	c.unmarked = c.waiting + 1
	return c.heap.PushMark(c.weak(a), c.weak(b), c.waiting, start)
}

// weak returns what a mark keeps of a value: itself, or its class, which may outlive it.
func (c *comparison) weak(value heap.Word) heap.Word {
	if class := c.class(value); class != 0 {
		return class
	}
	return value
}

// uniteMarked records the pairs that have just been proved equal.
func (c *comparison) uniteMarked() error {
	for c.unmarked = c.waiting; ; {
		if err := c.reserve(0); err != nil {
			return err
		}
		a, b, start, ok := c.heap.PopMark(c.waiting)
		if !ok {
			return nil
		}
		if c.pairs-start >= cheap {
			c.unite(c.classOfMarked(a), c.classOfMarked(b))
		}
	}
}

// classOfMarked returns the class for what a mark has kept, which it makes if need be.
func (c *comparison) classOfMarked(cell heap.Word) heap.Word {
	if code, _ := c.cell(cell); code == classCode {
		return c.root(cell)
	}
	if class := c.class(cell); class != 0 {
		return class
	}
	class := c.heap.Cell(classCode, state.Immediate(0))
	if c.isTagged(cell) {
		value, _ := c.untag(cell)
		c.heap.Set(*c.heap.Mem.At(cell, 1), value, class)
	} else {
		c.tag(cell, class)
		c.marked(cell)
	}
	return class
}

func (c *comparison) unite(a, b heap.Word) {
	_, rankA := c.cell(a)
	_, rankB := c.cell(b)
	switch {
	case a == b:
	case rankA < rankB:
		c.heap.Set(a, classCode, b)
	default:
		c.heap.Set(b, classCode, a)
		*c.heap.Mem.At(a, 1) = max(rankA, rankB+1)
	}
}

// class returns the class of a value, or 0 if it has not been proved equal to any.
func (c *comparison) class(value heap.Word) heap.Word {
	if !c.isTagged(value) {
		return 0
	}
	if _, class := c.untag(value); class < heap.Immediate {
		return c.root(class)
	}
	return 0
}

func (c *comparison) root(class heap.Word) heap.Word {
	for *c.heap.Mem.At(class, 1) < heap.Immediate {
		class = *c.heap.Mem.At(class, 1)
	}
	return class
}
