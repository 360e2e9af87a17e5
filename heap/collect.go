package heap

import "lkvm/internal/raw"

// A copier is one run of Cheney's algorithm, with two destinations: objects
// from the nursery become survivors, and all others old.
type copier struct {
	from, to   Memory
	condemned  span // the references that move
	nursery    span
	young, old Word   // the first free word of each destination
	oldStart   Word   // of the old space in to
	large      Word   // words moved in large objects
	sticky     []Word // old words left referring to survivors
}

// collectYoung empties the nursery and the survivor space, and returns the
// number of words that it copied, in all and in large objects.
func (h *Heap) collectYoung(roots [][]Word) (copied, large Word) {
	// The nursery lies between the survivor spaces, so it makes one range with either.
	condemned, target := span{h.statics, h.Next}, h.nursery()+h.capacity
	if h.aged.start != h.statics {
		condemned, target = span{h.nursery(), h.Old}, h.statics
	}
	c := copier{
		from: h.Mem, to: h.Mem, condemned: condemned, nursery: span{h.nursery(), h.Next},
		young: target, old: h.oldTop, oldStart: h.Old, sticky: h.spare[:0],
	}
	for _, slot := range h.sticky {
		c.scanSlot(slot)
	}
	for entry := h.Remembered; entry != 0; entry = *h.Mem.At(entry, 1) {
		c.scanSlot(*h.Mem.At(entry, 0))
	}
	promotedFrom := h.oldTop
	h.trace(&c, target, roots)
	return h.aged.len() + h.oldTop - promotedFrom, c.large
}

// collectAll moves all live objects to a fresh arena whose nursery holds size words.
func (h *Heap) collectAll(size Word, roots [][]Word) error {
	from := h.arena
	c := copier{
		from: h.Mem, condemned: span{h.statics, h.oldTop}, nursery: span{h.nursery(), h.Next},
		young: h.statics, sticky: h.spare[:0],
	}
	if err := h.layOut(size, h.oldTop-h.Old+h.aged.len()); err != nil {
		return err
	}
	copy(h.arena, from[:h.statics])
	c.to, c.old, c.oldStart = h.Mem, h.Old, h.Old
	h.pile.clean, h.weak.clean = 0, 0 // an old Indirect may stand for a young object
	h.trace(&c, h.statics, roots)
	raw.Unmap(from)

	live := int64(h.oldTop - h.Old)
	allowed := oldGrowth*live + int64(h.size) + int64(h.pile.top)/2
	h.oldLimit = Word(min(int64(h.Old)+allowed, int64(len(h.arena))-int64(h.capacity)))
	return nil
}

// trace copies all that the roots reach, taking the pile from its clean mark up.
func (h *Heap) trace(c *copier, survivors Word, roots [][]Word) {
	for _, words := range roots {
		c.scanRoots(words)
	}
	for words := range h.pile.from(h.pile.clean) {
		c.scanRoots(words)
	}
	if h.mutableStatics {
		c.scanRoots(h.arena[:h.statics])
	}
	for young, old := survivors, h.oldTop; young < c.young || old < c.old; {
		young = c.scan(c.to, young, &c.young, false)
		old = c.scan(c.to, old, &c.old, true)
	}
	for words := range h.weak.from(h.weak.clean) {
		c.sweep(words)
	}
	h.aged, h.oldTop = span{survivors, c.young}, c.old
	h.sticky, h.spare = c.sticky, h.sticky
}

func (c *copier) scanRoots(words []Word) {
	if end := Word(len(words)); end > 0 {
		c.scan(Memory{raw.Start(words)}, 0, &end, false)
	}
}

// sweep updates weak references, once all that lives has moved.
func (c *copier) sweep(refs []Word) {
	for i, ref := range refs {
		if ref-c.condemned.start >= c.condemned.len() {
			continue
		}
		if refs[i] = 0; *c.from.At(ref, 0) == forwarded {
			refs[i] = *c.from.At(ref, 1)
		}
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
			if ref-c.nursery.start < c.nursery.len() {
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
