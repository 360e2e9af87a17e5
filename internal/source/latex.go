package source

import (
	"fmt"
	"strconv"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// symbols gives the letters that LaTeX writes with a command of their own.
var symbols = [...]struct {
	letter  rune
	command string
}{
	{'α', "alpha"}, {'β', "beta"}, {'γ', "gamma"}, {'δ', "delta"}, {'ϵ', "epsilon"}, {'ε', "varepsilon"}, {'ζ', "zeta"},
	{'η', "eta"}, {'θ', "theta"}, {'ϑ', "vartheta"}, {'ι', "iota"}, {'κ', "kappa"}, {'μ', "mu"}, {'ν', "nu"},
	{'ξ', "xi"}, {'π', "pi"}, {'ρ', "rho"}, {'σ', "sigma"}, {'ς', "varsigma"}, {'τ', "tau"}, {'υ', "upsilon"},
	{'ϕ', "phi"}, {'φ', "varphi"}, {'χ', "chi"}, {'ψ', "psi"}, {'ω', "omega"}, {'Γ', "Gamma"}, {'Δ', "Delta"},
	{'Θ', "Theta"}, {'Λ', "Lambda"}, {'Ξ', "Xi"}, {'Π', "Pi"}, {'Σ', "Sigma"}, {'Υ', "Upsilon"}, {'Φ', "Phi"},
	{'Ψ', "Psi"}, {'Ω', "Omega"}, {'ℓ', "ell"},
}

// Symbol returns the letter that a LaTeX command such as "alpha" writes.
func Symbol(command string) (r rune, ok bool) {
	for i := range symbols {
		if symbols[i].command == command {
			return symbols[i].letter, true
		}
	}
	return 0, false
}

// A spelling is how LaTeX, with no package, writes a character of a name.
type spelling struct {
	letter rune
	text   string
}

// spellings has the other characters that LaTeX can show. None starts another.
var spellings = [...]spelling{
	{'_', `\_`}, {'&', `\&`}, {'%', `\%`}, {'^', `{\wedge}`},
	{'ß', `\mbox{\itshape\ss}`}, {'ø', `\mbox{\itshape\o}`}, {'æ', `\mbox{\itshape\ae}`},
	{'ℕ', `\mathbf{N}`}, {'ℤ', `\mathbf{Z}`}, {'ℚ', `\mathbf{Q}`}, {'ℝ', `\mathbf{R}`},
	{'∧', `{\land}`}, {'∨', `{\lor}`}, {'¬', `{\neg}`}, {'×', `{\times}`}, {'∘', `{\circ}`}, {'≤', `{\le}`}, {'≥', `{\ge}`},
	{'⊤', `{\top}`}, {'⊥', `{\bot}`},
	// These Greek letters look Latin, and are set upright.
	{'Α', `\mathrm{A}`}, {'Β', `\mathrm{B}`}, {'Ε', `\mathrm{E}`}, {'Ζ', `\mathrm{Z}`}, {'Η', `\mathrm{H}`}, {'Ι', `\mathrm{I}`},
	{'Κ', `\mathrm{K}`}, {'Μ', `\mathrm{M}`}, {'Ν', `\mathrm{N}`}, {'Ο', `\mathrm{O}`}, {'Ρ', `\mathrm{P}`}, {'Τ', `\mathrm{T}`},
	{'Χ', `\mathrm{X}`}, {'ο', `\mathrm{o}`},
}

var accents = [...]spelling{
	{'\u0300', `\grave{`}, {'\u0301', `\acute{`}, {'\u0302', `\hat{`}, {'\u0303', `\tilde{`}, {'\u0304', `\bar{`},
	{'\u0306', `\breve{`}, {'\u0307', `\dot{`}, {'\u0308', `\ddot{`}, {'\u030A', `\mathring{`}, {'\u030C', `\check{`},
}

// LaTeXCodePoint starts a character that LaTeX cannot show, which is set as its number.
const LaTeXCodePoint = `\mbox{\tiny[U+`

const subscript = `_{\mathrm{`

func textOf(table []spelling, r rune) string {
	for _, s := range table {
		if s.letter == r {
			return s.text
		}
	}
	return ""
}

// character returns r in LaTeX, or "" if LaTeX cannot show it.
func character(r rune) string {
	if r < utf8.RuneSelf && (InName(r) || r == '=') && !strings.ContainsRune("_&%^", r) {
		return string(r)
	}
	for _, s := range symbols {
		if s.letter == r {
			return `{\` + s.command + `}`
		}
	}
	return textOf(spellings[:], r)
}

func isAccent(r rune) bool    { return textOf(accents[:], r) != "" }
func isSubscript(r rune) bool { return '₀' <= r && r <= '₉' }
func isPrime(r rune) bool     { return r == '\'' }

// LaTeX returns a name for LaTeX's mathematics, in a form that reads back as
// the same name. It is ASCII, needs no package, and stays text whatever the name holds.
func LaTeX(name string) string {
	stem := strings.TrimRight(name, "'")
	letter, index, indexed := strings.Cut(stem, "_")
	switch isLetter := len(letter) == 1 && 'a' <= letter[0]|' ' && letter[0]|' ' <= 'z'; {
	case isLetter && !indexed:
		return name
	case isLetter && IsNumeral(index):
		return letter + "_{" + index + "}" + name[len(stem):]
	}
	return `\mathit{` + strings.Join(LaTeXLetters(name), "") + "}"
}

// LaTeXLetters returns each letter of a name in LaTeX, with its accents, its
// subscript and its primes. A line may break between any two.
func LaTeXLetters(name string) (letters []string) {
	rest := withAccentsApart(name)
	take := func(wanted func(rune) bool) string {
		const most = 12 // keeps a letter narrow, and its braces shallow
		n := 0
		for n < min(len(rest), most) && wanted(rest[n]) {
			n++
		}
		taken := string(rest[:n])
		rest = rest[n:]
		return taken
	}
	for len(rest) > 0 {
		letter := "{}"
		if r := rest[0]; !isPrime(r) && !isSubscript(r) {
			if letter, rest = character(r), rest[1:]; letter == "" {
				letter = fmt.Sprintf("%s%04X]}", LaTeXCodePoint, r)
			}
			for _, accent := range take(isAccent) {
				letter = textOf(accents[:], accent) + letter + "}"
			}
		}
		if digits := take(isSubscript); digits != "" {
			letter += subscript + strings.Map(func(r rune) rune { return r - '₀' + '0' }, digits) + "}}"
		}
		letters = append(letters, letter+take(isPrime))
	}
	return letters
}

// withAccentsApart takes apart each accented letter whose parts LaTeX can show.
func withAccentsApart(name string) (runes []rune) {
	if isASCII(name) {
		return []rune(name)
	}
	for _, r := range name {
		parts := norm.NFD.String(string(r))
		if base := []rune(strings.TrimRightFunc(parts, isAccent)); len(base) == 1 && character(base[0]) != "" {
			runes = append(runes, []rune(parts)...)
		} else {
			runes = append(runes, r)
		}
	}
	return runes
}

// ReadLaTeXLetter reads what [LaTeXLetters] writes for a character, an accented
// letter or a subscript. The length is 0 if text starts with none of them.
func ReadLaTeXLetter(text string) (letter string, length int) {
	if digits, length := between(text, subscript, "}}"); IsNumeral(digits) {
		return strings.Map(func(r rune) rune { return r - '0' + '₀' }, digits), length
	}
	if digits, length := between(text, LaTeXCodePoint, "]}"); length > 0 {
		if code, err := strconv.ParseInt(digits, 16, 32); err == nil {
			return string(rune(code)), length
		}
	}
	if command, length := between(text, `{\`, "}"); length > 0 {
		if r, ok := Symbol(command); ok {
			return string(r), length
		}
	}
	for _, s := range spellings {
		if strings.HasPrefix(text, s.text) {
			return string(s.letter), len(s.text)
		}
	}
	for _, accent := range accents {
		if inside, ok := strings.CutPrefix(text, accent.text); ok && inside != "" {
			if letter, length = ReadLaTeXLetter(inside); length == 0 {
				letter, length = inside[:1], 1
			}
			if strings.HasPrefix(inside[length:], "}") {
				return letter + string(accent.letter), len(accent.text) + length + len("}")
			}
		}
	}
	return "", 0
}

// between returns what text has between a start and the next end, and the length with both.
func between(text, start, end string) (inside string, length int) {
	if rest, ok := strings.CutPrefix(text, start); ok {
		if inside, _, ok = strings.Cut(rest, end); ok {
			return inside, len(start) + len(inside) + len(end)
		}
	}
	return "", 0
}
