package repl

import (
	"context"
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"lkvm/cmd/internal/console"
	"lkvm/cmd/internal/run"
	"lkvm/internal/meter"
)

// longestLiteral is the most bytes of a list or a string that a comment spells out.
const longestLiteral = 80

// recognise returns what a result is known as: a numeral, a boolean, a list, a string, definitions.
func (s *Session) recognise(ctx context.Context, r run.Result) (notes []string) {
	if r.Term.IsZero() {
		return nil
	}
	if n, ok := r.Term.Numeral(); ok {
		notes = append(notes, fmt.Sprintf("the numeral %d", n))
	}
	truth := ""
	if b, ok := r.Term.Bool(); ok {
		truth = fmt.Sprint(b)
		notes = append(notes, "the boolean "+truth)
	}
	if list := describeList(ctx, r); list != "" {
		notes = append(notes, list)
	}
	if names := s.known.equalTo(ctx, r, truth); len(names) > 0 {
		notes = append(notes, "same as "+strings.Join(names, ", "))
	}
	return notes
}

// describeList says which list or string a result is, unless it was printed as
// one. The empty list is left out, since it is already named as 0 and as false.
func describeList(ctx context.Context, r run.Result) string {
	items, ok := r.Term.List()
	if !ok || len(items) == 0 || r.Config.Print == run.List || r.Config.Print == run.String {
		return ""
	}
	if text, ok := r.Term.Bytes(); ok && len(text) <= longestLiteral {
		return "the string " + quote(text)
	} else if ok {
		return "a string of " + console.Plural(uint64(len(text)), "byte")
	}
	r.Config.Print = run.List
	text := run.NewText(meter.Limits{MaxMemory: 3 * longestLiteral}) // which gives the text a third
	if _, err := r.Print(ctx, text); err == nil && r.HasText() {
		return "the list " + text.String()
	}
	return "a list of " + console.Plural(uint64(len(items)), "item")
}

// quote writes bytes as a string literal of the language.
func quote(text []byte) string {
	escapes := map[rune]string{'\n': `\n`, '\t': `\t`, '\\': `\\`, '"': `\"`}
	literal := []byte{'"'}
	for len(text) > 0 {
		r, size := utf8.DecodeRune(text)
		switch {
		case escapes[r] != "":
			literal = append(literal, escapes[r]...)
		case r != utf8.RuneError && unicode.IsPrint(r):
			literal = append(literal, text[:size]...)
		default:
			literal, size = fmt.Appendf(literal, `\x%02x`, text[0]), 1
		}
		text = text[size:]
	}
	return string(literal) + `"`
}
