package source

import (
	"strconv"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// Quotes are the double quotation marks, straight and curly.
const Quotes = `"“”„`

// StartsString reports whether text starts with a mark that opens a string.
func StartsString(text string) bool {
	return strings.HasPrefix(text, `"`) || strings.HasPrefix(text, "“") || strings.HasPrefix(text, "„")
}

// Unquote reads the string that starts text, and returns its bytes and its length
// in the text. If it is faulty, the length is the offset of the fault: a bad
// escape, a byte that is not UTF-8, or the end of the line.
//
// A straight mark is closed only by another, so that curly ones can stand within.
// Accents are composed and a no-break space is a space, as everywhere in source,
// so that the bytes do not depend on how the file was saved.
func Unquote(text string) (value string, length int, ok bool) {
	closers := Quotes
	opener, start := utf8.DecodeRuneInString(text)
	if opener == '"' {
		closers = `"`
	}
	var b strings.Builder
	flush := func(end int) { b.WriteString(strings.ReplaceAll(norm.NFC.String(text[start:end]), "\u00a0", " ")) }
	for i := start; ; {
		r, size := utf8.DecodeRuneInString(text[i:])
		switch {
		case r == '\n' || r == utf8.RuneError && size <= 1:
			return "", i, false
		case strings.ContainsRune(closers, r):
			flush(i)
			return b.String(), i + size, true
		case r == '\\':
			var c byte
			if c, size = escape(text[i:]); size == 0 {
				return "", i, false
			}
			flush(i)
			b.WriteByte(c)
			start = i + size
		}
		i += size
	}
}

// escape returns the byte and the length of the escape that starts text. The length is 0 if it is none.
func escape(text string) (c byte, length int) {
	if len(text) < 2 {
		return 0, 0
	} else if i := strings.IndexByte(`nt\"`, text[1]); i >= 0 {
		return "\n\t\\\""[i], 2
	} else if text[1] == 'x' && len(text) >= 4 {
		if n, err := strconv.ParseUint(text[2:4], 16, 8); err == nil {
			return byte(n), 4
		}
	}
	return 0, 0
}
