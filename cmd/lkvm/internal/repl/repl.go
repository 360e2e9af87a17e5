// Package repl is lkvm's read-eval-print loop: a scope of definitions, the
// settings by which terms are run, and commands that start with a colon.
package repl

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"
	"time"

	"lkvm/asm"
	"lkvm/cmd/internal/console"
	"lkvm/cmd/internal/run"
	"lkvm/cmd/lkvm/internal/atomicfile"
	"lkvm/compiler"
	"lkvm/internal/meter"
)

const (
	sourceName = "<repl>" // of what is typed, in messages
	lastResult = "it"
)

// errQuit ends a session.
var errQuit = errors.New("quit")

// Options are a session's first settings, and its share of the outside world.
// It reads from standard input.
type Options struct {
	Config  run.Config     // what is not chosen in it takes the REPL's default
	Timeout *time.Duration // nil if it is not chosen, and zero for none
	Syntax  compiler.Syntax
	Prelude bool
	Closed  bool // makes a free variable of a term an error
	Imports compiler.ImportRule

	Stdout     func(context.Context) io.Writer // gives way when the context ends
	Stderr     *console.Console
	Interrupts *console.Interrupts
	Warn       func(*compiler.Error)
	Report     func(error) // shows the error of one entry
}

// A Session is the state of one REPL.
type Session struct {
	Options
	input  lineReader
	screen *console.Console // standard output, for its colours
	stats  bool

	workspace
	known        *knownTerms // of the workspace
	dropped      []workspace // by :reset, oldest first
	loadedBefore files       // what :reload reads just after :reset

	open       *entry       // the last entry, if a line can still continue it
	runs       int          // counts the terms that were taken up
	last       *asm.Program // the last of them
	derivation *derivation  // of last, if it is being stepped through

	// Of the present entry. Ctrl-C cancels ctx.
	ctx context.Context
	out *bufio.Writer
}

// New starts a session. It may take over the terminal, until Close.
func New(o Options) (*Session, error) {
	s := &Session{Options: o, screen: console.New(os.Stdout)}
	if _, err := o.Config.Prefer(usual); err != nil {
		return nil, err
	}
	s.Config.Spell = asCommand // the first settings came from flags, and were refused as such
	if err := s.startAfresh(); err != nil {
		return nil, err
	}
	s.input = newLineReader(s)
	return s, nil
}

// Close gives the terminal back.
func (s *Session) Close() { s.input.close() }

// Interactive reports whether a person is typing.
func (*Session) Interactive() bool { return console.IsTerminal(os.Stdin) }

// Run loads the files, and then reads and carries out entries to the end of the input.
func (s *Session) Run(files []string) error {
	if s.Interactive() {
		fmt.Fprintf(s.Stderr, "Type a term, or a definition such as: twice = \\f x. f (f x)\nTerms run %s. :help lists the commands, and Ctrl-D leaves.\n", s.describe())
	}
	for _, file := range files {
		if err := s.do(func() error { return s.load(file) }); err != nil {
			return err
		}
	}
	for {
		if err := s.do(s.next); err == errQuit {
			return nil
		} else if err != nil {
			return err
		}
	}
}

// do runs an action that Ctrl-C can stop, and reports its error. It returns
// only an error that ends the session.
func (s *Session) do(action func() error) error {
	s.ctx = s.Interrupts.Context()
	s.out = bufio.NewWriter(s.Stdout(s.ctx))
	err := action()
	if flushErr := s.out.Flush(); flushErr != nil && s.ctx.Err() == nil {
		return flushErr
	} else if s.ctx.Err() != nil {
		s.input.interrupted()
	}
	if e, ok := errors.AsType[*inputError](err); ok {
		return e.err
	}
	if err == errQuit {
		return err
	} else if errors.Is(err, compiler.ErrMemory) {
		s.Report(&run.Stop{Status: meter.MaxMemory, Loading: true, Limits: s.config().Limits, Spell: asCommand})
	} else if err != nil && err != errDropped {
		s.Report(err)
	}
	return nil
}

// add takes in the definitions and imports of a source, and compiles its term, if it has one.
func (s *Session) add(name, source string, syntax compiler.Syntax) (p *asm.Program, defined []string, err error) {
	if syntax == compiler.BLC || syntax == compiler.BLC8 { // which has no definitions
		p, err = compiler.Load(name, []byte(source), s.compilerOptions(syntax))
		return p, nil, err
	}
	options, imported := s.compilerOptions(syntax), false
	options.Imported = func(path string) { // not called for the prelude
		atomicfile.Protect(path)
		imported = true
	}
	p, defined, err = s.scope.Add(name, []byte(source), options)
	if imported || strings.Contains(source, `"prelude"`) { // an import can change the meaning of any name
		s.known = newKnownTerms(s.scope)
	} else {
		s.known.define(defined)
	}
	return p, defined, err
}

func (s *Session) compilerOptions(syntax compiler.Syntax) compiler.Options {
	return compiler.Options{
		Syntax: syntax, Free: s.Config.FreeRule(s.Closed), Imports: s.Imports,
		Warn: s.Warn, Spell: asCommand, Context: s.ctx, MaxMemory: run.Memory(s.Config.Limits),
	}
}

// turnTo makes p the term that :step and :continue are about.
func (s *Session) turnTo(p *asm.Program) { s.runs, s.last, s.derivation = s.runs+1, p, nil }
