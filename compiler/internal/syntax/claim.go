package syntax

import (
	"slices"
	"strings"
	"unicode/utf8"

	"lkvm/internal/source"
)

// A claim is an item "eval name : term", and then an item for each step, such as
// "=b> term". Without a claim before it, "a =b> c" is a definition, so the
// scanner knows steps only once it has met a claim.

// startsClaim reports whether the name that has just been scanned is the keyword of a claim.
func (s *scanner) startsClaim(t *token) bool {
	if name := s.Names[t.name]; name != "eval" && name != "conf" {
		return false
	}
	label := strings.TrimLeftFunc(s.rest(), source.IsSpace)
	length := source.NameLength(label)
	if next, _ := punctuation(strings.TrimLeftFunc(label[length:], source.IsSpace)); length == 0 || next != colonToken {
		return false
	}
	// In "lambda eval x: x" it is a binder.
	before, _ := utf8.DecodeLastRuneInString(strings.TrimRightFunc(s.text[:t.at.Offset], source.IsBlank))
	return s.HasClaims || before != ',' && !source.InName(before)
}

// relations are what may stand between "=" and ">", or between "<" and "=".
var relations = []string{"a", "d", "b", "e", "n", "p", "*", "n*", "p*", "~"}

// classifyStep returns the kind and the length of the step that starts text.
// The length is 0 if nothing of that look does.
func classifyStep(text string) (kind, int) {
	if text == "" || text[0] != '=' && text[0] != '<' {
		return 0, 0
	}
	end := 1
	for end < len(text) && (isLetter(text[end]) || strings.IndexByte("*~:", text[end]) >= 0) {
		end++
	}
	if end == 1 || end == len(text) || text[0] == '=' && text[end] != '>' || text[0] == '<' && text[end] != '=' {
		return 0, 0
	}
	relation, form, asksForm := strings.Cut(text[1:end], ":")
	if !slices.Contains(relations, relation) || asksForm && (text[0] == '<' || form != "s" && form != "w" && form != "h") {
		return badStep, end + 1
	}
	return stepToken, end + 1
}
