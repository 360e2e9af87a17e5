package main

import (
	"bufio"
	"cmp"
	"context"
	"io"
	"os"
	"time"

	"lkvm/asm"
	"lkvm/cmd/internal/console"
	"lkvm/cmd/internal/run"
	"lkvm/cmd/lkvm/internal/profile"
	"lkvm/compiler"
	"lkvm/internal/meter"
)

// An execution runs programs and presents their results, as exec's flags ask.
type execution struct {
	*app
	flags    execFlags
	config   run.Config // resolved
	profiled func(run.Result)
	native   *profile.NativeTimes // under --cpuprofile
	stopped  stoppedLines         // under --stopped
}

// program loads the one program and runs it.
func (e *execution) program() error {
	ctx, cancel := e.flags.context(e.ctx)
	defer cancel()
	var stdin *bufio.Reader
	if e.config.IO != "" {
		stdin = bufio.NewReaderSize(input(ctx, os.Stdin), console.BufferSize)
		e.config.In = stdin
	}
	p, err := e.load(ctx, stdin)
	if err != nil {
		return e.notLoaded(err, e.config, e.flags.JSON)
	}
	limitGoHeap(e.config.Limits)
	return e.withFiles(func() error { return e.run(ctx, p) })
}

func (e *execution) loader(ctx context.Context) *loader {
	l := e.flags.loader(ctx, e.app, e.flags.limitFlags)
	l.options.Free = e.config.FreeRule(e.flags.Closed)
	return l
}

// load loads the program. Under --io, stdin is the program's input, and BLC may be read from its front.
func (e *execution) load(ctx context.Context, stdin *bufio.Reader) (*asm.Program, error) {
	l := e.loader(ctx)
	l.options.ByteInput = e.config.IO == run.Bytes
	l.options.Positions = e.config.Profile || e.config.Sample || e.config.Blocks != nil || e.config.PerfMap != nil
	isBLC := l.options.Syntax == compiler.BLC || l.options.Syntax == compiler.BLC8
	if isBLC && stdin != nil && e.flags.File == "-" && e.flags.Expr == nil {
		return l.loadFront(stdin)
	}
	return l.load()
}

// run runs p, and writes its result, notes and counters.
func (e *execution) run(ctx context.Context, p *asm.Program) error {
	stdout := &watchedWriter{w: e.output(ctx)}
	text := run.NewText(e.config.Limits)
	config := e.config
	config.Out, config.Progress = stdout, e.progress()
	if e.flags.JSON {
		config.Out = text
	}

	result, err := run.Exec(ctx, p, config)
	e.stderr.ClearStatus()
	e.observe(&result)
	if config.IO != "" && stdout.midLine && console.IsTerminal(os.Stdout) {
		io.WriteString(e.stderr, "\n") // or the prompt would follow the last bit
	}
	if err != nil {
		if e.flags.Stats && result.Transitions.Beta > 0 && !console.ClosedPipe(err) {
			result.WriteStats(e.stderr)
		}
		return err
	}

	var note string
	if e.flags.JSON {
		note, err = e.record(ctx, &result, text, 0, stdout)
	} else {
		note, err = e.print(ctx, &result, stdout)
	}
	if console.ClosedPipe(err) {
		return err
	}
	for _, note := range []string{note, e.hint(&result)} {
		if note != "" && (err == nil || result.Status == meter.MaxSteps) {
			e.stderr.Notef("%s", note)
		}
	}
	if e.flags.Stats {
		result.WriteStats(e.stderr)
	}
	return err
}

// print writes the result as a line of stdout, and returns the outcome of the run.
func (e *execution) print(ctx context.Context, r *run.Result, stdout *watchedWriter) (note string, outcome error) {
	out := bufio.NewWriter(stdout)
	note, err := r.Print(ctx, out)
	if r.HasText() && (err == nil || stdout.midLine || out.Buffered() > 0) {
		out.WriteByte('\n')
	}
	return note, e.outcome(r, cmp.Or(out.Flush(), err))
}

// record writes a line of JSON to w, and returns the outcome of the run. Under
// --io, text holds what the program wrote.
func (e *execution) record(ctx context.Context, r *run.Result, text *run.Text, line int, w io.Writer) (note string, outcome error) {
	note, err := r.Print(ctx, text)
	if outcome = e.outcome(r, err); err != nil {
		text.Reset()
	}
	record := r.Record(text.String())
	record.Line = line
	return note, cmp.Or(record.Write(w), outcome)
}

// outcome returns the error of a run, given that of printing its result. A
// limit that the printing met becomes the run's status.
func (e *execution) outcome(r *run.Result, printing error) error {
	outcome := r.Outcome(time.Duration(e.flags.Timeout), printing)
	r.Status = cmp.Or(run.StatusOf(outcome), r.Status)
	return outcome
}

// progress returns nil where a status line would get in the way of a program's own dialogue.
func (e *execution) progress() func(uint64) {
	if e.config.IO != "" && e.config.Print != run.None && !e.flags.JSON && !isRegular(os.Stdout) {
		return nil
	}
	return run.ShowProgress(e.stderr, e.config.Advice())
}

// hint returns what to tell a person who is shown a term that could be reduced further.
func (e *execution) hint(r *run.Result) string {
	c := &r.Config
	if !e.stderr.Terminal() || e.flags.JSON || !r.HasText() || c.Print == run.Size || c.Print == run.BLCBits || c.Target != run.WHNF || r.Status != meter.Done || r.Term.IsNormal() {
		return ""
	}
	flags := "--to nf"
	if further, err := (run.Config{Strategy: c.Strategy, Target: run.NF}).Resolve(); err == nil && e.flags.Machine != "" && !c.Machine.Normalises() {
		flags += " on --machine " + string(further.Machine)
		if c.Strategy != run.ByName {
			flags += " with --strategy " + string(c.Strategy)
		}
	}
	return "this weak head normal form still has redexes; " + flags + " reduces them"
}

// A watchedWriter remembers whether its last line is unfinished.
type watchedWriter struct {
	w       io.Writer
	midLine bool
}

func (w *watchedWriter) Write(p []byte) (int, error) {
	n, err := w.w.Write(p)
	if n > 0 {
		w.midLine = p[n-1] != '\n'
	}
	return n, err
}
