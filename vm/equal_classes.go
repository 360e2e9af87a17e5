package vm

import (
	"lkvm/heap"
	"lkvm/vm/internal/state"
)

// The classes of values that are proved equal form a union-find forest in the
// heap, so that the collector frees those that no value has. A class is a cell
// whose second word is its parent, or at a root its rank. It is a value's tag.
const classCode = state.Input // which a comparison has no other use for

// A mark costs about as much as the rest of an application does, and most are
// never met again. Comparing an application again takes no beta step, so only one
// pair of them in markEvery is marked. One that is shared is then compared
// about that many times, and not once for each path to it.
const markEvery = 16

// nextMarked returns the pair that is marked after pair number n. The hash keeps
// the choice from falling into step with the shape of a term.
func nextMarked(n uint32) uint32 {
	const golden = 0x9e3779b9
	hash := n * golden
	return n + 1 + (hash^hash>>15)*golden/(1<<32/(2*markEvery))
}

// cheap is the number of pairs within a pair that is sooner compared again than tagged.
const cheap = 16

func (c *comparison) read() (err error) {
	for i := c.skim(0); i < len(c.Log) && err == nil; i = c.skim(i + 1) {
		switch c.Log[i] {
		case state.NoteSame:
			err = c.uniteMarked()
			c.waiting--
		case state.NotePair:
			c.pairs++
			c.due, err = nextMarked(c.pairs), c.markPair(c.Log[i+1], c.Log[i+2], c.pairs)
			i += 2
		case state.NoteBodies: // they are never cheap, since they would take beta steps again
			err = c.markPair(c.Log[i+1], c.Log[i+2], c.pairs-cheap)
			i += 2
		default: // a NoteMark
			i++
		}
	}
	if err != nil {
		return err
	}
	return c.charge(0)
}

// skim reads the notes from i on that only move the counts, and returns where they end.
func (c *comparison) skim(i int) int {
	log, waiting, pairs := c.Log, c.waiting, c.pairs
	for i < len(log) {
		if note := log[i]; note == state.NotePair && pairs != c.due {
			i, pairs = i+3, pairs+1
		} else if note == state.NoteApplication {
			i, waiting = i+1, waiting+1
		} else if note == state.NoteSame && waiting >= c.unmarked {
			i, waiting = i+1, waiting-1
		} else {
			break
		}
	}
	c.waiting, c.pairs = waiting, pairs
	return i
}

// markPair marks two values. They are proved equal when the comparison is back at a leaf with as many pairs waiting.
func (c *comparison) markPair(a, b heap.Word, start uint32) error {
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
		// The log is also read just before a collection. To collect here would keep all
		// that the rest of it reaches, so the classes use the heap's slack if they can.
		if !c.fits(-heap.Slack / 2) {
			if err := c.collect(0); err != nil {
				return err
			}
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
