package syntax

import (
	"iter"
	"strings"
	"unicode"
	"unicode/utf8"

	"lkvm/internal/source"
)

// pushLetters pushes a name as textbooks mean it: each of its letters by itself.
func (p *parser) pushLetters(t *token) {
	name := p.Names[t.name]
	if p.Whole(name) {
		p.push(Cell(t.name), t.at)
		return
	}
	for part, at := range LettersAt(p.file, name, t.at) {
		p.push(Cell(p.intern(part)), at)
	}
}

// SplitLetters yields the letters of a name, each with its primes and
// subscripts: 2xy₁z_i' has 2, x, y₁ and z_i'. A name with a sign, as is-nil?
// has, can only be meant whole.
func SplitLetters(name string) iter.Seq[string] {
	return func(yield func(string) bool) {
		start := 0
		if _, isString := Text(name); !isString && !strings.ContainsFunc(name, source.IsSign) {
			for i, r := range name {
				if i > 0 && name[i-1] != '_' && unicode.IsLetter(r) && !unicode.Is(unicode.Lm, r) {
					if !yield(name[start:i]) {
						return
					}
					start = i
				}
			}
		}
		yield(name[start:])
	}
}

// LettersAt is [SplitLetters] for a name at a place in f, with the place of each.
func LettersAt(f *source.File, name string, start source.Place) iter.Seq2[string, source.Place] {
	return func(yield func(string, source.Place) bool) {
		at := start
		for part := range SplitLetters(name) {
			if !yield(part, at) {
				return
			}
			for range part {
				_, size := utf8.DecodeRuneInString(f.Text[at.Offset:])
				at.Offset, at.Column = at.Offset+uint32(size), at.Column+1
			}
		}
	}
}
