package compiler

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"lkvm/internal/source"
)

// A kind is a class of token.
type kind uint8

const (
	nameToken    kind = iota
	binderToken       // a name that a lambda binds; marked by layout
	definedToken      // a name before "="; marked by layout
	lambdaToken
	dotToken
	equalsToken
	semicolonToken
	openToken
	closeToken
	letToken
	inToken
	importToken
	stringToken
	restToken // stands for tokens that are parsed later
	badCharacter
	unclosedString
	unclosedComment
	endToken // of the text
)

// A token is a word or a mark of source.
type token struct {
	at     source.Place
	end    uint32 // the offset after it
	kind   kind
	margin bool // it is the first of a line that is not indented
}

func (t token) text(f source.File) string { return f.Text[t.at.Offset:t.end] }

// endsTerm reports whether a term may end with t.
func (t token) endsTerm() bool { return t.kind == nameToken || t.kind == closeToken }

// A scanner splits text into tokens. It leaves errors to the parser, as tokens
// that no rule accepts.
type scanner struct {
	text   string
	at     source.Place
	margin bool // nothing so far on this line is a token or indents it
}

// scan returns the tokens of text. The last is an endToken.
func scan(text string) []token {
	s := scanner{text: text, at: source.Place{Line: 1, Column: 1}, margin: true}
	tokens := make([]token, 0, len(text)/4+1)
	for {
		s.skipSpace()
		t := token{at: s.at, margin: s.margin}
		var length int
		t.kind, length = classify(s.rest())
		s.advance(length)
		t.end, s.margin = s.at.Offset, false
		if tokens = append(tokens, t); t.kind == endToken {
			return tokens
		}
	}
}

func (s *scanner) rest() string { return s.text[s.at.Offset:] }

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
		r, length := utf8.DecodeRuneInString(rest)
		switch {
		case r == '\n':
			s.margin = true
		case unicode.IsSpace(r):
			s.margin = s.margin && s.at.Column > 1
		case source.IsInvisible(r):
		case r == '#' || strings.HasPrefix(rest, "--"):
			line, _, _ := strings.Cut(rest, "\n")
			length = len(line)
		default:
			if length = blockComment(rest); length == 0 {
				return
			}
		}
		s.advance(length)
	}
}

// blockComment returns the length of the {- -} comment that starts text, with
// those nested in it, or 0 if there is none or it never ends.
func blockComment(text string) int {
	if !strings.HasPrefix(text, "{-") {
		return 0
	}
	for i, depth := 2, 1; i+1 < len(text); i++ {
		switch text[i : i+2] {
		case "{-":
			i, depth = i+1, depth+1
		case "-}":
			if i, depth = i+1, depth-1; depth == 0 {
				return i + 1
			}
		}
	}
	return 0
}

// classify returns the kind and the length of the token that starts text.
func classify(text string) (kind, int) {
	r, length := utf8.DecodeRuneInString(text)
	switch {
	case text == "":
		return endToken, 0
	case source.IsLambda(r):
		return lambdaToken, length
	case source.InName(r):
		length = nameLength(text)
		return keyword(source.Canonical(text[:length])), length
	case strings.HasPrefix(text, "->"):
		return dotToken, 2
	case strings.HasPrefix(text, ":="):
		return equalsToken, 2
	case strings.HasPrefix(text, "{-"):
		return unclosedComment, len(text)
	}
	switch r {
	case '.', '→', '⟶', '↦':
		return dotToken, length
	case '=', '≔':
		return equalsToken, length
	case ';':
		return semicolonToken, length
	case '(':
		return openToken, length
	case ')':
		return closeToken, length
	case '"', '“', '„':
		return classifyString(text, length)
	}
	return badCharacter, length
}

// quotes are the marks around the name of an import, straight or curly.
const quotes = `"“”„`

func classifyString(text string, start int) (kind, int) {
	i := strings.IndexAny(text[start:], quotes+"\n")
	if i < 0 || text[start+i] == '\n' {
		return unclosedString, start
	}
	_, length := utf8.DecodeRuneInString(text[start+i:])
	return stringToken, start + i + length
}

// nameLength returns the length of the name that starts text. A zero-width
// space ends a name, as any space does; other invisible characters do not.
func nameLength(text string) int {
	for i, r := range text {
		if !source.InName(r) && (r == '\u200B' || r == '\uFEFF' || !source.IsInvisible(r)) {
			return i
		}
	}
	return len(text)
}

func keyword(name string) kind {
	switch name {
	case "let":
		return letToken
	case "in":
		return inToken
	case "import":
		return importToken
	}
	return nameToken
}
