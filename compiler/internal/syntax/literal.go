package syntax

import (
	"slices"
	"strings"

	"lkvm/internal/source"
)

// A string is a name in the tree, as a numeral is: a quotation mark, and then its
// bytes. A list becomes the cells of the term that it abbreviates:
//
//	[a, b]      (\p. p a \p. p b "")
//
// That p has an index of its own among the names, so it captures nothing. Each
// item is a group by itself, so a list of any length has a few short shapes.

// emptyString is the name of "", which is also the empty list.
const emptyString = `"`

// Text returns the bytes of the string that a name stands for, if it is one.
func Text(name string) (text string, ok bool) { return strings.CutPrefix(name, emptyString) }

// classifyText gives t the kind of the string that comes next, and returns its length.
func (s *scanner) classifyText(t *token) int {
	value, length, ok := source.Unquote(s.rest())
	if t.kind, t.whole = badText, true; ok {
		t.kind, t.name = textToken, s.intern(emptyString+value)
	}
	return length
}

// closeSquare is given a "," or a "]" that the group's shape has taken.
func (p *parser) closeSquare(t *token) {
	g, count := p.group, len(p.pending)-int(p.cells)
	if t.kind == closeSquareToken && g.opener == openSquareToken && count > 0 {
		p.suspectBrackets(count)
		p.closeBrackets(t)
		return
	} else if g.opener == openSquareToken {
		g.list = g.cells
	}
	if p.close(); count > 0 {
		p.consItem(t)
	}
	if t.kind == commaToken {
		p.open(moreItemsToken, g.at)
		p.list = g.list
		return
	}
	if p.push(Cell(p.intern(emptyString)), t.at); p.Extents {
		p.pendingExtents = append(p.pendingExtents, Extent{t.at.Offset, t.end, t.end})
	}
	if len(p.pending) > int(g.list)+1 {
		p.gather(g.list)
	}
	if p.Extents {
		p.enclose(g.at, t.end)
	}
}

// consItem puts "\p. p" before the last pending cell, which is the item that t ends.
func (p *parser) consItem(t *token) {
	if p.selector == 0 {
		p.selector = p.hide("p") + 1
	}
	item, name := len(p.pending)-1, p.selector-1
	p.pending, p.size = slices.Insert(p.pending, item, Cell(0).With(Binder, name), Cell(name)), p.size+3
	if p.HasPlaces() {
		p.pendingPlaces = slices.Insert(p.pendingPlaces, item, p.pendingPlaces[item], t.at)
	}
	if p.Extents {
		e := Extent{p.pendingExtents[item].Start, t.end, t.end}
		p.pendingExtents = slices.Insert(p.pendingExtents, item, e, e)
	}
}

// suspectBrackets notes square brackets that only group so many cells, if they
// are more likely meant for something else.
func (p *parser) suspectBrackets(cells int) {
	const most = 20
	switch kinds := p.shape.kinds; {
	case p.Notation == Lisp || len(p.Lone)+len(p.Substitutions) >= most:
	case cells == 1:
		p.Lone = append(p.Lone, p.group.at)
	case kinds[1] == binderToken && kinds[2] == arrowToken:
		p.Substitutions = append(p.Substitutions, p.group.at)
	}
}
