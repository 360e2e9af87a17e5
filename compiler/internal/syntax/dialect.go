package syntax

import (
	"strings"

	"lkvm/internal/source"
)

// A Dialect answers the questions about a text that show only after the tokens
// whose meaning they change. The zero value is right for most texts.
type Dialect struct {
	// LaTeX is set if a backslash starts a command, and is no lambda.
	LaTeX bool
	// Unmatched, if it is not 0, is the offset of the first formula in Wikipedia's
	// style that follows a term which is not its duplicate.
	Unmatched uint32
	// duplicates are the formulas that the text has again as LaTeX, in order.
	duplicates []duplicate
	// lonelyLets are the offsets of the lets that no "in" closes, in order. Those are definitions.
	lonelyLets []uint32
	// bindingsByLine is set if each line of a let that looks like "f x = t" is a binding.
	bindingsByLine bool
}

// WithBindingsByLine returns d for a text in which each line of a let that looks
// like "f x = t" is a binding. Else that is so only if some other binding has parameters.
func (d Dialect) WithBindingsByLine() *Dialect {
	d.bindingsByLine = true
	return &d
}

// Parse reads a file. A fault in its text is a [*source.Error]. After one, the
// tree has only its dialect, its clues and the kinds of its items, the faulty one last.
//
// Unless the dialect is given, the text is taken to have the plain one. Each
// question is asked only if that reading raises it, and is answered once.
func Parse(f *source.File, o Options) (*Tree, error) {
	if o.Dialect != nil {
		return parse(f, o, *o.Dialect)
	}
	t, err := parse(f, o, Dialect{})
	if o.Notation == Lisp {
		return t, err
	} else if isFault(err) || err == nil && t.markup == clearMarkup {
		t, err = reread(f, o, t, err)
	}
	if err == nil && t.RunOn.Line > 0 && t.parameters {
		return parse(f, o, *t.WithBindingsByLine())
	}
	return t, err
}

// reread is given a plain reading that failed or met LaTeX. It settles whether
// the text is LaTeX and which of its lets are definitions, and reads it so.
func reread(f *source.File, o Options, t *Tree, err error) (*Tree, error) {
	markup := t.markup
	if markup != clearMarkup && strings.Contains(f.Text, "let") {
		found, stop := survey(f, o, false)
		if stop != nil {
			return t, stop
		} else if markup = found.markup; markup != clearMarkup && len(found.lonelyLets) > 0 {
			// If both readings fail, the one that gets further has the better error.
			if other, otherErr := parse(f, o, found.Dialect); !isFault(otherErr) || other.stumbled >= t.stumbled {
				t, err = other, otherErr
			}
		}
	}
	if markup == noMarkup || markup == someMarkup && !isFault(err) {
		return t, err
	}
	found, stop := survey(f, o, true)
	if stop != nil {
		return t, stop
	} else if other, otherErr := parse(f, o, found.Dialect); markup == clearMarkup || !isFault(otherErr) {
		return other, otherErr
	}
	return t, err
}

// survey scans a text, as LaTeX or not, without parsing it. The tree that it
// returns has only the dialect and the markup.
func survey(f *source.File, o Options, latex bool) (*Tree, error) {
	var s scanner
	if s.start(f, &Tree{Dialect: Dialect{LaTeX: latex}}); latex {
		s.findDuplicates(f.Text)
	}
	for t, count := (token{}), 1; t.kind != endToken && s.markup != clearMarkup; count++ {
		if s.scan(&t); t.kind == letToken {
			s.lonelyLets = append(s.lonelyLets, t.at.Offset)
		} else if t.kind == inToken && len(s.lonelyLets) > 0 {
			s.lonelyLets = s.lonelyLets[:len(s.lonelyLets)-1]
		}
		if count%windowSize == 0 && o.Watch != nil {
			if err := o.Watch(0, s.Bytes()); err != nil {
				return nil, err
			}
		}
	}
	return s.Tree, nil
}
