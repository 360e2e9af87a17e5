package repl

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"lkvm/internal/source"
)

// A layout is what decides where an entry ends, as it would in a file.
type layout struct {
	indent int // of the first line
	lets   int // that no "in" has closed so far
}

// continuedBy reports whether a line belongs to the entry, even if that is complete without it.
func (l layout) continuedBy(line string) bool {
	if _, _, isCommand := splitCommand(line); isCommand || isVoid(line) {
		return false
	}
	return indentOf(line) > l.indent || l.lets > 0 && letsIn(line) < 0 ||
		strings.HasPrefix(line, "= ") || strings.HasPrefix(line, ":=")
}

// mayHold reports whether a line belongs to the entry if a later one continues it: a void line, or a binding of a let.
func (l layout) mayHold(line string) bool {
	return isVoid(line) || l.lets > 0 && letsIn(line) == 0 && strings.Contains(line, "=")
}

func indentOf(line string) int {
	return utf8.RuneCountInString(line) - utf8.RuneCountInString(strings.TrimLeftFunc(line, unicode.IsSpace))
}

// isVoid reports whether a line has nothing but space and comments. A semicolon starts one in Lisp.
func isVoid(line string) bool {
	for token := range source.Tokens(line) {
		if strings.TrimSpace(token) != "" {
			return token == ";"
		}
	}
	return true
}

// hasBlockComment reports whether a line may open a comment that goes on in the next.
func hasBlockComment(line string) bool {
	return slices.ContainsFunc(source.Blocks, func(b source.Block) bool { return strings.Contains(line, b.Open) })
}

// letsIn returns the number of lets that a line opens, less those that it closes.
func letsIn(line string) (open int) {
	for token := range source.Tokens(line) {
		switch token {
		case "let":
			open++
		case "in":
			open--
		}
	}
	return open
}
