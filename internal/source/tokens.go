package source

import (
	"iter"
	"strings"
	"unicode/utf8"
)

// Tokens splits a line of lam for those who look at it before it is parsed, as a
// prompt does. It yields each name, keyword, string and "->", and each other
// character alone, spaces too. Comments are left out, and one that is never
// closed ends the line.
func Tokens(line string) iter.Seq[string] {
	return func(yield func(string) bool) {
		for rest, size := line, 0; rest != ""; rest = rest[size:] {
			if size = CommentLength(rest); size > 0 {
				continue
			} else if _, unclosed := BlockAt(rest, Blocks); unclosed {
				return
			}
			switch size = NameLength(rest); {
			case StartsString(rest):
				_, size, _ = Unquote(rest)
			case strings.HasPrefix(rest, "->"):
				size = len("->")
			case size == 0:
				_, size = utf8.DecodeRuneInString(rest)
			}
			if !yield(rest[:size]) {
				return
			}
		}
	}
}
