package heap

import "lkvm/internal/raw"

// A copier is one run of Cheney's algorithm, with two destinations: the objects
// that stay young become survivors, and all others old.
type copier struct {
	from, to   Memory
	condemned  span   // the references that move
	stayYoung  span   // those of them that move to the survivor space
	young, old Word   // the first free word of each destination
	oldStart   Word   // of the old space in to
	large      Word   // words moved in large objects
	sticky     []Word // old words left referring to survivors
}

// freeSurvivors returns the start of the survivor space that is empty, and the
// other one with the nursery. The nursery lies between them, so it makes one range with either.
func (h *Heap) freeSurvivors() (free Word, young span) {
	if h.aged.start == h.statics {
		return h.nursery() + h.capacity, span{h.statics, h.Next}
	}
	return h.statics, span{h.nursery(), h.Old}
}

// collectYoung empties the nursery and the survivor space, and returns the
// number of words that it copied, in all and in large objects.
func (h *Heap) collectYoung(roots [][]Word) (copied, large Word) {
	target, young := h.freeSurvivors()
	c := copier{
		from: h.Mem, to: h.Mem, condemned: young, stayYoung: span{h.nursery(), h.Next},
		young: target, old: h.old.end, oldStart: h.Old, sticky: h.spare[:0],
	}
	if h.keepsSurvivorsYoung() {
		c.stayYoung = young
	}
	for _, slot := range h.sticky {
		c.scanSlot(slot)
	}
	for entry := h.Remembered; entry != 0; entry = *h.Mem.At(entry, 1) {
		c.scanSlot(*h.Mem.At(entry, 0))
	}
	promotedFrom := h.old.end
	h.copyReachable(&c, target, roots)
	return h.aged.len() + h.old.end - promotedFrom, c.large
}

// collectAll moves all live objects, to a new arena if this one has no space for
// them or for a nursery of size words.
func (h *Heap) collectAll(size Word, roots [][]Word) error {
	c := copier{
		from: h.Mem, condemned: span{h.statics, h.old.end}, stayYoung: span{h.nursery(), h.Next}, sticky: h.spare[:0],
	}
	most := h.old.len() + h.aged.len()
	if start, ok := h.spaceFor(size, most); ok && h.moreStatics == 0 {
		if err := h.committed.grow(h.Next-h.nursery(), start+most); err != nil {
			return err
		}
		c.young, _ = h.freeSurvivors()
		h.old = span{start, start}
	} else {
		from, isStarter := h.arena, h.capacity == 0
		if err := h.layOutStatics(size, most); err != nil {
			return err
		}
		if !isStarter {
			defer raw.Unmap(from)
		}
		c.young = h.statics
	}
	c.to, c.old, c.oldStart = h.Mem, h.old.start, h.Old
	h.pile.clean, h.marks.clean, h.watched.clean = 0, 0, 0 // an old Indirect may stand for a young object
	h.copyReachable(&c, c.young, roots)

	h.live = h.old.len() + h.aged.len()
	allowed := oldGrowth*int64(h.old.len()) + int64(h.size) + int64(h.pile.top+h.marks.top)/2
	h.oldLimit = Word(min(allowed, int64(len(h.arena))-int64(h.old.start+h.capacity)))
	return nil
}

// copyReachable copies all that the roots reach, taking the pile from its clean mark up.
func (h *Heap) copyReachable(c *copier, survivors Word, roots [][]Word) {
	for _, words := range roots {
		c.scanRoots(words)
	}
	for words := range h.pile.from(h.pile.clean) {
		c.scanRoots(words)
	}
	if h.mutableStatics {
		c.scanRoots(h.arena[:h.statics])
	}
	for young, old := survivors, h.old.end; young < c.young || old < c.old; {
		young = c.scan(c.to, young, &c.young, false)
		old = c.scan(c.to, old, &c.old, true)
	}
	h.aged, h.old.end = span{survivors, c.young}, c.old
	h.sticky, h.spare = c.sticky, h.sticky
	h.pile.settle(h.aged)
	h.sweepMarks(c)
	h.watched.sweep(c, h.aged)
}

func (c *copier) scanRoots(words []Word) {
	if end := Word(len(words)); end > 0 {
		c.scan(Memory{raw.Start(words)}, 0, &end, false)
	}
}

func (c *copier) scanSlot(slot Word) {
	end := slot + 1
	c.scan(c.to, slot, &end, true)
}

// scan moves the objects that words refers to from i up to *end, which may grow
// meanwhile, and returns where it stopped. With old, the words are old ones.
func (c *copier) scan(words Memory, i Word, end *Word, old bool) Word {
	from, to, low, width := c.from, c.to, c.condemned.start, c.condemned.len()
	for ; i < *end; i++ {
		ref := *words.At(i, 0)
		if ref-low >= width { // an immediate, nil, a static, or too old to move
			continue
		}
	follow:
		switch first, second := *from.At(ref, 0), *from.At(ref, 1); first {
		case forwarded:
			ref = second
		case Indirect:
			if ref = second; ref-low < width {
				goto follow
			}
		default:
			top := &c.old
			if c.stayYoung.has(ref) {
				top = &c.young
			}
			moved := *top
			*to.At(moved, 0), *to.At(moved, 1) = first, second
			*top = moved + 2
			if headers && first >= header {
				size := first - header
				for j := 2; j < int(size); j++ {
					*to.At(moved, j) = *from.At(ref, j)
				}
				*top = moved + size
				if size >= largeWords {
					c.large += size
				}
			}
			*from.At(ref, 0), *from.At(ref, 1) = forwarded, moved
			ref = moved
		}
		*words.At(i, 0) = ref
		if old && ref < c.oldStart {
			c.sticky = append(c.sticky, i)
		}
	}
	return i
}
