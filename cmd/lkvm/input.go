package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"lkvm/cmd/internal/console"
	"lkvm/cmd/internal/run"
	"lkvm/cmd/lkvm/internal/atomicfile"
	"lkvm/compiler"
)

// The names of programs that are not files, in messages.
const (
	exprName  = "<term>"
	stdinName = "<stdin>"
)

// programFlags name a program: a file in any format, standard input or a term.
type programFlags struct {
	File string  `arg:"" optional:"" help:"The program: a file of source, bytecode, assembly or binary lambda calculus, or - for standard input."`
	Expr *string `short:"e" placeholder:"TERM" help:"The program as source text, in place of a file."`
	sourceFlags
}

// sourceFlags say how to read a program's text.
type sourceFlags struct {
	syntaxFlag
	Prelude bool `help:"Read the source as if it began with import \"prelude\"."`
	ruleFlags
}

// ruleFlags say what a program may not do.
type ruleFlags struct {
	Closed  bool   `help:"Make each free variable that the program can reach an error."`
	Imports string `choices:"imports" placeholder:"WHAT" help:"{choices}: what the program may import. The default is all."`
}

// importRules names each [compiler.ImportRule].
var importRules = []string{compiler.ImportAll: "all", compiler.ImportPrelude: "prelude", compiler.ImportNone: "none"}

func (f ruleFlags) imports() compiler.ImportRule {
	return compiler.ImportRule(slices.Index(importRules, cmp.Or(f.Imports, "all")))
}

type syntaxFlag struct {
	Syntax string `choices:"syntaxes" placeholder:"NAME" help:"The program's notation: {choices}. The default, auto, goes by the file's extension and then by the look of the text."`
}

// syntax returns the notation that was chosen.
func (f syntaxFlag) syntax() compiler.Syntax {
	if syntax, err := compiler.ParseSyntax(f.Syntax); err == nil {
		return syntax
	}
	return compiler.Auto
}

// compilerOptions show warnings, and keep imported files from being overwritten.
func (f sourceFlags) compilerOptions(a *app) compiler.Options {
	return compiler.Options{
		Syntax: f.syntax(), Prelude: f.Prelude, Free: run.Config{}.FreeRule(f.Closed), Imports: f.imports(),
		Warn: a.warn, Imported: atomicfile.Protect,
	}
}

// checkOne fails unless exactly one program is named.
func (f programFlags) checkOne() error {
	switch {
	case f.Expr != nil && f.File != "":
		return fmt.Errorf("there are two programs, -e and %s; give one, and put a term with spaces in quotes", f.File)
	case f.Expr == nil && f.File == "":
		return errors.New(`name a program: a file, - for standard input, or a term, as in -e '\x. x'`)
	}
	return nil
}

// name returns what messages call the program.
func (f programFlags) name() string {
	switch {
	case f.Expr != nil:
		return exprName
	case f.File == "-":
		return stdinName
	}
	return f.File
}

// open returns the program's name and its text, which the caller must close.
// A Read of the text gives way when ctx ends.
func (f programFlags) open(ctx context.Context, a *app) (name string, text io.Reader, close func() error, err error) {
	keep := func() error { return nil }
	switch err := f.checkOne(); {
	case err != nil:
		return "", nil, nil, err
	case f.Expr != nil:
		return exprName, strings.NewReader(*f.Expr), keep, nil
	case f.File == "-" && console.IsTerminal(os.Stdin):
		a.stderr.Notef("reading the program from the terminal; end it with Ctrl-D")
		return stdinName, console.Typed(input(ctx, os.Stdin)), keep, nil
	case f.File == "-":
		return stdinName, input(ctx, os.Stdin), keep, nil
	}
	file, err := console.Await(ctx, func() (*os.File, error) { return run.Open(f.File) })
	if errors.Is(err, os.ErrNotExist) && looksLikeTerm(f.File) {
		err = fmt.Errorf("%w; to give a term, put -e before it", err)
	}
	if err != nil {
		return "", nil, nil, err
	}
	atomicfile.Protect(f.File)
	return f.File, input(ctx, file), file.Close, nil
}

// checkOutput fails before any work if path cannot be written, or is the program's own file.
func (f programFlags) checkOutput(path string) error {
	atomicfile.Protect(f.File)
	return atomicfile.Check(path)
}

func (a *app) warn(w *compiler.Error) { a.stderr.Diagnostic(console.Yellow, w.Error()) }

func looksLikeTerm(text string) bool {
	return strings.ContainsAny(text, "λ(") || strings.HasPrefix(text, `\`)
}

func extension(path string) string { return strings.ToLower(filepath.Ext(path)) }
