package main

import (
	"bufio"
	"cmp"
	"context"
	"path/filepath"

	"lkvm/asm"
	"lkvm/cmd/internal/console"
	"lkvm/cmd/internal/run"
	"lkvm/compiler"
)

// From so many bytes of text, or so many instructions, a load leaves garbage that is worth giving back to the system.
const (
	largeText    = 2 << 20
	largeProgram = 1 << 20
)

// A loader reads a program and compiles it, within a command's limits.
type loader struct {
	*app
	ctx     context.Context // ends with --timeout
	program programFlags
	limits  limitFlags
	options compiler.Options
}

// loader returns the loader of the program. The context must come from [limitFlags.context].
func (f programFlags) loader(ctx context.Context, a *app, limits limitFlags) *loader {
	options := f.compilerOptions(a)
	// A load may always take processSlack, so that a small program runs under a very low limit.
	options.Context, options.MaxMemory = ctx, max(run.Memory(limits.limits()), processSlack)
	return &loader{a, ctx, f, limits, options}
}

// load returns the program, verified and with the position of each instruction, and shows its warnings.
func (f programFlags) load(a *app) (*asm.Program, error) {
	l := f.loader(a.ctx, a, limitFlags{})
	l.options.Positions = true
	return l.load()
}

// loadWithin is load for a command that runs the program within limits. Large source keeps no positions.
func (f programFlags) loadWithin(ctx context.Context, a *app, limits limitFlags) (*asm.Program, error) {
	return f.loader(ctx, a, limits).load()
}

func (l *loader) load() (*asm.Program, error) {
	name, text, err := l.read()
	if err != nil {
		return nil, err
	}
	large := len(text) >= largeText
	p, err := l.compile(name, text)
	if err == nil && (large || len(p.Code) >= largeProgram) {
		settleLargeProgram()
	}
	return p, err
}

// loadFront loads a program in binary lambda calculus from the front of standard input, and leaves the rest.
func (l *loader) loadFront(stdin *bufio.Reader) (*asm.Program, error) {
	p, err := l.await(stdinName, func(o compiler.Options) (*asm.Program, error) { return compiler.ReadBLC(stdinName, stdin, o) })
	if err == nil && len(p.Code) >= largeProgram {
		settleLargeProgram()
	}
	return p, err
}

func (l *loader) read() (name string, text []byte, err error) {
	name, r, close, err := l.program.open(l.ctx, l.app)
	if err == nil {
		defer close()
		text, err = run.ReadAll(name, r, l.options.MaxMemory)
	}
	return name, text, l.explain(err)
}

func (l *loader) compile(name string, text []byte) (*asm.Program, error) {
	return l.await(name, func(o compiler.Options) (*asm.Program, error) { return compiler.Load(name, text, o) })
}

// await shows the progress of a load, and gives way even to one that is blocked on an import.
func (l *loader) await(name string, load func(compiler.Options) (*asm.Program, error)) (*asm.Program, error) {
	options := l.options
	options.Progress = run.ShowLoading(l.stderr, filepath.Base(name))
	p, err := console.Await(l.ctx, func() (*asm.Program, error) { return load(options) })
	l.stderr.ClearStatus()
	return p, l.explain(err)
}

// explain turns the error of a limit into one that names it.
func (l *loader) explain(err error) error {
	if status := run.StatusOf(err); status != "" {
		stop := l.limits.stop(status, 0)
		stop.Loading = true
		return stop
	}
	return err
}

// notLoaded returns the error of a load. If that is a limit, --json still gets its line.
func (a *app) notLoaded(err error, c run.Config, json bool) error {
	result := run.Result{Config: c}
	if result.Status = run.StatusOf(err); result.Status != "" && json {
		return cmp.Or(unlessClosedPipe(result.Record("").Write(a.stdout)), err)
	}
	return err
}
