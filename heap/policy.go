package heap

import "lkvm/internal/raw"

// Sizes are in words.
const (
	minNursery = 1 << 17 // fits a core's own cache
	maxNursery = 1 << 22
	// The nursery doubles while a collection handles more than one word in
	// growAbove, and halves while it handles fewer than one in shrinkBelow.
	growAbove   = 24
	shrinkBelow = 96
	largeWords  = 32 // of an array that is costly to move
	oldGrowth   = 3  // the old space may reach this multiple of its live data
)

// Collect frees what cannot be reached from the roots, the pile and the
// statics, and updates them. Afterwards need words fit before End.
func (h *Heap) Collect(need int, roots ...[]Word) error {
	if int64(need) > min(h.limit/8, maxWords/8) {
		return ErrFull
	}
	h.allocated, h.peak, _ = h.Stats()
	h.collections++
	size := max(h.size, Word(need))
	tight := h.footprint(2) > h.limit
	major := tight || size+2*Slack > h.capacity || h.oldTop > h.oldLimit ||
		raw.Checked && h.collections%8 == 0

	if major {
		err := h.collectAll(size, roots)
		if fits := h.capacity - 2*Slack; err != nil && Word(need) <= fits { // the system may allow less
			h.size = min(h.size, fits)
			err = h.collectAll(fits, roots)
		}
		if err != nil {
			return err
		}
		// Without some headroom, a run at its limit would do nothing but collect.
		if tight && h.footprint(2) > h.limit-h.limit/16 {
			return ErrFull
		}
	} else {
		copied, large := h.collectYoung(roots)
		h.resize(copied+h.rootWords(roots)/4, large)
	}
	h.pile.settle(h.aged)
	h.weak.settle(h.aged)
	h.resetNursery(Word(need))
	if raw.Checked {
		h.check(roots)
	}
	return nil
}

// footprint returns the bytes that count against the limit. A major collection
// needs two copies of the old space, and beside the nursery lie two survivor
// spaces and what it adds to the new copy.
func (h *Heap) footprint(oldCopies int64) int64 {
	objects := int64(h.oldTop-h.Old) + int64(h.aged.len())
	return h.outside + 4*(4*int64(h.size)+oldCopies*objects+int64(h.pile.top+h.weak.top))
}

func (h *Heap) smallestNursery() Word { return Word(min(minNursery, h.limit/128)) }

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

// resize fits the nursery to the words that the last collection handled, and
// those of them that were in large objects.
func (h *Heap) resize(handled, large Word) {
	switch {
	case headers && large > h.size/4*3:
		// Moving live arrays would only repeat the cost of @l, several times over.
		h.size = max(h.size, Word(min(maxWords/16, h.limit/32)))
	case handled > h.size/growAbove:
		h.size = max(h.size, Word(min(2*int64(h.size), maxNursery, h.limit/128)))
	case handled < h.size/shrinkBelow:
		h.size = max(h.size/2, h.smallestNursery())
	}
}

func (h *Heap) resetNursery(need Word) {
	size := min(h.size, h.capacity-2*Slack)
	if raw.Checked {
		// Collect at every chance, and ease off only so that long runs still end.
		const eager = 500
		size = Word(min(uint64(size), 4*(max(h.collections, eager)-eager)))
	}
	h.Next, h.Remembered = h.nursery(), 0
	h.End = h.Next + max(size, need)
}
