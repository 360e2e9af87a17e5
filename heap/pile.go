package heap

import (
	"iter"

	"lkvm/internal/raw"
)

const slabWords = 1 << 20

// The pile is a stack of roots of any height. Words that lie on it for long
// come to refer to old objects, so a minor collection scans only the top, and a
// deep stack costs it nothing.
type pile struct {
	slabs [][]Word
	top   int
	clean int // no word below it refers to a young object
}

// Push puts words on the pile, a stack that the collector takes as roots. It
// never collects.
func (h *Heap) Push(words ...Word) error {
	p := &h.pile
	for len(words) > 0 {
		if p.top == len(p.slabs)*slabWords {
			slab, err := raw.Map[Word](slabWords, p.top > 0)
			if err != nil {
				return ErrFull
			}
			p.slabs = append(p.slabs, slab)
		}
		n := copy(p.slabs[p.top/slabWords][p.top%slabWords:], words)
		p.top, words = p.top+n, words[n:]
	}
	if h.footprint(1) > h.limit {
		return ErrFull
	}
	return nil
}

// Pop takes the top word off the pile.
func (h *Heap) Pop() Word {
	h.pile.lower(h.pile.top - 1)
	return *h.pile.at(h.pile.top)
}

// PopInto takes the top len(words) words off the pile, in the order of their Push.
func (h *Heap) PopInto(words []Word) {
	h.peak = max(h.peak, h.inUse())
	height := h.pile.top - len(words)
	for part := range h.pile.from(height) {
		words = words[copy(words, part):]
	}
	h.pile.lower(height)
}

func (p *pile) at(i int) *Word { return &p.slabs[uint(i)/slabWords][uint(i)%slabWords] }

func (p *pile) lower(height int) {
	p.top, p.clean = height, min(p.clean, height)
}

// settle raises the clean mark to the first word that refers to a survivor.
func (p *pile) settle(survivors span) {
	for words := range p.from(p.clean) {
		for _, w := range words {
			if w-survivors.start < survivors.len() {
				return
			}
			p.clean++
		}
	}
}

// from yields the words from the given height up, a slab at a time.
func (p *pile) from(height int) iter.Seq[[]Word] {
	return func(yield func([]Word) bool) {
		for height < p.top {
			words := p.slabs[height/slabWords][height%slabWords:]
			words = words[:min(len(words), p.top-height)]
			if !yield(words) {
				return
			}
			height += len(words)
		}
	}
}

func (p *pile) release() {
	for _, slab := range p.slabs {
		raw.Unmap(slab)
	}
}
