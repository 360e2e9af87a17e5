package syntax

import (
	"cmp"
	"slices"

	"lkvm/internal/raw"
	"lkvm/internal/source"
)

// A parser takes tokens one by one, and adds each to the shape of the innermost
// open group. The cells of that group wait on a stack. When it closes, its shape
// tells their forms, and they go into the tree as one list.
type parser struct {
	Options
	scanner
	group
	stacks
	file *source.File
	last *token // the last token that was taken
	kept token  // holds that token while the window is filled again
	size int    // about how many nodes the terms so far have

	selector uint32 // the name that lists bind, plus 1
}

// A group is an item, a term in brackets, an item of a list, or a binding of a let.
type group struct {
	shape  *shape
	cells  uint32 // where its own start in the stack of pending ones
	runs   uint32 // and in the stack of runs
	at     uint32 // the offset of its parenthesis, or of the "let" that it belongs to
	letAt  uint32 // the offset of its own last "let"
	list   uint32 // of an item after a comma: where the cells of its list start among the pending ones
	opener kind   // its parenthesis, moreItemsToken, definedToken, or for an item endToken
}

type stacks struct {
	tokens         []token
	outer          []group
	pending        []Cell
	pendingPlaces  []source.Place
	pendingExtents []Extent
	runStarts      []uint32 // in pending: for each token with cells in the shape of each open group
	lists          []list   // in Lisp: those that are open
}

func (s *stacks) bytes() int64 {
	return 24*int64(cap(s.tokens)) + 32*int64(cap(s.outer)) + 12*int64(cap(s.pendingPlaces)+cap(s.pendingExtents)) +
		4*int64(cap(s.pending)+cap(s.runStarts)) + 16*int64(cap(s.lists))
}

func (p *parser) start(f *source.File, o Options, d Dialect) *Tree {
	t := newTree(min(len(f.Text)/2+2, 1<<14), o.Places)
	if t.Dialect = d; o.Extents {
		t.extents = []Extent{}
	}
	p.scanner.start(f, t)
	p.Options, p.file, p.kept, p.last = o, f, token{kind: semicolonToken}, &p.kept
	p.maxNesting = cmp.Or(o.maxNesting, maxNesting)
	p.group = group{shape: &empty, opener: endToken}
	p.stacks = stacks{p.tokens[:0], p.outer[:0], p.pending[:0], p.pendingPlaces[:0], p.pendingExtents[:0], p.runStarts[:0], p.lists[:0]}
	return t
}

func (p *parser) textOf(t *token) string { return p.text[t.at.Offset:t.end] }

func (p *parser) run() error {
	for {
		var tokens []token
		var fault error // that comes after them
		if p.Notation == Lisp {
			tokens, fault = p.lispWindow()
		} else {
			tokens = p.window()
		}
		if err := p.takeAll(tokens); err != nil {
			return err
		}
		p.kept, p.last = *p.last, &p.kept
		if fault != nil || p.last.kind == endToken || p.markup == clearMarkup {
			return fault
		} else if err := p.makeRoom(); err != nil {
			return err
		}
	}
}

// makeRoom sees to the limits, and to room for the cells to come. So that a
// large tree is not copied time and again, it reckons on the rest of the text
// being like the part that has been read.
func (p *parser) makeRoom() error {
	done := float64(p.scanner.at.Offset) / float64(len(p.text))
	have := len(p.Cells) + len(p.pending)
	want := cap(p.Cells)
	if have+2*maxWindow > maxCells || p.size-len(p.Items) > maxNodes {
		return errTooLarge
	} else if have+2*windowSize > want {
		want = min(max(int(min(1.1*float64(have)/done, 16*float64(have), maxCells)), have+have/8)+2*windowSize, maxCells)
	}
	if p.Watch != nil {
		more := int64(want-cap(p.Cells)) * 4
		if p.HasPlaces() {
			more *= 4
		}
		if err := p.Watch(done, p.Bytes()+more+p.stacks.bytes()); err != nil {
			return err
		}
	}
	if want > cap(p.Cells) {
		p.Cells = append(raw.Dense[Cell](want)[:0], p.Cells...)
		if p.HasPlaces() {
			p.places = append(raw.Dense[source.Place](want)[:0], p.places...)
		}
	}
	return nil
}

func (p *parser) takeAll(tokens []token) error {
	for i := range tokens {
		t := &tokens[i]
		if t.kind == skippedToken {
			continue
		} else if t.kind == headToken {
			p.settleHead(tokens[i:])
		}
		if p.opener == endToken && !p.shape.inLet() {
			if inItem, err := p.layOut(tokens[i:]); err != nil {
				return err
			} else if !inItem {
				p.last = t
				continue
			}
		}
		fits := true
		switch k := t.kind; k {
		case nameToken, binderToken, parameterToken, namelessToken:
			if p.size++; k == nameToken {
				p.size++ // for its application
			}
			if fits = p.shape.last == k || p.beginRun(k); fits && p.Notation == Letters && !t.whole {
				p.pushLetters(t)
			} else if fits && k == nameToken && p.last.kind == binderToken {
				p.push(Cell(t.name)|AfterBinder, t.at)
			} else if fits {
				p.push(Cell(t.name), t.at)
			}
		case textToken:
			if fits = p.shape.last == nameToken || p.beginRun(nameToken); fits {
				p.push(Cell(t.name), t.at)
			}
		case openToken, openSquareToken:
			fits = (p.shape.last == nameToken || p.beginRun(nameToken)) && p.open(k, t.at.Offset)
		case closeToken:
			if fits = p.opener == openToken && p.shift(k); fits && p.Extents {
				p.closeBrackets(t)
			} else if fits {
				p.close()
			}
		case closeSquareToken, commaToken:
			if fits = p.opener.opens() && p.shift(k); fits {
				p.closeSquare(t)
			}
		case definedToken:
			fits = p.takeDefined(t)
		case semicolonToken, inToken:
			fits = p.closeBinding() && p.shift(k)
		case letToken:
			if fits = p.shift(k); fits {
				p.letAt = t.at.Offset
			}
		default:
			fits = p.shift(k)
		}
		if !fits {
			return p.explain(t, t.kind == endToken)
		} else if p.Extents {
			p.measure(t)
		}
		p.last = t
	}
	return nil
}

// takeDefined starts a definition, or a binding of a let.
func (p *parser) takeDefined(t *token) (fits bool) {
	if p.shape == &empty {
		p.shape = empty.then(definedToken)
	} else if !p.closeBinding() || !p.beginRun(bindingToken) || !p.open(definedToken, p.letAt) {
		return false
	}
	p.runStarts = append(p.runStarts, uint32(len(p.pending)))
	p.push(Cell(t.name), t.at)
	return true
}

// closeBinding closes the group if it is a let's binding, and not within a let
// of its own. It reports false if that lacks a part.
func (p *parser) closeBinding() bool {
	if p.opener != definedToken || p.shape.inLet() {
		return true
	} else if !p.shape.complete {
		return false
	}
	p.close()
	return true
}

// shift adds a token to the group's shape, and reports whether it fits.
func (p *parser) shift(k kind) bool {
	if next := p.shape.next[k].Load(); next != nil && next.plain {
		p.shape = next
		return true
	}
	return p.shiftAny(k)
}

func (p *parser) shiftAny(k kind) bool {
	next := p.shape.then(k)
	if next == &misfit {
		return false
	}
	if p.shape = next; !next.plain {
		p.cut()
	}
	return true
}

// beginRun is shift for a token that has cells.
func (p *parser) beginRun(k kind) bool {
	if !p.shift(k) {
		return false
	}
	p.runStarts = append(p.runStarts, uint32(len(p.pending)))
	return true
}

// cut starts a new piece of a long group at its last token. The piece before is
// parsed as if a name ended it.
func (p *parser) cut() {
	before, k := p.shape.before, p.shape.last
	fresh := &empty
	if p.opener.opens() {
		fresh = fresh.then(p.opener)
	}
	if k == bindingToken {
		before, fresh = before.then(inToken), fresh.then(letToken)
	}
	if before.last != nameToken {
		before = before.then(nameToken)
	}
	if p.opener.opens() {
		before = before.then(p.opener.closer())
	}
	p.settle(before)
	p.shape = fresh.then(k)
}

// settle gives the group's latest cells their forms, by a complete shape.
func (p *parser) settle(s *shape) {
	starts, end := p.runStarts[p.runs:], uint32(len(p.pending))
	for i := len(starts) - 1; i >= 0; i-- {
		if form := s.forms[i]; form != Name {
			for c := starts[i]; c < end; c++ {
				p.pending[c] = p.pending[c].With(form, p.pending[c].Value())
			}
		}
		end = starts[i]
	}
	p.runStarts = p.runStarts[:p.runs]
}

// open starts a group, and reports false if too many are open.
func (p *parser) open(opener kind, at uint32) bool {
	if p.TooDeep = len(p.outer) == p.maxNesting; p.TooDeep {
		return false
	} else if len(p.outer) == cap(p.outer) {
		p.outer = slices.Grow(p.outer, min(3*len(p.outer)+8, p.maxNesting-len(p.outer)))
	}
	p.outer = append(p.outer, p.group)
	p.shape, p.cells, p.runs = empty.then(opener), uint32(len(p.pending)), uint32(len(p.runStarts))
	p.group.at, p.opener = at, opener
	return true
}

// close ends a group, which becomes one cell of the group around it.
func (p *parser) close() {
	p.settle(p.shape)
	if len(p.pending) > int(p.cells)+1 { // else it is an atom already
		p.gather(p.cells)
	}
	p.group, p.outer = p.outer[len(p.outer)-1], p.outer[:len(p.outer)-1]
}

// closeBrackets is close for a group that the given bracket ends.
func (p *parser) closeBrackets(t *token) {
	start := p.group.at
	if p.close(); p.Extents {
		p.enclose(start, t.end)
	}
}

// gather puts one Group in the place of the pending cells from first on.
func (p *parser) gather(first uint32) {
	var at source.Place
	if p.HasPlaces() {
		at = p.pendingPlaces[first]
	}
	list := p.store(first)
	if p.push(Cell(0).With(Group, list), at); p.Extents {
		p.pendingExtents = append(p.pendingExtents, Extent{Start: p.extents[list].Start, End: p.extents[len(p.extents)-1].End})
	}
}

// store moves the pending cells from first on into the tree, and returns where they start there.
func (p *parser) store(first uint32) uint32 {
	list := uint32(len(p.Cells))
	if p.Extents {
		p.storeExtents(first)
	}
	p.pending[len(p.pending)-1] |= last
	p.Cells, p.pending = append(p.Cells, p.pending[first:]...), p.pending[:first]
	if p.HasPlaces() {
		p.places, p.pendingPlaces = append(p.places, p.pendingPlaces[first:]...), p.pendingPlaces[:first]
	}
	return list
}

func (p *parser) push(c Cell, at source.Place) {
	if p.pending = append(p.pending, c); p.HasPlaces() {
		p.pendingPlaces = append(p.pendingPlaces, at)
	}
}
