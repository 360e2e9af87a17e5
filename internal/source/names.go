// Package source holds what the readers of source and of assembly share: the
// decoding of text, the rules for names, and errors that show their line.
package source

import (
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// IsLambda reports whether r starts an abstraction: a backslash, λ, or one of
// the mathematical lambdas that text from a PDF has.
func IsLambda(r rune) bool {
	switch r {
	case '\\', 'λ', '𝛌', '𝜆', '𝝀', '𝝺', '𝞴':
		return true
	}
	return false
}

// InName reports whether r may be written in a name.
func InName(r rune) bool { return inWord(r) || IsSign(r) }

func inWord(r rune) bool {
	if r < utf8.RuneSelf {
		return 'a' <= r && r <= 'z' || 'A' <= r && r <= 'Z' || '0' <= r && r <= '9' || r == '_' || r == '\''
	}
	return primes(r) > 0 || !IsLambda(r) && unicode.In(r, unicode.Letter, unicode.Number, unicode.Mark)
}

// IsSign reports whether r is one of the signs that names such as + and is-nil? have.
func IsSign(r rune) bool {
	if r < utf8.RuneSelf {
		return r > ' ' && strings.IndexByte("+-*/<>!?&|^%", byte(r)) >= 0
	}
	return unicode.Is(unicode.Sm, r) && !strings.ContainsRune("→⟶↦⇒≔≡≜≝", r) // those are punctuation
}

// NameLength returns the length of the name or the keyword that starts text.
//
// It ends before "->" and before a comment. It has "=" only as in <= and ==. It
// does not start with "?", which is what a wrong encoding leaves of λ. A zero-width
// space ends it, as any space does; other invisible characters do not.
func NameLength(text string) int {
	signsOnly := true
	for i, r := range text {
		if inWord(r) {
			signsOnly = false
			continue
		}
		switch pair := text[i:min(i+2, len(text))]; {
		case pair == "->" || pair == "--" || pair == "//" || i == 0 && (r == '?' || pair == "/*"):
			return i
		case r == '=' && signsOnly && (i == 0 && pair == "==" || i > 0 && strings.IndexByte("<>=!/", text[i-1]) >= 0):
		case !IsSign(r) && (i == 0 || r == '\u200B' || r == '\uFEFF' || !IsInvisible(r)):
			return i
		}
	}
	return len(text)
}

// IsInvisible reports whether r takes no room, like a zero-width space, a soft
// hyphen or a mark of writing direction.
func IsInvisible(r rune) bool { return r >= utf8.RuneSelf && unicode.Is(unicode.Cf, r) }

// IsSpace reports whether r is white space, or is invisible.
func IsSpace(r rune) bool { return unicode.IsSpace(r) || IsInvisible(r) }

// IsBlank is [IsSpace] within a line.
func IsBlank(r rune) bool { return r != '\n' && IsSpace(r) }

// primes returns the number of apostrophes that r stands for.
func primes(r rune) int {
	switch r {
	case '′', '’', '‘', 'ʹ', 'ʼ', '´', '\u0374':
		return 1
	case '″', 'ʺ':
		return 2
	case '‴':
		return 3
	}
	return 0
}

// isTypeset reports whether r is a typesetter's form of plain letters: a
// ligature or a mathematical italic. Bold and script letters are not, since
// authors use them as names of their own.
func isTypeset(r rune) bool {
	return 'ﬀ' <= r && r <= 'ﬆ' || r == 'ℎ' || '𝐴' <= r && r <= '𝑧' || '𝛼' <= r && r <= '𝜔'
}

// Canonical returns the one spelling of all the names that read as the given one.
func Canonical(name string) string {
	if isASCII(name) {
		return name
	}
	var b strings.Builder
	for _, r := range name {
		switch {
		case primes(r) > 0:
			b.WriteString("'''"[:primes(r)])
		case isTypeset(r):
			b.WriteString(norm.NFKC.String(string(r)))
		case !IsInvisible(r):
			b.WriteRune(r)
		}
	}
	return norm.NFC.String(b.String())
}

func isASCII(text string) bool {
	for i := range len(text) {
		if text[i] >= utf8.RuneSelf {
			return false
		}
	}
	return true
}

// IsName reports whether source that spells name means just that name.
func IsName(name string) bool {
	if len(name) == 1 && inWord(rune(name[0])) && name[0] < utf8.RuneSelf { // as most are, where there are many
		return true
	}
	switch name {
	case "", "let", "in", "import":
		return false
	}
	return NameLength(name) == len(name) && Canonical(name) == name
}

// IsNumeral reports whether name is a Church numeral wherever nothing binds it.
func IsNumeral(name string) bool {
	return name != "" && !strings.ContainsFunc(name, func(r rune) bool { return r < '0' || r > '9' })
}

// DepthNames is the number of names that [NameAtDepth] gives before they come
// round again, so that a very deep term has few.
const DepthNames = 26 * 1000

// NameAtDepth names a binder in a notation that has no names: a to z, then a1
// to z1, and so on.
func NameAtDepth(depth int) string {
	const letters = "abcdefghijklmnopqrstuvwxyz"
	round, i := depth%DepthNames/len(letters), depth%len(letters)
	if round == 0 {
		return letters[i : i+1]
	}
	return letters[i:i+1] + strconv.Itoa(round)
}
