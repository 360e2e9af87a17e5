// Package editor reads lines from a terminal. The editing is that of
// golang.org/x/term. This package stands between that and the keyboard, and adds
// Ctrl-C, completion, a history that can be searched, and pastes whose next lines can be seen.
package editor

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"os"
	"strings"
	"sync/atomic"
	"unicode/utf8"

	"golang.org/x/term"

	"lkvm/cmd/internal/console"
)

// indentation is what a tab is written as where it does not complete.
const indentation = "    "

// A Completer returns the last word of a text, and the words that it could be the start of.
type Completer func(text string) (word string, completions []string)

// An Editor edits one line at a time. Between lines the terminal echoes, and Ctrl-C is a signal, as it was found.
type Editor struct {
	in, out  *os.File
	complete Completer
	history  *history
	keys     keyboard
	found    atomic.Pointer[term.State] // how the terminal was before the first line
}

// New returns an Editor on a terminal. An empty historyFile keeps none.
func New(in, out *os.File, historyFile string, complete Completer) *Editor {
	return &Editor{in: in, out: out, complete: complete, history: openHistory(historyFile), keys: keyboard{from: in}}
}

// ReadLine returns the next line, io.EOF for Ctrl-D, or context.Canceled for Ctrl-C.
func (e *Editor) ReadLine(prompt string) (string, error) {
	cooked, err := term.MakeRaw(int(e.in.Fd()))
	if err != nil {
		return "", err
	}
	e.found.CompareAndSwap(nil, cooked)
	io.WriteString(e.out, bracketPastes)
	defer func() {
		io.WriteString(e.out, plainPastes)
		betweenLines(int(e.in.Fd()), cooked)
	}()

	l := &line{Editor: e, prompt: prompt}
	l.screen = term.NewTerminal(l, prompt)
	l.screen.History, l.screen.AutoCompleteCallback = e.history, l.edit
	l.fit()
	text, err := l.screen.ReadLine()
	switch err {
	case term.ErrPasteIndicator:
		err = nil
	case context.Canceled:
		io.WriteString(e.out, "^C\r\n")
	case io.EOF:
		io.WriteString(e.out, "\r\n")
	}
	return text, err
}

// Release gives the terminal back. It may be called during ReadLine, just before the process ends.
func (e *Editor) Release() {
	if found := e.found.Swap(nil); found != nil {
		io.WriteString(e.out, plainPastes)
		term.Restore(int(e.in.Fd()), found)
	}
}

// Ahead returns the lines that were pasted or typed and are still to be read. The last may be unfinished.
func (e *Editor) Ahead() string { return e.keys.ahead() }

// Discard drops those lines.
func (e *Editor) Discard() { e.keys = keyboard{from: e.in} }

// A line is one that is being edited. It is the input and output of its screen.
type line struct {
	*Editor
	screen *term.Terminal
	prompt string
	queue  string  // what the screen has yet to read of a key
	search *search // nil unless Ctrl-R is at work
}

func (l *line) Write(p []byte) (int, error) { return l.out.Write(p) }

// Read gives the screen one key at a time, so that it holds none when its line ends.
func (l *line) Read(p []byte) (int, error) {
	for l.queue == "" {
		key, err := l.keys.next()
		if err != nil {
			return 0, err
		}
		if l.fit(); key == ctrlC {
			return copy(p, toEnd), context.Canceled
		}
		if l.queue = l.searchKey(key); isText(l.queue) {
			l.queue = pasteStart + l.queue + pasteEnd // the screen drops what is typed past 4,096 characters, but not what is pasted
		}
	}
	n := copy(p, l.queue)
	l.queue = l.queue[n:]
	return n, nil
}

// fit follows the terminal's width.
func (l *line) fit() { l.screen.SetSize(cmp.Or(console.Width(l.out), 80), 0) }

// edit handles the keys that the screen does not know. The cursor is at a byte of the text.
func (l *line) edit(text string, cursor int, key rune) (string, int, bool) {
	switch string(key) {
	case ctrlR:
		found := cmp.Or(l.search.found, text)
		return found, len(found), true
	case tab:
		before := text[:cursor] + l.completion(text[:cursor])
		return before + text[cursor:], len(before), true
	}
	return "", 0, false
}

// completion returns what Tab adds to a text. If there is a choice and nothing to add, it lists the choices.
func (l *line) completion(text string) string {
	if strings.TrimSpace(text) == "" {
		return indentation
	}
	word, choices := l.complete(text)
	if len(choices) == 0 {
		return ""
	}
	common := choices[0]
	for _, choice := range choices {
		for !strings.HasPrefix(choice, common) {
			_, size := utf8.DecodeLastRuneInString(common)
			common = common[:len(common)-size]
		}
	}
	if common == word && len(choices) > 1 {
		l.list(choices)
	}
	return common[len(word):]
}

// list shows choices in columns, above the line.
func (l *line) list(choices []string) {
	const most, gap = 200, 2
	shown, width := choices[:min(len(choices), most)], 0
	for _, choice := range shown {
		width = max(width, utf8.RuneCountInString(choice)+gap)
	}
	var text strings.Builder
	columns := max(console.Width(l.out)/width, 1)
	for i, choice := range shown {
		if (i+1)%columns == 0 || i+1 == len(shown) {
			fmt.Fprintln(&text, choice)
		} else {
			fmt.Fprintf(&text, "%-*s", width, choice)
		}
	}
	if len(choices) > most {
		fmt.Fprintf(&text, "and %d more\n", len(choices)-most)
	}
	io.WriteString(l.screen, text.String())
}
