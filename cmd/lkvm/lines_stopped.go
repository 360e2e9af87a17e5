package main

import (
	"fmt"
	"io"

	"lkvm/compiler"
)

// stoppedLines writes the file of --stopped. That is input for another pass, so
// each line comes after the imports and definitions that it could see.
type stoppedLines struct {
	w        io.Writer // buffered, so it keeps its first error for the end
	declared int       // how many lines of declarations have been written
	isThere  map[string]bool
}

func (s *stoppedLines) add(line *compiler.Line) {
	if s.isThere == nil {
		s.isThere = map[string]bool{}
	}
	for _, declaration := range line.Declarations()[s.declared:] {
		fmt.Fprintln(s.w, declaration)
		s.isThere[declaration] = true
		s.declared++
	}
	if !s.isThere[line.Text()] { // a line with both a definition and a term has been written already
		fmt.Fprintln(s.w, line.Text())
	}
}
