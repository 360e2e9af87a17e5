package syntax

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"lkvm/internal/source"
)

// A scanner splits text into tokens. It leaves errors to the parser, as tokens
// that no rule accepts.
type scanner struct {
	*Tree
	text        string
	at          source.Place
	margin      bool // nothing so far on this line is a token or indents it
	afterImport bool // the next string is a path
	names       source.Table
	latex
}

func (s *scanner) start(f *source.File, t *Tree) {
	*s = scanner{Tree: t, text: f.Text, at: source.Place{Line: f.Skipped + 1, Column: 1}, margin: true}
	s.names.Names = t.Names
}

func (s *scanner) rest() string { return s.text[s.at.Offset:] }

// scan reads the next token into t.
func (s *scanner) scan(t *token) {
	s.skipSpace()
	*t = token{at: s.at, margin: s.margin}
	if s.inEnvironment {
		t.margin, s.startsRow = s.startsRow, false
	}
	length := 0
	if s.HasClaims {
		t.kind, length = classifyStep(s.rest())
	}
	if length == 0 && s.LaTeX {
		length = s.classifyLaTeX(t)
	} else {
		s.lookForMarkup()
	}
	if length == 0 {
		length = s.classify(t)
	}
	if s.finish(t, length); length == len("eval") && t.kind == nameToken && s.startsClaim(t) {
		t.kind, s.HasClaims = claimToken, true
	}
}

// scanShort is a short cut for the tokens of one byte that make up most of a
// long text. It fills the list with those that come next, and returns how many.
func (s *scanner) scanShort(list []token) (count int) {
	text, at := s.text, s.at
	for ; count < len(list) && int(at.Offset)+2 < len(text) && !s.LaTeX; count++ {
		if text[at.Offset] == ' ' && !s.margin {
			at.Offset, at.Column = at.Offset+1, at.Column+1
		}
		k, name := nameToken, uint32(0)
		switch c, next := text[at.Offset], text[at.Offset+1]; {
		case c == '(':
			k = openToken
		case c == ')':
			k = closeToken
		case c == '.':
			k = dotToken
		case c == '\\' && isLetter(next) && int(at.Offset)+2 < len(text) && !isLetter(text[at.Offset+2]):
			k = lambdaToken
		case isLetter(c) && endsName(next):
			var known bool
			if name, known = s.names.Letter(c); !known {
				s.at = at
				name = s.intern(text[at.Offset:][:1])
			}
		default:
			s.at = at
			return count
		}
		t := &list[count]
		t.at, t.end, t.name, t.kind, t.margin, t.whole = at, at.Offset+1, name, k, s.margin, false
		at.Offset, at.Column, s.margin = at.Offset+1, at.Column+1, false
	}
	s.at = at
	return count
}

func isLetter(c byte) bool { return 'a' <= c|' ' && c|' ' <= 'z' }
func endsName(c byte) bool { return c == '.' || c == ')' || c == '(' || c == ' ' }

// finish ends a token that has the given length.
func (s *scanner) finish(t *token, length int) {
	s.advance(length)
	t.end, s.margin = s.at.Offset, false
}

// intern returns the index of a name that starts at s.at.
func (s *scanner) intern(name string) uint32 {
	if id, ok := s.names.Find(name); ok {
		return id
	}
	if !s.HasPlaces() {
		s.firsts = append(s.firsts, s.at)
	}
	id := s.names.Add(string([]byte(name))) // a copy, so that a program does not keep its source alive
	s.Names = s.names.Names
	return id
}

// hide returns a new index for a name of one letter, which no name in the text gets.
func (s *scanner) hide(letter string) uint32 {
	if !s.HasPlaces() {
		s.firsts = append(s.firsts, s.at)
	}
	s.names.Names = append(s.names.Names, letter) // the table finds a letter only by its own record of it
	s.Names = s.names.Names
	return uint32(len(s.Names) - 1)
}

func (s *scanner) advance(length int) {
	for _, r := range s.rest()[:length] {
		if r == '\n' {
			s.at.Line, s.at.Column = s.at.Line+1, 1
		} else if !source.IsInvisible(r) {
			s.at.Column++
		}
	}
	s.at.Offset += uint32(length)
}

// skipSpace skips white space and comments.
func (s *scanner) skipSpace() {
	for {
		rest := s.rest()
		if rest != "" && !s.LaTeX && (isLetter(rest[0]) || rest[0] == '(' || rest[0] == '\\') {
			return
		}
		length := 0
		if s.duplicates != nil {
			length = s.duplicateLength()
		}
		if length == 0 {
			length = s.blankLength(rest)
		}
		if length == 0 {
			length = source.CommentLength(rest)
		}
		if length == 0 && s.LaTeX {
			length = s.markupLength(rest)
		}
		if length == 0 {
			return
		}
		if rest[0] == '#' && s.Define.Line == 0 && IsDefine(rest) {
			s.Define = s.at
		}
		s.advance(length)
	}
}

// blankLength returns the length of the space that starts text, if one does.
func (s *scanner) blankLength(text string) int {
	r, length := utf8.DecodeRuneInString(text)
	switch {
	case r == '\n':
		s.margin = true
	case unicode.IsSpace(r):
		s.margin = s.margin && s.at.Column > 1
	case !source.IsInvisible(r):
		return 0
	}
	return length
}

// IsDefine reports whether a comment looks like C's #define.
func IsDefine(comment string) bool {
	return strings.HasPrefix(comment, "#define ") || strings.HasPrefix(comment, "#define\t")
}

// classify gives t the kind of the token that comes next, and returns its length.
func (s *scanner) classify(t *token) (length int) {
	rest := s.rest()
	if length = source.NameLength(rest); length > 0 {
		s.word(t, source.Canonical(rest[:length]))
	} else if source.StartsString(rest) && !s.afterImport {
		length = s.classifyText(t)
	} else {
		t.kind, length = punctuation(rest)
		s.afterImport = false
	}
	return length
}

// word makes t a keyword or a name.
func (s *scanner) word(t *token, name string) {
	switch name {
	case "let":
		t.kind = letToken
	case "in":
		t.kind = inToken
	case "import":
		t.kind, s.afterImport = importToken, true
	default:
		t.kind, t.name = nameToken, s.intern(name)
	}
}

// equalsSigns are the characters that define a name.
const equalsSigns = "=≔≡≜≝"

// punctuation returns the kind and the length of a token that is no word.
func punctuation(text string) (kind, int) {
	switch text[:min(2, len(text))] {
	case "":
		return endToken, 0
	case "->":
		return dotToken, 2
	case "=>":
		return arrowToken, 2
	case ":=":
		return equalsToken, 2
	case "{-", "/*":
		return unclosedComment, len(text)
	}
	r, length := utf8.DecodeRuneInString(text)
	switch r {
	case '.', '→', '⟶':
		return dotToken, length
	case '⇒', '↦':
		return arrowToken, length
	case ';':
		return semicolonToken, length
	case ':':
		return colonToken, length
	case ',':
		return commaToken, length
	case '(':
		return openToken, length
	case ')':
		return closeToken, length
	case '[':
		return openSquareToken, length
	case ']':
		return closeSquareToken, length
	case '"', '“', '„':
		return classifyPath(text, length)
	}
	if source.IsLambda(r) {
		return lambdaToken, length
	} else if strings.ContainsRune(equalsSigns, r) {
		return equalsToken, length
	}
	return badCharacter, length
}

// classifyPath is for the string of an import, which has no escapes, since a path may have backslashes.
func classifyPath(text string, start int) (kind, int) {
	i := strings.IndexAny(text[start:], source.Quotes+"\n")
	if i < 0 || text[start+i] == '\n' {
		return unclosedString, start
	}
	_, length := utf8.DecodeRuneInString(text[start+i:])
	return stringToken, start + i + length
}
