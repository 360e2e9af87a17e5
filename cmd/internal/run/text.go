package run

import (
	"fmt"
	"strings"

	"lkvm/internal/meter"
	"lkvm/term"
)

// A Text collects what is printed, within a limit on memory.
type Text struct {
	text strings.Builder
	room int64
}

// NewText returns an empty Text. It takes a third of the memory allowed, since growing copies it.
func NewText(limits meter.Limits) *Text { return &Text{room: Memory(limits) / 3} }

func (t *Text) fits(n int) error {
	if int64(t.text.Len()+n) > t.room {
		return fmt.Errorf("--json and --lines hold the whole text: %w", term.ErrTooLarge)
	}
	if t.text.Cap() == 0 {
		t.text.Grow(n + len("\n"))
	}
	return nil
}

func (t *Text) Write(p []byte) (int, error) {
	if err := t.fits(len(p)); err != nil {
		return 0, err
	}
	return t.text.Write(p)
}

// WriteString is Write for a string.
func (t *Text) WriteString(s string) (int, error) {
	if err := t.fits(len(s)); err != nil {
		return 0, err
	}
	return t.text.WriteString(s)
}

func (t *Text) String() string { return t.text.String() }

// Line ends the text with a newline, and returns it.
func (t *Text) Line() string {
	t.text.WriteByte('\n')
	return t.text.String()
}

// Reset empties the text.
func (t *Text) Reset() { t.text.Reset() }
