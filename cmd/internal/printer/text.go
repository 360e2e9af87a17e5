package printer

import (
	"iter"
	"strings"
	"sync"

	"github.com/mattn/go-runewidth"

	"lkvm/internal/token"
)

// Ellipsis stands for what has been cut.
var Ellipsis = token.Token{Kind: token.Sign, Text: "…"}

// A Text is a line of tokens, written in some style. It remembers where each
// token starts, so nobody has to find them in the string again.
type Text struct {
	text  string
	kinds string // for each byte of text: 1 + the kind of the token that starts there, or 0
}

// Name returns a Text of one name.
func Name(name string) Text {
	if len(name) <= longName.Len() {
		return Text{name, longName.kinds[:len(name)]}
	}
	return Of(token.Token{Kind: token.Name, Text: name})
}

// longName lends its kinds to shorter names, which then need no allocation.
var longName = Of(token.Token{Kind: token.Name, Text: strings.Repeat("x", 32)})

// Sign returns a Text of one sign.
func Sign(sign string) Text { return Of(token.Token{Kind: token.Sign, Text: sign}) }

// Of returns a Text of one token, in the paper's style.
func Of(t token.Token) Text {
	b := NewBuilder()
	b.Add(token.Paper, t)
	return b.Finish()
}

// Start returns the first so many characters of some tokens, and an ellipsis after them if there are more.
func Start(tokens iter.Seq[token.Token], style *token.Style, characters int) Text {
	b := NewBuilder()
	for t := range tokens {
		start := len(b.text)
		for offset := range b.Add(style, t) {
			if characters--; characters < 0 {
				return Join(b.Finish().Slice(0, start+offset), ellipsis)
			}
		}
	}
	return b.Finish()
}

// Join returns one Text after another.
func Join(texts ...Text) Text {
	b := NewBuilder()
	b.Append(texts...)
	return b.Finish()
}

func (t Text) String() string { return t.text }

// MarshalText makes t a string in JSON.
func (t Text) MarshalText() ([]byte, error) { return []byte(t.text), nil }

// Len returns the length of t in bytes.
func (t Text) Len() int { return len(t.text) }

// Width returns the columns that t takes.
func (t Text) Width() int { return Width(t.text) }

// Fits reports whether t takes at most so many columns.
func (t Text) Fits(width int) bool { return fits(t.text, width) }

// Slice returns the bytes from start, where a token starts, up to end.
func (t Text) Slice(start, end int) Text { return Text{t.text[start:end], t.kinds[start:end]} }

// Tokens yields the tokens of t.
func (t Text) Tokens() iter.Seq[token.Token] {
	return func(yield func(token.Token) bool) { t.yieldTokens(yield) }
}

func (t Text) yieldTokens(yield func(token.Token) bool) (more bool) {
	for start, end := 0, 1; start < len(t.text); start, end = end, end+1 {
		for end < len(t.text) && t.kinds[end] == 0 {
			end++
		}
		if !yield(token.Token{Kind: token.Kind(t.kinds[start] - 1), Text: t.text[start:end]}) {
			return false
		}
	}
	return true
}

// IsCut reports whether an ellipsis stands for a part of t.
func (t Text) IsCut() bool { return strings.Contains(t.text, Ellipsis.Text) }

// Cut returns t within a width of at least 1. It ends in an ellipsis if some of it is lost.
func (t Text) Cut(width int) Text {
	if width = max(width, 1); fits(t.text, width) {
		return t
	}
	return Join(t.Slice(0, prefix(t.text, width-1)), ellipsis)
}

var ellipsis = Of(Ellipsis)

// A Builder makes a Text.
type Builder struct{ text, kinds []byte }

// builders are used again, because a long trace makes millions of short Texts.
var builders = sync.Pool{New: func() any { return new(Builder) }}

// NewBuilder returns an empty Builder.
func NewBuilder() *Builder { return builders.Get().(*Builder) }

// Add adds a token in a style, and returns what it wrote.
func (b *Builder) Add(style *token.Style, t token.Token) string {
	text := style.Of(t)
	for i, kind := 0, byte(t.Kind)+1; i < len(text); i, kind = i+1, 0 {
		b.text, b.kinds = append(b.text, text[i]), append(b.kinds, kind)
	}
	return text
}

// Append adds some Texts.
func (b *Builder) Append(texts ...Text) {
	for _, t := range texts {
		b.text, b.kinds = append(b.text, t.text...), append(b.kinds, t.kinds...)
	}
}

// Finish returns what has been added. The Builder must not be used again.
func (b *Builder) Finish() Text {
	both, n := string(b.text)+string(b.kinds), len(b.text) // one allocation
	b.text, b.kinds = b.text[:0], b.kinds[:0]
	builders.Put(b)
	return Text{both[:n], both[n:]}
}

// screen measures text the same in every locale: Greek letters and arrows take one column.
var screen = runewidth.Condition{StrictEmojiNeutral: true}

func runeWidth(r rune) int {
	if ' ' <= r && r <= '~' || r == 'λ' { // nearly all are
		return 1
	}
	return screen.RuneWidth(r)
}

// Width returns the columns that text takes on a terminal.
func Width(text string) (width int) {
	for _, r := range text {
		width += runeWidth(r)
	}
	return width
}

// Cut is [Text.Cut] for a string.
func Cut(text string, width int) string {
	if width = max(width, 1); fits(text, width) {
		return text
	}
	return text[:prefix(text, width-1)] + Ellipsis.Text
}

func fits(text string, width int) bool { return len(text) <= width || prefix(text, width) == len(text) }

// prefix returns the length of the longest start of text that fits a width.
func prefix(text string, width int) int {
	for i, r := range text {
		if width -= runeWidth(r); width < 0 {
			return i
		}
	}
	return len(text)
}
