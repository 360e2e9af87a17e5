package source

import (
	"fmt"
	"reflect"
	"strings"
	"unicode"
	"unicode/utf8"
)

// An Error is a fault, a warning or a note at a place in a text. The compiler's
// Error has the same fields, and documents them.
type Error struct {
	File       string
	Line       int
	Column     int
	Message    string
	Warning    bool
	Note       bool
	Incomplete bool
	Excerpt    string
}

// Error returns "file:line:column: message", and then the excerpt.
func (e *Error) Error() string {
	label := ""
	if e.Note {
		label = "note: "
	} else if e.Warning {
		label = "warning: "
	}
	head := fmt.Sprintf("%s:%d:%d: %s%s", e.File, e.Line, e.Column, label, e.Message)
	if e.Excerpt == "" {
		return head
	}
	return head + "\n" + e.Excerpt
}

// As lets [errors.As] take e for the compiler's Error, which lies in a layer
// above this one and so cannot be named here.
func (e *Error) As(target any) bool {
	from, to := reflect.ValueOf(e), reflect.ValueOf(target).Elem()
	if to.Kind() != reflect.Pointer || !from.CanConvert(to.Type()) {
		return false
	}
	to.Set(from.Convert(to.Type()))
	return true
}

// A Place is a position in a [File].
type Place struct {
	Offset uint32 // in bytes
	Line   uint32 // from 1
	Column uint32 // from 1, in characters
}

// A File is a decoded text with the name that messages give it.
type File struct {
	Name    string
	Text    string
	Skipped uint32 // the lines before Text, if it is a part of a stream
	Offset  uint32 // and the bytes before it
}

// PlaceOf returns the place of an offset in f.
func (f File) PlaceOf(offset uint32) Place {
	before := f.Text[:offset]
	at := Place{Offset: offset, Line: f.Skipped + uint32(strings.Count(before, "\n")) + 1, Column: 1}
	for _, r := range before[strings.LastIndexByte(before, '\n')+1:] {
		if !IsInvisible(r) {
			at.Column++
		}
	}
	return at
}

// The most of a line that is shown on each side of a place, in bytes.
const contextBytes = 100

// Errorf returns an error at a place in f.
func (f File) Errorf(at Place, format string, args ...any) *Error {
	before, after := f.Text[:at.Offset], f.Text[at.Offset:]
	if len(before) > contextBytes {
		before = "…" + strings.ToValidUTF8(before[len(before)-contextBytes:], "")
	}
	if len(after) > contextBytes {
		after = strings.ToValidUTF8(after[:contextBytes], "") + "…"
	}
	before = before[strings.LastIndexByte(before, '\n')+1:]
	after, _, _ = strings.Cut(after, "\n")
	e := &Error{File: f.Name, Line: int(at.Line), Column: int(at.Column), Message: fmt.Sprintf(format, args...)}
	if before, after = printable(before), printable(after); strings.TrimSpace(before+after) != "" {
		e.Excerpt = fmt.Sprintf("    %s%s\n    %s^", before, after, blank(before))
	}
	return e
}

// WithoutControls keeps a name that came from a file from controlling the terminal.
func WithoutControls(name string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return utf8.RuneError
		}
		return r
	}, name)
}

// printable does the same for an excerpt, which keeps its tabs and loses what is invisible.
func printable(text string) string {
	return strings.Map(func(r rune) rune {
		switch {
		case IsInvisible(r):
			return -1
		case r != '\t' && !unicode.IsGraphic(r):
			return utf8.RuneError
		}
		return r
	}, text)
}

// blank returns white space as wide as text.
func blank(text string) string {
	return strings.Map(func(r rune) rune {
		switch {
		case r == '\t':
			return r
		case unicode.Is(unicode.Mn, r):
			return -1
		case unicode.In(r, unicode.Han, unicode.Hiragana, unicode.Katakana, unicode.Hangul):
			return '\u3000' // two cells wide, as they are
		}
		return ' '
	}, text)
}

// Quote returns a user's word for a message, cut short if it is long.
func Quote(word string) string {
	const most = 60
	if len(word) > most {
		word = strings.ToValidUTF8(word[:most], "") + "…"
	}
	return "`" + printable(word) + "`"
}

// Unexpected says what is wrong with the character that starts text, which no
// token can hold.
func Unexpected(text string) string {
	r, size := utf8.DecodeRuneInString(text)
	switch {
	case r == utf8.RuneError && size == 1:
		return fmt.Sprintf("byte 0x%02X is not UTF-8: the file has another encoding, such as a legacy code page; save it as UTF-8", text[0])
	case r == utf8.RuneError || r == '?' || r == '»':
		return fmt.Sprintf("unexpected character `%c`; if a wrong encoding put it in place of λ or a letter, save the file as UTF-8", r)
	case r == '–' || r == '—':
		return fmt.Sprintf("unexpected dash `%c`; a comment starts with two hyphens or with `#`", r)
	case unicode.IsControl(r):
		return fmt.Sprintf("unexpected control character %U; is this a binary file?", r)
	case r < utf8.RuneSelf:
		return fmt.Sprintf("unexpected character `%c`", r)
	}
	return fmt.Sprintf("unexpected character %s (%U)", Quote(string(r)), r)
}
