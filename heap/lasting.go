package heap

import (
	"slices"

	"lkvm/internal/stack"
)

// This file serves a heap whose objects outlast a run: that of a vm.Library.

// Unwind takes all off the pile, and forgets what was charged.
func (h *Heap) Unwind() {
	h.pile.empty()
	h.marks.empty()
	h.outside = 0
}

// Renew starts another run, with a limit and statistics of its own. It keeps what the statics reach.
func (h *Heap) Renew(limit int64) error {
	if size := Word(min(maxNursery, limit/128)); limit < h.limit && size < h.size {
		// What is in the nursery might not fit the spaces that the new limit allows.
		if err := h.Collect(0); err != nil {
			return err
		}
		h.size = size
		h.resetNursery(0)
	}
	h.limit, h.peak, h.collections = limit, 0, 0
	h.allocated = -(4 * uint64(h.Next-h.nursery())) // Stats adds what is in the nursery
	return nil
}

// Statics returns the number of static words.
func (h *Heap) Statics() int { return int(h.statics) }

// GrowStatics moves to an arena with so many static words. The new ones are zero.
func (h *Heap) GrowStatics(words int) error {
	h.moreStatics = Word(words) - h.statics
	return h.CollectAll(0)
}

// layOutStatics is layOut, with the statics that are wanted. They start as a copy of the present ones.
func (h *Heap) layOutStatics(size, live Word) error {
	statics, more := h.arena[:h.statics], h.moreStatics
	h.statics, h.Next = h.statics+more, h.Next+more
	if err := h.layOut(size, live); err != nil {
		h.statics, h.Next = h.statics-more, h.Next-more
		return err
	}
	clear(h.arena[copy(h.arena, statics):h.statics])
	h.moreStatics = 0
	return nil
}

// Kept returns the bytes of the objects that have passed a collection.
func (h *Heap) Kept() int64 { return 4 * int64(h.old.len()+h.aged.len()) }

// Keeps reports whether one of those objects has the word w.
func (h *Heap) Keeps(w Word) bool {
	return slices.Contains(h.arena[h.old.start:h.old.end], w) || slices.Contains(h.arena[h.aged.start:h.aged.end], w)
}

// A watchList holds cells without keeping them alive.
type watchList struct {
	cells []Word
	clean int // no cell below it is young
}

// Watch lists a cell that is no Indirect, until it dies.
func (h *Heap) Watch(cell Word) { h.watched.cells = append(h.watched.cells, cell) }

// Unwatch takes the newest cell off that list, or returns 0 if there is none.
func (h *Heap) Unwatch() Word {
	w := &h.watched
	if len(w.cells) == 0 {
		return 0
	}
	w.clean = min(w.clean, len(w.cells)-1)
	return stack.Pop(&w.cells)
}

// sweep updates the list once all that lives has moved.
func (w *watchList) sweep(c *copier, survivors span) {
	kept := w.cells[:w.clean]
	for _, cell := range w.cells[w.clean:] {
		if !c.update(&cell) {
			continue
		}
		if len(kept) == w.clean && !survivors.has(cell) {
			w.clean++
		}
		kept = append(kept, cell)
	}
	w.cells = kept
}
