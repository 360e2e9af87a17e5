package editor

import (
	"strings"
	"unicode/utf8"
)

// A search goes back through the history for a line that holds what has been typed since Ctrl-R.
type search struct {
	wanted string
	found  string
	age    int // of found, from 0 for the newest; -1 if there is none yet
}

// searchKey lets a search take a key, and returns what the screen is to get in its place.
func (l *line) searchKey(key string) string {
	s := l.search
	from := 0
	switch {
	case s == nil && key != ctrlR:
		return key
	case s == nil:
		s = &search{age: -1}
		l.search = s
	case key == ctrlR:
		from = s.age + 1
	case key == backspace || key == ctrlH:
		_, size := utf8.DecodeLastRuneInString(s.wanted)
		s.wanted = s.wanted[:len(s.wanted)-size]
	case isText(key):
		s.wanted, from = s.wanted+key, max(s.age, 0)
	default: // any other key ends the search, and then does what it always does
		l.search = nil
		if l.setPrompt(l.prompt); key == ctrlG {
			return toEnd + clearLeft
		}
		return key
	}
	label := "search"
	if s.wanted != "" && !s.find(l.history, from) {
		label = "not found"
	}
	l.setPrompt("(" + label + ": " + s.wanted + ") ")
	return ctrlR // on this key, edit puts what was found in the line
}

func (s *search) find(h *history, from int) bool {
	for age := from; age < h.Len(); age++ {
		if strings.Contains(h.At(age), s.wanted) {
			s.found, s.age = h.At(age), age
			return true
		}
	}
	return false
}

func (l *line) setPrompt(prompt string) {
	l.screen.SetPrompt(prompt)
	l.screen.Write(nil) // draws the line again
}
