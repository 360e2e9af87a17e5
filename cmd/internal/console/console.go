// Package console is how commands talk to a person: notes and errors, colour,
// a status line, Ctrl-C, and streams that give way to it.
package console

import (
	"fmt"
	"io"
	"os"
	"strings"
	"sync"
	"time"

	"golang.org/x/term"
)

// A Style is a way to set text off on a terminal.
type Style string

// The styles.
const (
	Dim    Style = "2"
	Red    Style = "1;31"
	Yellow Style = "1;33"
	Cyan   Style = "36"
)

// statusEvery is the least time between two drawings of the status line.
const statusEvery = 100 * time.Millisecond

// IsTerminal reports whether f is a terminal.
func IsTerminal(f *os.File) bool { return term.IsTerminal(int(f.Fd())) }

// Width returns the number of columns of the terminal f, or 0 if it is none.
func Width(f *os.File) int {
	if !IsTerminal(f) {
		return 0
	}
	if width, _, err := term.GetSize(int(f.Fd())); err == nil && width > 0 {
		return width
	}
	return 80
}

// A Console writes messages to a stream, and on a terminal keeps one status
// line below them. It is safe for concurrent use.
type Console struct {
	file     *os.File
	terminal bool
	escapes  bool // the terminal obeys escape sequences
	colour   bool

	mu     sync.Mutex
	status bool // a status line is showing
	drawn  time.Time
}

// New returns a Console that writes to f.
func New(f *os.File) *Console {
	c := &Console{file: f, terminal: IsTerminal(f)}
	c.escapes = c.terminal && os.Getenv("TERM") != "dumb" && enableEscapes(f)
	c.colour = c.escapes && os.Getenv("NO_COLOR") == ""
	return c
}

// Terminal reports whether a person is watching.
func (c *Console) Terminal() bool { return c.terminal }

// Paint returns text in a style, if colour is wanted.
func (c *Console) Paint(style Style, text string) string {
	if !c.colour {
		return text
	}
	return "\x1b[" + string(style) + "m" + text + "\x1b[0m"
}

// Write removes the status line and writes p.
func (c *Console) Write(p []byte) (int, error) {
	c.ClearStatus()
	return c.file.Write(p)
}

// Say writes a line that starts with a label in a style, such as "note:".
func (c *Console) Say(style Style, label, text string) {
	fmt.Fprintln(c, c.Paint(style, label), text)
}

// Notef writes a line of advice.
func (c *Console) Notef(format string, args ...any) {
	c.Say(Cyan, "note:", fmt.Sprintf(format, args...))
}

// Diagnostic writes a message that starts with its place in a file, and sets that place off.
func (c *Console) Diagnostic(style Style, message string) {
	message = strings.TrimRight(message, "\n")
	if place, rest, ok := strings.Cut(message, ": "); ok {
		c.Say(style, place+":", rest)
	} else {
		fmt.Fprintln(c, message)
	}
}

// Statusf shows a line that the next one replaces, cut to the terminal's
// width. It does nothing elsewhere than on a terminal, and may be called often.
func (c *Console) Statusf(format string, args ...any) {
	if !c.escapes {
		return
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.status && time.Since(c.drawn) < statusEvery {
		return
	}
	line := []rune(fmt.Sprintf(format, args...))
	line = line[:min(len(line), max(Width(c.file)-3, 0))] // an echoed ^C must not wrap it
	fmt.Fprint(c.file, "\r", c.Paint(Dim, string(line)), "\x1b[K")
	c.status, c.drawn = true, time.Now()
}

// ClearStatus removes the status line.
func (c *Console) ClearStatus() {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.status {
		fmt.Fprint(c.file, "\r\x1b[K")
		c.status = false
	}
}

// Before returns w, changed to remove the status line before each write.
func (c *Console) Before(w io.Writer) io.Writer { return clearing{c, w} }

type clearing struct {
	console *Console
	w       io.Writer
}

func (c clearing) Write(p []byte) (int, error) {
	c.console.ClearStatus()
	return c.w.Write(p)
}
