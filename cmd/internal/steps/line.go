package steps

import (
	"slices"
	"strings"

	"lkvm/cmd/internal/printer"
	"lkvm/internal/token"
	"lkvm/term"
)

// A Line is a term as text, in pieces around the redex that the next rule applies to.
// If the rule applies nowhere, or at every definition, all the text is in Before.
type Line struct {
	Before   printer.Text
	Function printer.Text // of a beta redex, or else the whole redex
	Argument printer.Text // of a beta redex, which follows after a space
	After    printer.Text
}

var space = printer.Of(token.Token{Kind: token.Space})

// Redex returns the function and the argument together.
func (l Line) Redex() printer.Text {
	if l.Argument.Len() == 0 {
		return l.Function
	}
	return printer.Join(l.Function, space, l.Argument)
}

// Text returns the whole line.
func (l Line) Text() printer.Text { return printer.Join(l.Before, l.Redex(), l.After) }

// Underline returns a line to put under the text, with carets under the redex.
func (l Line) Underline() string {
	return strings.Repeat(" ", l.Before.Width()) + strings.Repeat("^", l.Redex().Width())
}

// A shown is a place as the printer sees it: a tree with names. The places of
// one walk share their scope, and each abstraction writes its own name there.
type shown struct {
	place
	scope *[]string // by depth
}

func (s shown) Kind() term.Kind {
	switch s.kind {
	case application:
		return term.App
	case abstraction:
		return term.Lam
	default:
		return term.Var
	}
}

func (s shown) Fun() shown { return shown{place{s.left, s.depth}, s.scope} }
func (s shown) Arg() shown { return shown{place{s.right, s.depth}, s.scope} }

func (s shown) Body() shown {
	*s.scope = append((*s.scope)[:s.depth], s.name)
	return shown{place{s.left, s.depth + 1}, s.scope}
}

func (s shown) Name() string {
	if s.kind == variable {
		return (*s.scope)[s.depth-s.reach]
	}
	return s.name
}

type part = printer.Part[shown]

// A liner writes terms in time bounded by their depth and the width, however large they are.
type liner struct {
	style *token.Style
	width int
}

// whole returns a term with nothing marked.
func (l liner) whole(n *node) Line {
	return Line{Before: l.fill(piece{}, printer.Whole(shown{place{n, 0}, new([]string)})).cut(l.width)}
}

// marked returns a term with f marked, and cut around that if it is too long.
func (l liner) marked(f focus) Line {
	scope := f.scope()
	at := shown{place{f.node, uint32(len(scope))}, &scope}
	before, after := l.around(f, at)
	function, argument, room := []part{printer.Whole(at)}, []part(nil), l.width
	if f.kind == application {
		fun, arg := printer.Halves(at)
		function, argument, room = []part{fun}, []part{arg}, room-space.Width()
	}
	pieces := []piece{{claim: contextClaim, backwards: true}, {claim: redexClaim}, {claim: redexClaim}, {claim: contextClaim}}
	for i, parts := range [][]part{before, function, argument, after} {
		scope = f.scope() // filling a piece overwrites it
		pieces[i] = l.fill(pieces[i], parts...)
	}
	rooms := share(pieces, room)
	return Line{pieces[0].cut(rooms[0]), pieces[1].cut(rooms[1]), pieces[2].cut(rooms[2]), pieces[3].cut(rooms[3])}
}

// around returns the parts before f and those after it, as far as they could be shown.
func (l liner) around(f focus, at shown) (before, after []part) {
	for _, t := range slices.Backward(f.path) {
		if at.node = t.node; t.kind == abstraction {
			at.depth--
		}
		first, last := printer.Around(at, t.way == right)
		if slices.Reverse(first); len(before) <= l.width {
			before = append(before, first...)
		}
		if len(after) <= l.width {
			after = append(after, last...)
		}
	}
	slices.Reverse(before)
	return before, after
}

// fill gives a piece the tokens of some parts, until they pass the width.
func (l liner) fill(p piece, parts ...part) piece {
	p.style, p.tokens = l.style, *spareTokens.Get().(*[]token.Token)
	for t := range (printer.Printer[shown]{Backwards: p.backwards}).Tokens(parts...) {
		if p.tokens, p.width = append(p.tokens, t), p.width+p.widthOf(t); p.width > l.width {
			break
		}
	}
	return p
}
