package heap

import (
	"iter"

	"lkvm/internal/raw"
)

const slabWords = 1 << 20

// A pile is a stack of words of any height. Words that lie on it for long come
// to refer to old objects, so a minor collection scans only the top, and a deep
// stack costs it nothing.
type pile struct {
	slabs []*[slabWords]Word
	top   int
	clean int // no word below it refers to a young object
}

// Push puts words on the pile, a stack that the collector takes as roots. It
// never collects.
func (h *Heap) Push(words ...Word) error {
	for p := &h.pile; len(words) > 0; {
		if err := p.grow(); err != nil {
			return err
		}
		n := copy(p.slabs[p.top/slabWords][p.top%slabWords:], words)
		p.top, words = p.top+n, words[n:]
	}
	return h.Charge(h.outside)
}

// Pop takes the top word off the pile.
func (h *Heap) Pop() Word { return h.pile.pop() }

// PopInto takes the top len(words) words off the pile, in the order of their Push.
func (h *Heap) PopInto(words []Word) {
	h.peak = max(h.peak, h.inUse())
	p := &h.pile
	for part := range p.from(p.top - len(words)) {
		p.top -= len(part)
		words = words[copy(words, part):]
	}
	p.clean = min(p.clean, p.top)
}

// PushPair puts a word on the pile, and a cell that is no Indirect on a weak
// pile, which does not keep it alive. Only Charge holds them against the limit.
func (h *Heap) PushPair(word, weak Word) error {
	if err := h.pile.push(word); err != nil {
		return err
	}
	return h.weak.push(weak)
}

// PopPair undoes PushPair. If the cell has died meanwhile, weak is 0.
func (h *Heap) PopPair() (word, weak Word) { return h.pile.pop(), h.weak.pop() }

func (p *pile) at(i int) *Word { return &p.slabs[uint(i)/slabWords][uint(i)%slabWords] }

func (p *pile) push(w Word) error {
	if p.top == len(p.slabs)*slabWords {
		if err := p.grow(); err != nil {
			return err
		}
	}
	*p.at(p.top) = w
	p.top++
	return nil
}

func (p *pile) pop() Word {
	p.top--
	p.clean = min(p.clean, p.top)
	return *p.at(p.top)
}

// grow makes room for a word.
func (p *pile) grow() error {
	if p.top < len(p.slabs)*slabWords {
		return nil
	}
	slab, err := raw.Map[Word](slabWords, 0, p.top > 0)
	if err != nil {
		return ErrFull
	}
	p.slabs = append(p.slabs, (*[slabWords]Word)(slab))
	return nil
}

// settle raises the clean mark to the first word that refers to a survivor.
func (p *pile) settle(survivors span) {
	for words := range p.from(p.clean) {
		for i, w := range words {
			if w-survivors.start < survivors.len() {
				p.clean += i
				return
			}
		}
		p.clean += len(words)
	}
}

// from yields the words from the given height up, a slab at a time.
func (p *pile) from(height int) iter.Seq[[]Word] {
	top := p.top
	return func(yield func([]Word) bool) {
		for height < top {
			words := p.slabs[height/slabWords][height%slabWords:]
			words = words[:min(len(words), top-height)]
			if !yield(words) {
				return
			}
			height += len(words)
		}
	}
}

func (p *pile) release() {
	for _, slab := range p.slabs {
		raw.Unmap(slab[:])
	}
}
