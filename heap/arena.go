package heap

import "lkvm/internal/raw"

const (
	// smallOld is the most old words that a major collection moves within their
	// arena. More go to a new one, so that the system gets their old place back.
	smallOld = 1 << 20
	// maxIdle is the most words of an arena that Reset keeps.
	maxIdle = 1 << 26
	// commitStep is how far a commit goes beyond what is needed, so that there are few.
	commitStep = 1 << 16 >> (16 * raw.CheckedBit)
)

// spaceFor returns a place in this arena for so many old words, beside the
// present ones. It finds none unless the nursery can have size words.
func (h *Heap) spaceFor(size, words Word) (start Word, ok bool) {
	if size+2*Slack > h.capacity || words > smallOld {
		return 0, false
	}
	if start = h.Old; start+words > h.old.start {
		start = h.old.end
	}
	// A minor collection may then promote a whole survivor space.
	return start, int64(start)+oldGrowth*int64(words)+2*int64(h.capacity) <= int64(len(h.arena))
}

// layOut takes a new arena, with space for the old objects to grow well past live words.
func (h *Heap) layOut(size, live Word) error {
	// Pages that are never touched cost nothing, so the nursery gets space to
	// grow at once, unless the system is short of addresses.
	if h.take(max(size, h.largestNursery()), live, (oldGrowth+1)*smallOld) || h.take(size, live, 0) {
		return nil
	}
	return ErrFull
}

func (h *Heap) take(size, live Word, extra int64) bool {
	capacity := int64(size) + 2*Slack
	old := int64(h.statics) + 3*capacity
	least := old + int64(live) + 2*capacity
	if least > maxWords {
		return false
	}
	words := int(min(least+min((mostGrowth-1)*int64(live)+extra, h.limit/8), maxWords))
	arena := h.idle
	if cap(arena) >= words {
		arena, h.idle = arena[:words], nil
	} else {
		var err error
		if arena, err = raw.Reserve[Word](words); err != nil {
			return false
		}
		raw.WillFill(arena[h.statics+Word(capacity):][:capacity])
		raw.WillFill(arena[old+min(smallOld/4, capacity):])
	}
	ready := committed{arena: arena, statics: h.statics, capacity: Word(capacity), old: Word(old)}
	if raw.Commit(arena, 0, int(h.statics)) != nil || ready.grow(h.Next-h.nursery(), Word(old)+live) != nil {
		raw.Unmap(arena)
		return false
	}
	h.arena, h.Mem, h.committed = arena, Memory{raw.Start(arena)}, ready
	h.capacity, h.Old, h.old = Word(capacity), Word(old), span{Word(old), Word(old)}
	return true
}

// committed says which words of a reserved arena may be touched.
type committed struct {
	arena             []Word
	statics, capacity Word
	young             Word // so many at the start of the nursery, and of each survivor space
	old               Word // and those of the old space up to this one
}

// grow commits at least so many young words, and the old space up to the word old.
func (c *committed) grow(young, old Word) error {
	if min(young, c.capacity) > c.young {
		young = min(young+commitStep, c.capacity)
		for space := range Word(3) {
			if start := c.statics + space*c.capacity; raw.Commit(c.arena, int(start+c.young), int(start+young)) != nil {
				return ErrFull
			}
		}
		c.young = young
	}
	if old > c.old {
		if old = min(old+commitStep, Word(len(c.arena))); raw.Commit(c.arena, int(c.old), int(old)) != nil {
			return ErrFull
		}
		c.old = old
	}
	return nil
}

// retire keeps the arena for the next run, or gives it back.
func (h *Heap) retire() {
	if cap(h.arena) > maxIdle || cap(h.arena) <= cap(h.idle) {
		raw.Unmap(h.arena)
		return
	}
	raw.Unmap(h.idle)
	h.idle = h.arena
}
