package syntax

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"lkvm/internal/source"
)

// Text that is copied from Wikipedia has each formula twice: as it is shown, and
// then as LaTeX.
//
//	λ u . u u {\displaystyle \lambda u.u\,u}
//
// The first has lost its subscripts and the bounds of its words, so it is skipped.
// That is done only if its letters, digits and brackets are those of the second.

// A duplicate reaches from the start of a formula as it is shown to the start of its LaTeX.
type duplicate struct{ start, end uint32 }

// findDuplicates fills in those of a text.
func (d *Dialect) findDuplicates(text string) {
	for done := 0; ; {
		start, body := nextFormula(text, done)
		if start < 0 {
			return
		}
		end := body
		for depth := 1; end < len(text) && depth > 0; end++ {
			depth += strings.Count(text[end:end+1], "{") - strings.Count(text[end:end+1], "}")
		}
		before := text[done:start]
		last, _ := utf8.DecodeLastRuneInString(strings.TrimSpace(before))
		if at, ok := endsWithShown(before, shownBy(text[body:end])); ok {
			d.duplicates = append(d.duplicates, duplicate{uint32(done + at), uint32(body)})
		} else if d.Unmatched == 0 && isShown(last) && last != '(' {
			d.Unmatched = uint32(start)
		}
		done = end
	}
}

// nextFormula returns the offsets of the next brace that opens a formula, and of
// what follows its style. The first is negative if there is none.
func nextFormula(text string, from int) (start, body int) {
	for {
		i := strings.Index(text[from:], `{\`)
		if i < 0 {
			return -1, 0
		}
		start, from = from+i, from+i+2
		if style := command(text[start+1:]); style == "displaystyle" || style == "textstyle" {
			return start, from + len(style)
		}
	}
}

func isShown(r rune) bool {
	return unicode.In(r, unicode.Letter, unicode.Number) && !unicode.Is(unicode.Lm, r) || strings.ContainsRune("()[]", r)
}

// shown returns the letters, digits and brackets of a text, each in its plainest form.
func shown(text string) []rune {
	return slices.DeleteFunc([]rune(norm.NFKD.String(text)), func(r rune) bool { return !isShown(r) })
}

// shownBy is shown for what LaTeX makes of a formula.
func shownBy(formula string) (runes []rune) {
	var s scanner
	s.start(&source.File{Text: formula}, &Tree{Dialect: Dialect{LaTeX: true}})
	for t := (token{}); t.kind != endToken; {
		s.scan(&t)
		switch text := formula[t.at.Offset:t.end]; t.kind {
		case nameToken:
			runes = append(runes, shown(s.Names[t.name])...)
		case lambdaToken:
			runes = append(runes, 'λ')
		case letToken:
			runes = append(runes, shown("let")...)
		case inToken:
			runes = append(runes, shown("in")...)
		case openToken, closeToken, openSquareToken, closeSquareToken:
			runes = append(runes, shown(text)...)
		default:
		}
	}
	return runes
}

// endsWithShown returns the offset from which text shows the given characters and no others.
func endsWithShown(text string, want []rune) (start int, ok bool) {
	if len(want) == 0 {
		return 0, false
	}
	for start = len(text); len(want) > 0; {
		_, size := utf8.DecodeLastRuneInString(text[:start])
		got := shown(text[start-size : start])
		if size == 0 || len(got) > len(want) || !slices.Equal(got, want[len(want)-len(got):]) {
			return 0, false
		}
		start, want = start-size, want[:len(want)-len(got)]
	}
	before, _ := utf8.DecodeLastRuneInString(text[:start])
	return start, source.NameLength(text[start:]) == 0 || !source.InName(before)
}

// duplicateLength returns the length of the duplicate that comes next, if one does.
func (s *scanner) duplicateLength() int {
	for ; s.passed < len(s.duplicates) && s.duplicates[s.passed].start <= s.at.Offset; s.passed++ {
		if d := s.duplicates[s.passed]; d.start == s.at.Offset {
			// Some browsers give each character a line, and indent them all.
			s.margin = s.margin || strings.Contains(s.text[d.start:d.end], "\n") && strings.HasSuffix(strings.TrimRightFunc(s.text[:d.start], source.IsBlank), "\n")
			return int(d.end - d.start)
		}
	}
	return 0
}
