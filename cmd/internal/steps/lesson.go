package steps

import (
	"context"
	"slices"

	"lkvm/asm"
	"lkvm/internal/token"
)

// A Tutor shows what is wrong with a step between the terms of verified programs. It
// unfolds a definition only where it must. Past a limit, it has nothing to show.
type Tutor struct {
	MaxMemory int64
	Width     int // of a line
}

// A Reduct is what one step gives.
type Reduct struct {
	Redex  Line // the term before it
	Result Line
	// Renamed has the binders that would capture a variable. Result has their new
	// names, and so has Apart, which is the term before the step.
	Renamed []Renaming
	Apart   Line
}

// A Lesson sets a step that is wrong beside those that could have been taken.
type Lesson struct {
	// Meant, if not nil, is the step whose result was written, but with a
	// variable captured or with other names for binders.
	Meant   *Reduct
	Reducts []Reduct // the first few
	More    bool     // there are others
}

func (t Tutor) liner() liner { return liner{token.Plain, t.Width} }

// Redex marks the leftmost redex that keeps p from being in a form.
func (t Tutor) Redex(ctx context.Context, p *asm.Program, f Form) (_ Line, ok bool) {
	s := newStore(ctx, false, t.MaxMemory)
	terms, ok := s.loadAll([]*asm.Program{p}, true)
	if !ok || !terms[0].has(contents(f)) {
		return Line{}, false
	}
	_, at := s.open(terms[0], routeOf(terms[0], func(n *node) way {
		if s.isRedex(n, Beta) {
			return here
		}
		return leftmost(n, contents(f))
	}))
	if s.halted != "" {
		return Line{}, false
	}
	return t.liner().marked(at), true
}

// Difference marks the first place where two terms differ. That is a binder's
// name only if they differ in nothing else.
func (t Tutor) Difference(ctx context.Context, a, b *asm.Program) (lines [2]Line, ok bool) {
	s := newStore(ctx, false, t.MaxMemory)
	terms, ok := s.loadAll([]*asm.Program{a, b}, true)
	if !ok {
		return lines, false
	}
	ways, ok := s.difference(terms[0], terms[1])
	for i, term := range terms {
		_, at := s.open(term, ways)
		if !ok || s.halted != "" {
			return lines, false
		}
		lines[i] = t.liner().marked(at)
	}
	return lines, true
}

// Lesson compares the steps that a move allows from a term with the term that was written next.
func (t Tutor) Lesson(ctx context.Context, from, to *asm.Program, m Move) (l Lesson, ok bool) {
	const mostShown, mostTried = 4, 64
	s := newStore(ctx, m.Rule == Eta, t.MaxMemory)
	terms, ok := s.loadAll([]*asm.Program{from, to}, true)
	if !ok {
		return l, false
	}
	for ways := range s.redexesTowards(terms[0], terms[1], m) {
		l.Meant = new(t.reduct(s, terms[0], ways))
		return l, s.halted == ""
	}
	for ways := range s.redexes(terms[0], m) {
		r := t.reduct(s, terms[0], ways)
		if r.Renamed != nil && s.readsAs(s.stepKeepingNames(terms[0], ways), terms[1]) {
			return Lesson{Meant: &r}, s.halted == ""
		} else if l.Reducts = append(l.Reducts, r); len(l.Reducts) == mostTried {
			break
		}
	}
	l.More, l.Reducts = len(l.Reducts) > mostShown, slices.Clip(l.Reducts[:min(len(l.Reducts), mostShown)])
	return l, s.halted == ""
}

func (t Tutor) reduct(s *store, root *node, ways route) Reduct {
	root, at := s.open(root, ways)
	r := &rewriter{store: s, term: root}
	result := r.plug(at, r.contract(at))
	apart := root
	if r.renamings() != nil && s.halted == "" {
		if at.left.kind == definition { // which hides the binder
			root, _ = s.open(root, append(slices.Clip(ways), left))
			return t.reduct(s, root, ways)
		}
		apart = r.apart(at)
	}
	if s.halted != "" {
		return Reduct{}
	}
	return Reduct{Redex: t.liner().marked(at), Result: t.liner().whole(result), Renamed: r.renamings(), Apart: t.liner().whole(apart)}
}

// readsAs reports whether two terms have the same text, as far as anyone would write one out by hand.
func (s *store) readsAs(a, b *node) bool {
	l := liner{token.Plain, 1 << 14}
	return s.halted == "" && l.whole(a).Text() == l.whole(b).Text()
}
