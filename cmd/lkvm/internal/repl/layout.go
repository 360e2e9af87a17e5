package repl

import (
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
	if _, _, isCommand := splitCommand(line); isCommand || source.IsVoid(line) {
		return false
	}
	return indentOf(line) > l.indent || l.lets > 0 && source.LetsIn(line) < 0 ||
		strings.HasPrefix(line, "= ") || strings.HasPrefix(line, ":=")
}

// mayHold reports whether a line belongs to the entry if a later one continues it: a void line, or a binding of a let.
func (l layout) mayHold(line string) bool {
	return source.IsVoid(line) || l.lets > 0 && source.LetsIn(line) == 0 && strings.Contains(line, "=")
}

func indentOf(line string) int {
	return utf8.RuneCountInString(line) - utf8.RuneCountInString(strings.TrimLeftFunc(line, unicode.IsSpace))
}
