package source

import (
	"iter"
	"strings"
	"unicode/utf8"
)

// This file tells a prompt what it must know of a line of lam before that is parsed.

// IsVoid reports whether a line has nothing but space and comments. A semicolon starts one in Lisp.
func IsVoid(line string) bool {
	for token := range tokens(line) {
		if strings.TrimSpace(token) != "" {
			return token == ";"
		}
	}
	return true
}

// LetsIn returns the number of lets that a line opens, less those that it closes.
func LetsIn(line string) (open int) {
	for token := range tokens(line) {
		switch token {
		case "let":
			open++
		case "in":
			open--
		}
	}
	return open
}

// LastName returns the name that a line ends in, if any.
func LastName(line string) (last string) {
	for last = range tokens(line) {
	}
	return last[:NameLength(last)]
}

// tokens yields each name, keyword, string and "->" of a line, and each other character
// alone, spaces too. Comments are left out, and one that is never closed ends the line.
func tokens(line string) iter.Seq[string] {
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
