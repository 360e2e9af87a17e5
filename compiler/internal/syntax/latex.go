package syntax

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"lkvm/internal/source"
)

// A backslash is a lambda too, so `\ x` and `\left` mean one thing in plain
// source and another in LaTeX. A text is read plainly first, with an eye open
// for markup, and again as LaTeX if that shows.

// markup is how much a text looks like LaTeX.
type markup uint8

const (
	noMarkup    markup = iota
	someMarkup         // it is LaTeX if it is not valid as it stands
	clearMarkup        // it is LaTeX
)

// latex is what a scanner remembers for the sake of LaTeX.
type latex struct {
	spacedLambda bool            // a lambda has space on both sides, as no control space has
	bare         map[string]bool // by command: whether the text has it as a name too
	afterTerm    bool            // the last token may end a term
	dollars      int             // the number of them that opened the formula, if one is open
	passed       int             // the duplicates that lie behind

	// In an environment such as align, a row takes the place of a line in column 1, unless it starts with a space command.
	inEnvironment, startsRow bool
}

// A role is what a LaTeX command does.
type role uint8

const (
	unknownCommand role = iota
	spaceCommand
	sizeCommand // of the parenthesis that follows
	fontCommand // of the name that follows in braces
	tokenCommand
	frameCommand // it shows as nothing, with what follows it in braces
)

// command returns the letters of the command that starts text, if one does.
func command(text string) string {
	if !strings.HasPrefix(text, `\`) {
		return ""
	}
	end := 1
	for end < len(text) && isLetter(text[end]) {
		end++
	}
	return text[1:end]
}

func roleOf(command string) (role, kind) {
	switch command {
	case "quad", "qquad", "enspace", "thinspace", "space", "displaystyle", "textstyle":
		return spaceCommand, 0
	case "left", "right", "big", "bigl", "bigr", "Big", "Bigl", "Bigr", "bigg", "biggl", "biggr", "Bigg", "Biggl", "Biggr":
		return sizeCommand, 0
	case "mathit", "mathrm", "mathsf", "mathtt", "mathbf", "operatorname", "overline", "underline",
		"text", "textit", "textrm", "textsf", "texttt", "textbf", "textsc":
		return fontCommand, 0
	case "begin", "end", "label", "tag", "nonumber", "notag":
		return frameCommand, 0
	case "lambda":
		return tokenCommand, lambdaToken
	case "to", "rightarrow", "cdot", "ldotp":
		return tokenCommand, dotToken
	case "mapsto", "Rightarrow":
		return tokenCommand, arrowToken
	case "equiv", "triangleq", "coloneqq":
		return tokenCommand, equalsToken
	}
	return unknownCommand, 0
}

// lookForMarkup notes the LaTeX, if any, that comes next in a plain reading.
func (s *scanner) lookForMarkup() {
	rest, word := s.rest(), command(s.rest())
	switch {
	case rest == "" || s.markup == clearMarkup:
	case rest[0] == '$' || rest[0] == '~' || rest[0] == '{' && s.isScript():
		s.markup = clearMarkup
	case word != "":
		s.markup = max(s.markup, s.markupOf(word, rest[1+len(word):]))
	case rest[0] != '\\' || len(rest) == 1:
	case strings.IndexByte(",;:)]", rest[1]) >= 0:
		s.markup = clearMarkup
	case rest[1] == '!': // a name may start so
		s.markup = someMarkup
	case rest[1] == ' ' || rest[1] == '\t':
		before, _ := utf8.DecodeLastRuneInString(s.text[:s.at.Offset])
		if s.spacedLambda = s.spacedLambda || !source.InName(before) && before != ')'; s.spacedLambda {
			s.markup = noMarkup
		} else {
			s.markup = someMarkup
		}
	}
}

// isScript reports whether the brace that comes next opens a subscript or a superscript.
func (s *scanner) isScript() bool {
	before := s.text[:s.at.Offset]
	return (strings.HasSuffix(before, "_") || strings.HasSuffix(before, "^")) && !strings.HasPrefix(s.rest(), "{-")
}

// markupOf judges a backslash and a word that are followed by the given text.
func (s *scanner) markupOf(word, after string) markup {
	role, _ := roleOf(word)
	if _, isSymbol := source.Symbol(word); role == unknownCommand && !isSymbol && word != "prime" {
		return noMarkup
	}
	next, _ := punctuation(strings.TrimLeftFunc(after, unicode.IsSpace))
	brace, isBraced := braceAfter(after, 0)
	isBraced = isBraced && !strings.HasPrefix(after[brace:], "{-")
	switch {
	case next == dotToken || next == arrowToken || source.NameLength(after) > 0: // it is a binder
		return noMarkup
	case word == "lambda" || next.closes() || isBraced || role == spaceCommand && !s.hasBare(word):
		return clearMarkup
	}
	return someMarkup
}

// hasBare reports whether the text has a command's word without its backslash.
func (s *scanner) hasBare(word string) bool {
	if s.bare == nil {
		s.bare = map[string]bool{}
	}
	if _, known := s.bare[word]; !known {
		s.bare[word] = strings.Count(s.text, " "+word)+strings.Count(s.text, "("+word)+strings.Count(s.text, "."+word) > 0
	}
	return s.bare[word]
}

// markupLength returns the length of the markup that starts text, if it shows
// as space or as nothing.
func (s *scanner) markupLength(text string) int {
	word := command(text)
	switch role, _ := roleOf(word); {
	case text == "" || strings.HasPrefix(text, "{-"):
	case text[0] == '$':
		return s.dollarsLength(text)
	case text[0] == '%':
		return source.LineLength(text)
	case strings.IndexByte("~&{}", text[0]) >= 0:
		return 1
	case role == spaceCommand || role == sizeCommand:
		s.startsRow = s.startsRow && role != spaceCommand
		return 1 + len(word)
	case role == frameCommand:
		return s.frameLength(text, word)
	case strings.HasPrefix(text, `\\`):
		s.startsRow = true
		return 2
	case text == `\` || strings.HasPrefix(text, "\\\n"): // a control space, trimmed
		return 1
	case text[0] == '\\':
		if r, size := utf8.DecodeRuneInString(text[1:]); unicode.IsSpace(r) || strings.ContainsRune(`,;:!()[]`, r) {
			return 1 + size
		}
	}
	return 0
}

// frameLength takes a command that numbers a formula, or starts or ends an
// environment of formulas. For any other environment it returns 0.
func (s *scanner) frameLength(text, word string) int {
	if word == "nonumber" || word == "notag" {
		return 1 + len(word)
	}
	start, ok := braceAfter(text, 1+len(word))
	if !ok {
		return 0
	}
	argument, _, closed := strings.Cut(text[start+1:min(len(text), start+longestBraces)], "}")
	if !closed {
		return 0
	} else if word == "begin" || word == "end" {
		if !slices.Contains([]string{"equation", "align", "aligned"}, strings.TrimSuffix(argument, "*")) {
			return 0
		}
		s.inEnvironment, s.startsRow = word == "begin", true
	}
	return start + len(argument) + len("{}")
}

// longestBraces is the most bytes that are searched for a closing brace.
const longestBraces = 1 << 10

// braceAfter returns the offset of the brace that follows an offset of text, after spaces or not.
func braceAfter(text string, offset int) (start int, ok bool) {
	rest := strings.TrimLeftFunc(text[offset:], source.IsBlank)
	return len(text) - len(rest), strings.HasPrefix(rest, "{")
}

// dollarsLength takes the dollars that open or close a formula. One between two
// terms does neither, lest Haskell's f $ g x be read as f g x.
func (s *scanner) dollarsLength(text string) int {
	if length := s.dollars; length > 0 && strings.HasPrefix(text, "$$"[:length]) {
		s.dollars = 0
		return length
	} else if length > 0 || s.afterTerm && !s.margin {
		return 0
	}
	length := 1
	if strings.HasPrefix(text, "$$") {
		length = 2
	}
	if !strings.Contains(text[length:], text[:length]) {
		return 0
	}
	s.dollars = length
	return length
}

// classifyLaTeX gives t the kind of the token that comes next, and returns its
// length, or 0 if it is as in plain source.
func (s *scanner) classifyLaTeX(t *token) (length int) {
	rest := s.rest()
	word := command(rest)
	role, k := roleOf(word)
	name := ""
	switch symbol, isSymbol := source.Symbol(word); {
	case role == tokenCommand:
		t.kind, length = k, 1+len(word)
	case role == fontCommand:
		name, length = braced(rest, 1+len(word))
		t.kind, t.whole, length = badMarkup, true, max(length, 1+len(word))
	case isSymbol:
		name, length = string(symbol), 1+len(word)
	case len(word) > 1 && !bindsPlainly(rest[1:]):
		t.kind, length = badMarkup, 1+len(word)
	default:
		length = source.NameLength(rest)
		if i := strings.IndexAny(rest[:length], "^&%"); i >= 0 {
			length = i
		}
		if length > 1 && scriptSign(rest[length-1:]) == '_' {
			length--
		}
		name = rest[:length]
	}
	if name != "" {
		scripts, more := scripts(rest[length:])
		if name, length = source.Canonical(name+scripts), length+more; source.NameLength(name) == len(name) && scriptSign(rest[length:]) == 0 {
			s.word(t, name)
		} else {
			t.kind, length = badMarkup, length+len(rest[length:])-len(strings.TrimLeft(rest[length:], "_^{"))
		}
	}
	if length == 0 {
		k, _ = punctuation(rest)
	} else {
		k = t.kind
	}
	s.afterTerm = k.endsTerm()
	return length
}

// scriptSign returns the _ or ^ that starts text, if a brace follows it, and else 0.
func scriptSign(text string) byte {
	if text != "" && (text[0] == '_' || text[0] == '^') {
		if _, ok := braceAfter(text, 1); ok {
			return text[0]
		}
	}
	return 0
}

// bindsPlainly reports whether text starts with names and then a dot.
func bindsPlainly(text string) bool {
	k, _ := punctuation(strings.TrimLeftFunc(text, func(r rune) bool { return r == ' ' || r != '-' && source.InName(r) }))
	return k == dotToken
}

// scripts returns the subscripts and primes that start text, as a name has them.
func scripts(text string) (written string, length int) {
	var b strings.Builder
	for {
		rest := text[length:]
		spaced := strings.TrimLeftFunc(rest, source.IsBlank) // as in \alpha _{1} and \phi '
		if scriptSign(spaced) != 0 || strings.HasPrefix(spaced, "'") && source.NameLength(strings.TrimLeft(spaced, "'")) == 0 {
			rest = spaced
		}
		part, size := "", 0
		switch {
		case strings.HasPrefix(rest, "'"):
			part, size = "'", 1
		case strings.HasPrefix(rest, `^\prime`):
			part, size = "'", len(`^\prime`)
		case scriptSign(rest) == '^':
			if part, size = braced(rest, 1); strings.Trim(part, "'") != "" {
				part = "^" + part
			}
		case scriptSign(rest) == '_':
			if part, size = braced(rest, 1); part != "" {
				part = "_" + part
			}
		case len(rest) > 1 && (rest[0] == '_' || rest[0] == '^') && source.NameLength(rest[1:2]) == 1:
			part, size = rest[:2], 2
		}
		if part == "" {
			return b.String(), length
		}
		b.WriteString(part)
		length = len(text) - len(rest) + size
	}
}

// braced returns what the braces at an offset of text show, and the offset
// after them. It returns nothing if they hold what no name can.
func braced(text string, start int) (name string, end int) {
	start, ok := braceAfter(text, start)
	if !ok {
		return "", 0
	}
	var b strings.Builder
	for i, depth := start, 0; i < min(len(text), start+longestBraces) && text[i] != '\n'; i++ {
		letter, length := source.ReadLaTeXLetter(text[i:min(len(text), start+longestBraces)])
		switch word := command(text[i:]); {
		case length > 0 && i > start:
			b.WriteString(letter)
			i += length - 1
		case text[i] == '{':
			depth++
		case text[i] == '}':
			if depth--; depth == 0 {
				return strings.TrimSpace(b.String()), i + 1
			}
		case word != "":
			symbol, ok := source.Symbol(word)
			if word == "prime" {
				symbol = '\''
			} else if word == "wedge" {
				symbol = '^'
			} else if !ok {
				return "", 0
			}
			b.WriteRune(symbol)
			i += len(word)
		case text[i] != '\\': // which only escapes what follows
			b.WriteByte(text[i])
		}
	}
	return "", 0
}
