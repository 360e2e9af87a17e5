package heap

import "lkvm/internal/raw"

// Sizes are in words.
const (
	starterNursery = 1 << 14
	minNursery     = 1 << 17 // fits a core's own cache
	maxNursery     = 1 << 22
	// The nursery doubles once collections have kept handling more than one word
	// in growAbove, and halves when one handles fewer than one in shrinkBelow.
	growAbove   = 24
	shrinkBelow = 96
	// The nursery does not grow past this multiple of the live data. Some objects, such as those
	// of a growing list, survive however large it is, and would make it grow to its limit for nothing.
	nurseryPerLive = 24
	largeWords     = 32 // of an array that is costly to move
	// The old space may reach oldGrowth times its live data, or mostGrowth times
	// while that piles up.
	oldGrowth, mostGrowth = 3, 6
	// Survivors stay young while there is less than one word of them in fewSurvivors.
	fewSurvivors = 128
)

// Collect frees what cannot be reached from the roots, the pile and the
// statics, and updates them. Afterwards need words fit before End.
func (h *Heap) Collect(need int, roots ...[]Word) error {
	if int64(need) > min(h.limit/8, maxWords/8) {
		return ErrFull
	}
	h.allocated, h.peak, _ = h.Stats()
	h.collections++
	h.size = max(h.size, h.smallestNursery())
	size := max(h.size, Word(need))
	tight := h.footprint(2) > h.limit
	major := tight || size+2*Slack > h.capacity || h.isMajorDue() || h.moreStatics > 0 ||
		raw.Checked && h.collections%8 == 0

	if !major {
		most := h.aged.len() + h.Next - h.nursery()
		if err := h.committed.grow(most, h.old.end+most); err != nil {
			return err
		}
		scanned := h.rootWords(roots)
		copied, large := h.collectYoung(roots)
		h.minorCost = copied
		h.resize(copied, large, scanned)
	} else if err := h.collectAll(size, roots); err != nil {
		// The system may allow an arena with a nursery no larger than this one's.
		if h.capacity == 0 || Word(need)+2*Slack > h.capacity {
			return err
		}
		h.size = min(h.size, h.capacity-2*Slack)
		if err := h.collectAll(h.size, roots); err != nil {
			return err
		}
	}
	h.unsettled = h.aged.len() + Word(min((h.pile.top-h.pile.clean+h.marks.top-h.marks.clean)/4, maxNursery))
	h.resetNursery(Word(need))
	if err := h.committed.grow(h.End+2*Slack-h.nursery(), 0); err != nil {
		h.End = h.Next
		return err
	}
	if raw.Checked {
		h.check(roots)
	}
	// Without some headroom, a run at its limit would do nothing but collect.
	if tight && h.footprint(2) > h.limit-h.limit/16 {
		return ErrFull
	}
	return nil
}

// CollectAll is Collect, but it also frees old objects, whether or not that is due.
func (h *Heap) CollectAll(need int, roots ...[]Word) error {
	h.oldLimit = 0
	return h.Collect(need, roots...)
}

// isMajorDue reports whether the next collection had better be of the whole heap.
func (h *Heap) isMajorDue() bool {
	if h.oldLimit > 0 && h.isPilingUp() {
		// A major collection would copy much and free little, so the old space may grow further.
		room := Word(len(h.arena)) - h.old.start - h.capacity
		return int64(h.old.len()) > min(int64(h.oldLimit)*mostGrowth/oldGrowth, int64(room))
	}
	// A minor collection can copy more than all that is live: it keeps the rest of
	// a stream for an old cell that is dead. The estimate fades, so that one is tried again.
	h.minorCost -= h.minorCost / 32
	isCheaper := !headers && !h.isAccumulating && int(h.minorCost) > int(h.live)+h.pile.top+h.marks.top && h.old.len() > h.live/2
	return isCheaper || h.old.len() > h.oldLimit
}

// isPilingUp reports whether much of the nursery survives, and goes on to live long.
func (h *Heap) isPilingUp() bool { return h.isAccumulating && h.minorCost > h.size/4 }

// keepsSurvivorsYoung reports whether a minor collection promotes nothing. An
// old thunk that is then evaluated keeps all that comes of it until the next
// major collection, even when it is dead itself, so a walk over a large lazy
// structure would copy the whole of it.
func (h *Heap) keepsSurvivorsYoung() bool {
	return h.unsettled < h.size/fewSurvivors && h.aged.len()+h.Next-h.nursery() <= h.capacity
}

// footprint returns the bytes that count against the limit. A major collection
// needs two copies of the old space, and beside the nursery lie two survivor
// spaces and what it adds to the new copy.
func (h *Heap) footprint(oldCopies int64) int64 {
	objects := int64(h.old.len()) + int64(h.aged.len())
	return h.outside + 4*(4*int64(h.size)+oldCopies*objects+int64(h.pile.top+h.marks.top))
}

func (h *Heap) smallestNursery() Word { return Word(min(minNursery, h.limit/128)) }

func (h *Heap) largestNursery() Word { return Word(min(maxNursery, h.limit/128)) }

// rootWords returns the words that every collection scans, the pile apart.
func (h *Heap) rootWords(roots [][]Word) (n Word) {
	for _, words := range roots {
		n += Word(len(words))
	}
	if h.mutableStatics {
		n += h.statics
	}
	return n
}

// resize fits the nursery to the words that the last collection copied, those
// of them that were in large objects, and the roots that it scanned.
func (h *Heap) resize(copied, large, scanned Word) {
	switch handled := copied + scanned/4; {
	case headers && large > h.size/4*3:
		// Moving live arrays would only repeat the cost of @l, several times over.
		h.size = max(h.size, Word(min(maxWords/16, h.limit/32)))
	case h.isPilingUp():
		// A larger nursery would save no copying, and would miss the cache.
		h.size, h.crowding = max(h.size/2, h.smallestNursery()), 0
	case handled > h.size/growAbove && int64(h.size) < nurseryPerLive*(int64(h.live)+int64(scanned)+int64(h.pile.top)):
		// Fresh pages and cache misses cost more than a short run would save, so
		// the nursery waits until collections have handled as many words as it has.
		if h.crowding += handled; h.crowding > h.size {
			h.size, h.crowding = max(h.size, min(2*h.size, h.largestNursery())), 0
		}
	case handled < h.size/shrinkBelow:
		h.size, h.crowding = max(h.size/2, h.smallestNursery()), 0
	}
}

func (h *Heap) resetNursery(need Word) {
	size := h.size
	if h.capacity > 0 {
		size = min(size, h.capacity-2*Slack)
	}
	if raw.Checked {
		// Collect at every chance, and ease off only so that long runs still end.
		const eager = 500
		size = Word(min(uint64(size), 4*(max(h.collections, eager)-eager)))
	}
	h.Next, h.Remembered = h.nursery(), 0
	h.End = h.Next + max(size, need)
}
