package steps

import (
	"slices"

	"lkvm/cmd/internal/printer"
	"lkvm/internal/token"
	"lkvm/term"
)

// A Span is the bytes of a text from Start up to End.
type Span struct{ Start, End int }

// A Line is a term as text.
type Line struct {
	Text printer.Text
	Cut  bool // an ellipsis stands for some of it
	// Redex is where the next rule applies. It is empty if that is nowhere, or at every definition.
	Redex Span
	// Function and Argument are the two parts of a beta redex.
	Function, Argument Span
}

func (l Line) part(s Span) printer.Text { return l.Text.Slice(s.Start, s.End) }

// split returns the text before the redex, the redex, and the text after it.
func (l Line) split() (before, redex, after printer.Text) {
	return l.part(Span{0, l.Redex.Start}), l.part(l.Redex), l.part(Span{l.Redex.End, l.Text.Len()})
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
	p := l.fill(piece{}, printer.Whole(shown{place{n, 0}, new([]string)}))
	return Line{Text: p.cut(l.width), Cut: p.width > l.width}
}

// marked returns a term with f marked, and cut around that if it is too long.
func (l liner) marked(f focus) Line {
	scope := f.scope()
	at := shown{place{f.node, uint32(len(scope))}, &scope}
	before, after := l.around(f, at)
	function, argument, gap := []part{printer.Whole(at)}, []part(nil), printer.Text{}
	if f.kind == application {
		fun, arg := printer.Halves(at)
		function, argument, gap = []part{fun}, []part{arg}, printer.Of(token.Token{Kind: token.Space})
	}
	pieces := []piece{{claim: contextClaim, backwards: true}, {claim: redexClaim}, {claim: redexClaim}, {claim: contextClaim}}
	for i, parts := range [][]part{before, function, argument, after} {
		scope = f.scope() // the last piece has written over it
		pieces[i] = l.fill(pieces[i], parts...)
	}

	var line Line
	rooms := share(pieces, l.width-gap.Width())
	write := func(i int) Span {
		start := line.Text.Len()
		line.Text, line.Cut = printer.Join(line.Text, pieces[i].cut(rooms[i])), line.Cut || pieces[i].width > rooms[i]
		return Span{start, line.Text.Len()}
	}
	write(0)
	if line.Redex = write(1); argument != nil {
		line.Text = printer.Join(line.Text, gap)
		line.Function, line.Argument = line.Redex, write(2)
		line.Redex.End = line.Argument.End
	}
	write(3)
	return line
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
	p.style = l.style
	for t := range (printer.Printer[shown]{Backwards: p.backwards}).Tokens(parts...) {
		if p.tokens, p.width = append(p.tokens, t), p.width+p.widthOf(t); p.width > l.width {
			break
		}
	}
	return p
}
