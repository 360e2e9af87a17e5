package heap

import "lkvm/internal/raw"

// A copier is one run of Cheney's algorithm, with two destinations: the objects
// that stay young become survivors, and all others old.
//
// Where every object is a cell, it follows each second word at once, and the
// scan looks only at first words. So a closure, its environment and the rest of a
// chain come to lie side by side, in the order in which the machine reads them.
type copier struct {
	from, to   Memory
	condemned  span   // the references that move
	stayYoung  span   // those of them that move to the survivor space
	isEager    bool   // whether they do not if an old object refers to them. They would become old in any case.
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
	if c.isEager = !h.keepsSurvivorsYoung(); !c.isEager {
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
		if err := h.layOutStatics(max(size, h.Next-h.nursery()), most); err != nil {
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

	h.isAccumulating = h.old.len() > minNursery && h.old.len() > most/3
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
	stride := Word(2)
	if headers {
		stride = 1
	}
	for young, old := survivors, h.old.end; young < c.young || old < c.old; {
		young = c.scan(c.to, young, &c.young, stride, false)
		old = c.scan(c.to, old, &c.old, stride, true)
	}
	h.aged, h.old.end = span{survivors, c.young}, c.old
	h.sticky, h.spare = c.sticky, h.sticky
	h.pile.settle(h.aged)
	h.sweepMarks(c)
	h.watched.sweep(c, h.aged)
}

func (c *copier) scanRoots(words []Word) {
	if end := Word(len(words)); end > 0 {
		c.scan(Memory{raw.Start(words)}, 0, &end, 1, false)
	}
}

func (c *copier) scanSlot(slot Word) {
	end := slot + 1
	c.scan(c.to, slot, &end, 1, true)
}

// scan moves the objects that words refers to from i up to *end, which may grow
// meanwhile, and returns where it stopped. With old, the words are old ones.
func (c *copier) scan(words Memory, i Word, end *Word, stride Word, old bool) Word {
	from, to, low, width := c.from, c.to, c.condemned.start, c.condemned.len()
	for ; i < *end; i += stride {
		slot, place, isOld := words.At(i, 0), i, old
		// Any other word is an immediate, nil, a static, or too old to move.
		for ref := *slot; ref-low < width; {
			first, second := *from.At(ref, 0), *from.At(ref, 1)
			if first == Indirect {
				ref, *slot = second, second
				continue
			}
			moved := second
			if first != forwarded {
				if c.stayYoung.has(ref) && !(isOld && c.isEager) {
					moved = c.young
					c.young += c.copyRest(ref, moved, first)
				} else {
					moved = c.old
					c.old += c.copyRest(ref, moved, first)
				}
				*to.At(moved, 0), *to.At(moved, 1) = first, second
				*from.At(ref, 0), *from.At(ref, 1) = forwarded, moved
			}
			if *slot = moved; isOld && moved < c.oldStart {
				c.sticky = append(c.sticky, place)
			}
			if first == forwarded || headers {
				break
			}
			ref, slot, place, isOld = second, to.At(moved, 1), moved+1, moved >= c.oldStart
		}
	}
	return i
}

// copyRest copies the words of an object from its third on, given its first, and returns its size.
func (c *copier) copyRest(ref, moved, first Word) Word {
	if !headers || first < header {
		return 2
	}
	size := first - header
	for j := 2; j < int(size); j++ {
		*c.to.At(moved, j) = *c.from.At(ref, j)
	}
	if size >= largeWords {
		c.large += size
	}
	return size
}
