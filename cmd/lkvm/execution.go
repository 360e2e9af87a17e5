package main

import (
	"bufio"
	"cmp"
	"context"
	"io"
	"os"

	"lkvm/asm"
	"lkvm/internal/console"
	"lkvm/internal/meter"
	"lkvm/internal/run"
)

// An execution runs programs and presents their results, as exec's flags ask.
type execution struct {
	*app
	flags     execFlags
	config    run.Config // resolved
	profiled  func(run.Result)
	hinted    bool
	outputErr error // standard output has failed
}

// program runs p, and writes its result, notes and counters.
func (e *execution) program(p *asm.Program) error {
	ctx, cancel := e.flags.context(e.ctx)
	defer cancel()
	stdout := &watchedWriter{w: e.output(ctx), err: &e.outputErr}
	text := run.NewText(e.config.Limits)
	config := e.config
	config.In, config.Out, config.Progress = os.Stdin, stdout, e.progress()
	if e.flags.JSON {
		config.Out = text
	}

	result, err := run.Exec(ctx, p, config)
	e.stderr.ClearStatus()
	if e.profiled != nil && result.Profile != nil {
		e.profiled(result)
	}
	if config.IO != "" && stdout.midLine && console.IsTerminal(os.Stdout) {
		io.WriteString(e.stderr, "\n") // or the prompt would follow the last bit
	}
	if err != nil {
		if e.flags.Stats && result.Transitions.Beta > 0 && !console.ClosedPipe(err) {
			result.WriteStats(e.stderr)
		}
		return err
	}

	outcome := e.flags.stopped(result.Status, result.Transitions.Beta)
	note, err := e.print(ctx, result, stdout, text)
	if status := run.StatusOf(err); status != "" {
		result.Status, err = status, e.printingStopped(status, result, err)
	}
	if console.ClosedPipe(err) {
		return err
	}
	if e.flags.JSON {
		if err != nil {
			text = new(run.Text)
		}
		record := result.Record(text.String())
		if e.flags.Lines {
			record.Line = lineOf(p)
		}
		err = cmp.Or(record.Write(stdout), err)
	}
	if note != "" && err == nil {
		e.stderr.Notef("%s", note)
	}
	if err == nil {
		e.hint(result)
	}
	if e.flags.Stats {
		result.WriteStats(e.stderr)
	}
	return cmp.Or(err, outcome)
}

// print writes the result as a line of stdout, or collects it in text for --json.
func (e *execution) print(ctx context.Context, result run.Result, stdout *watchedWriter, text *run.Text) (note string, err error) {
	if e.flags.JSON {
		return result.Print(ctx, text)
	}
	out := bufio.NewWriter(stdout)
	note, err = result.Print(ctx, out)
	if result.HasText() && (err == nil || stdout.midLine || out.Buffered() > 0) || e.printsLines() {
		out.WriteByte('\n')
	}
	return note, cmp.Or(out.Flush(), err)
}

// printsLines reports whether each term must have a line of text, result or not.
func (e *execution) printsLines() bool {
	return e.flags.Lines && !e.flags.JSON && e.config.Print != run.None
}

func (e *execution) printingStopped(status meter.Status, result run.Result, cause error) error {
	stopped := e.flags.stopped(status, result.Transitions.Beta).(*exitError)
	if status == meter.MaxMemory {
		return exitf(stopped.code, "cannot print the result within --max-memory %s (%v); --print shared and --print size need far less",
			console.Bytes(uint64(meter.Memory(e.config.Limits))), cause)
	}
	return exitf(stopped.code, "%v, while printing the result", stopped)
}

// progress returns nil where a status line would get in the way of a program's own dialogue.
func (e *execution) progress() func(uint64) {
	mayReachScreen := !isRegular(os.Stdout) && e.config.Print != run.None && !e.flags.JSON
	if e.config.IO != "" && mayReachScreen {
		return nil
	}
	advice := ""
	if e.config.Strategy == run.ByName && e.config.Machine.Bytecode() {
		advice = "--strategy need may be far faster"
	}
	return run.ShowProgress(e.stderr, advice)
}

// hint tells a person, once, that a printed term could be reduced further.
func (e *execution) hint(r run.Result) {
	isTerm := r.HasText() && r.Config.Print != run.Size && !e.flags.JSON
	if e.hinted || !e.stderr.Terminal() || !isTerm || r.Status != meter.Done || r.Config.Target != run.WHNF || r.Term.IsNormal() {
		return
	}
	e.hinted = true
	flags := "--to nf"
	if !r.Config.Machine.Normalises() {
		flags += " on --machine vm"
	}
	e.stderr.Notef("this weak head normal form still has redexes; %s reduces them", flags)
}

// A watchedWriter remembers whether its last line is unfinished, and its error.
type watchedWriter struct {
	w       io.Writer
	midLine bool
	err     *error
}

func (w *watchedWriter) Write(p []byte) (int, error) {
	n, err := w.w.Write(p)
	if n > 0 {
		w.midLine = p[n-1] != '\n'
	}
	*w.err = cmp.Or(*w.err, err)
	return n, err
}
