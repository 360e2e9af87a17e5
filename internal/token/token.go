// Package token holds the tokens that a printed term consists of, and the
// styles in which they are written.
package token

import (
	"errors"

	"lkvm/internal/fresh"
	"lkvm/internal/source"
)

// A Kind tells the forms of Token apart.
type Kind uint8

// The forms of Token.
const (
	Name   Kind = iota
	Lambda      // before the name of a binder
	Dot         // after it
	Space       // between a function and its argument
	Open        // a parenthesis
	Close
	Sign // any other punctuation, such as an ellipsis or the :: of a stack
)

// A Token is a name or a piece of punctuation.
type Token struct {
	Kind Kind
	Text string
}

// The parentheses, which are the same in every style.
var (
	Opening = Token{Open, "("}
	Closing = Token{Close, ")"}
)

// A Style says how tokens are written.
type Style struct {
	Lambda, Dot, Space string
	Name               func(string) string // nil leaves a name as it is
}

// The styles.
var (
	Plain = &Style{Lambda: `\`, Dot: ". ", Space: " "} // as in source
	Greek = &Style{Lambda: "λ", Dot: ". ", Space: " "}
	Paper = &Style{Lambda: "λ", Dot: ".", Space: " "} // as in the paper's figures
	LaTeX = &Style{Lambda: `\lambda `, Dot: `.\,`, Space: `\;`, Name: source.LaTeX}
)

// Of returns the text of t in style s.
func (s *Style) Of(t Token) string {
	switch {
	case t.Kind == Name && s.Name != nil:
		return s.Name(t.Text)
	case t.Kind == Lambda:
		return s.Lambda
	case t.Kind == Dot:
		return s.Dot
	case t.Kind == Space:
		return s.Space
	}
	return t.Text
}

// A Sink, as the writer of term.Term.Print, gets the term's tokens in place of its text.
type Sink struct {
	Fresh fresh.Style // of the names that printing makes up
	// Add takes the next token, and reports whether more are wanted.
	Add func(Token) bool
}

// ErrEnough is the error of printing to a Sink that wants no more.
var ErrEnough = errors.New("no more tokens are wanted")

// Write refuses text, which has lost its tokens.
func (*Sink) Write([]byte) (int, error) { return 0, errors.ErrUnsupported }
