// Lkvm compiles and runs programs of the untyped lambda calculus, and shows
// what a run cost. See `lkvm --help`, and docs/commands.md.
package main

import (
	"context"
	"io"
	"os"
	"sync/atomic"

	"lkvm/cmd/internal/console"
	"lkvm/cmd/internal/run"
	"lkvm/cmd/lkvm/internal/atomicfile"
)

// An app is what a command has of the outside world.
type app struct {
	ctx        context.Context // Ctrl-C cancels it
	stdin      io.Reader       // gives way to Ctrl-C
	stdout     io.Writer       // unbuffered; gives way to Ctrl-C, and removes the status line
	stderr     *console.Console
	interrupts *console.Interrupts
	cleanup    atomic.Pointer[func()]
}

// atExit has f called before the process ends, also if a signal ends it.
func (a *app) atExit(f func()) { a.cleanup.Store(&f) }

// rearm lets a command go on after Ctrl-C, until the next one.
func (a *app) rearm() {
	a.ctx = a.interrupts.Context()
	a.stdin = input(a.ctx, os.Stdin)
	a.stdout = a.output(a.ctx)
}

// input returns f, changed to give way when ctx ends unless it is a file that never blocks.
func input(ctx context.Context, f *os.File) io.Reader {
	if isRegular(f) {
		return f
	}
	return console.Reader(ctx, f)
}

// output returns standard output, which gives way when ctx ends.
func (a *app) output(ctx context.Context) io.Writer {
	if isRegular(os.Stdout) {
		return os.Stdout // a file neither blocks nor shares the screen
	}
	return a.stderr.Before(console.Writer(ctx, os.Stdout))
}

func isRegular(f *os.File) bool {
	info, err := f.Stat()
	return err == nil && info.Mode().IsRegular()
}

func main() {
	run.FitProcess()
	a := &app{stderr: console.New(os.Stderr)}
	atomicfile.Warn = func(message string) { a.stderr.Say(console.Yellow, "warning:", message) }
	atomicfile.ProtectOpen(os.Stdin)
	exit := func(code int) {
		if cleanup := a.cleanup.Swap(nil); cleanup != nil {
			(*cleanup)()
		}
		atomicfile.Abandon()
		a.stderr.ClearStatus()
		os.Exit(code)
	}
	a.interrupts = console.HandleSignals(exit)
	a.rearm()
	exit(a.report(dispatch(a, os.Args[1:])))
}
