package repl

import (
	"context"
	"errors"
	"io"
	"strings"

	"lkvm/cmd/internal/console"
	"lkvm/compiler"
	"lkvm/internal/source"
)

const (
	firstPrompt = "λ> "
	morePrompt  = ".. "
)

// An entry is a term, some definitions, or the term of a command. It goes on
// over the lines that would continue it in a file, and for as long as it is not complete.
type entry struct {
	lines []string
	layout
	take func(s *Session, source string) error
}

func (e *entry) add(line string) {
	e.lines, e.lets = append(e.lines, line), max(e.lets+source.LetsIn(line), 0)
}

// An inputError ends a session: the input cannot be read, or Ctrl-C came while it waited on a pipe.
type inputError struct{ err error }

func (e *inputError) Error() string { return e.err.Error() }

// errDropped is Ctrl-C at the prompt.
var errDropped = errors.New("the entry was dropped")

func (s *Session) readLine(prompt string) (string, error) {
	line, err := s.input.readLine(s.ctx, prompt)
	switch {
	case err == nil:
		return line, nil
	case err == io.EOF:
		return "", errQuit
	case errors.Is(err, context.Canceled) && s.Interactive():
		s.open = nil
		return "", errDropped
	case err == console.ErrCutLine:
		s.open = nil
		return "", err
	}
	return "", &inputError{err}
}

// next reads an entry or a command, and carries it out.
func (s *Session) next() error {
	line, err := s.readLine(firstPrompt)
	if err != nil {
		return err
	}
	return s.begin(line)
}

// begin carries out what starts with a line.
func (s *Session) begin(line string) error {
	e := &entry{layout: layout{indent: indentOf(line)}, take: (*Session).enter}
	if source.IsVoid(line) && !source.MayOpen(line, source.Blocks) {
		if line == "" && s.Interactive() {
			s.open = nil
		}
		return s.enter(line) // the compiler has a hint for a comment such as #define
	}
	open := s.open
	s.open = nil
	if name, argument, isCommand := splitCommand(line); isCommand {
		c, err := findCommand(name, argument)
		if err != nil {
			return err
		} else if !c.takesTerm() || argument == "" {
			return c.run(s, argument)
		}
		line, e.take = argument, c.run
	} else if open != nil && open.continuedBy(line) {
		e = open
		s.Stderr.Notef("this line continues the last entry, as it would in a file; an entry of its own starts in column 1")
	} else if hint := s.hintFor(line); hint != "" {
		s.Stderr.Notef("%s", hint)
		return nil
	}
	e.add(line)
	return s.finish(e)
}

// finish reads the rest of e, and carries it out.
func (s *Session) finish(e *entry) error {
	for {
		if err := s.readContinuation(e); err != nil {
			return err
		}
		ran := s.runs
		lacking := e.take(s, strings.Join(e.lines, "\n"))
		if fault, ok := errors.AsType[*compiler.Error](lacking); !ok || !fault.Incomplete || fault.File != sourceName {
			// A line that comes later can still continue e, unless a person has seen its result.
			if lacking == nil && s.runs == ran || !s.Interactive() {
				s.open = e
			}
			return lacking
		}
		line, err := s.readLine(morePrompt)
		switch _, _, isCommand := splitCommand(line); {
		case err == errQuit:
			s.Report(lacking)
			return err
		case err != nil:
			return err
		case isCommand:
			s.Report(lacking)
			return s.begin(line)
		case indentOf(line) == 0:
			line = " " + line // in column 1 it would end a definition
		}
		e.add(line)
	}
}

// readContinuation adds to e the lines that continue it, of those that have been pasted or piped in.
func (s *Session) readContinuation(e *entry) error {
	count, seen := 0, 0
	for line := range s.input.ahead(s.ctx) {
		if seen++; e.continuedBy(line) {
			count = seen
		} else if !e.mayHold(line) {
			break
		}
	}
	for range count {
		line, err := s.readLine(morePrompt)
		if err != nil {
			return err
		}
		e.add(line)
	}
	if count > 0 {
		return s.readContinuation(e) // more may have been typed since
	}
	return nil
}

// hintFor returns advice for a line that asks for help or to leave, as it would in another tool.
func (s *Session) hintFor(line string) string {
	word := strings.TrimRight(strings.TrimSpace(line), "();")
	if _, defined := s.scope.Source(word); defined {
		return ""
	}
	switch strings.ToLower(word) {
	case "help", "?":
		return "commands start with a colon: :help lists them"
	case "quit", "exit":
		return "commands start with a colon: :quit or Ctrl-D leaves"
	}
	return ""
}
