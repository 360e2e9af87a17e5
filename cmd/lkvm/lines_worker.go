package main

import (
	"context"
	"math/big"
	"strings"

	"lkvm/cmd/internal/run"
	"lkvm/compiler"
	"lkvm/internal/meter"
)

// A lineAnswer is all that is written for one line.
type lineAnswer struct {
	run.Measure
	text    string   // for standard output
	remarks *remarks // nil for most lines
}

// remarks are what a line has beside its result.
type remarks struct {
	warnings   []*compiler.Error
	note, hint string
	err        error
	observed   *run.Result
	stopped    *compiler.Line // under --stopped, if a limit stopped it
}

func (a *lineAnswer) remark() *remarks {
	if a.remarks == nil {
		a.remarks = new(remarks)
	}
	return a.remarks
}

// A lineWorker runs one line after another on a machine of its own.
type lineWorker struct {
	*execution
	runner   *run.Runner
	result   run.Result
	text     *run.Text
	progress func(beta uint64) // of the present line
	hinted   bool
}

func newLineWorker(e *execution) *lineWorker {
	w := &lineWorker{execution: e, text: run.NewText(e.config.Limits)}
	config := e.config
	if e.stderr.Terminal() {
		config.Progress = func(beta uint64) { w.progress(beta) }
	}
	if e.flags.Stats && config.Print == run.None && config.Target == run.NF {
		config.Print = run.Size // for the largest result; a normal form is built in any case
	}
	w.runner = run.NewRunner(config)
	return w
}

func (w *lineWorker) Close() { w.runner.Close() }

func (w *lineWorker) Work(ctx context.Context, task lineTask) (a lineAnswer, bytes int) {
	if task.line == nil {
		a.remark().warnings = []*compiler.Error{task.warning}
		return a, 0
	}
	a.Line = task.line.Number
	if w.config.Print != run.None && !w.flags.JSON {
		a.text = "\n"
	}
	if err := w.answer(ctx, task.line, &a); err != nil {
		a.remark().err, a.Status = err, run.StatusOf(err)
	}
	if w.flags.Stopped != "" && isLimit(a.Status) {
		a.remark().stopped = task.line
	}
	w.result = run.Result{}
	w.text.Reset()
	return a, len(a.text)
}

func isLimit(s meter.Status) bool {
	return s == meter.MaxSteps || s == meter.MaxMemory || s == meter.Timeout
}

// answer compiles a line, runs it and prints its result.
func (w *lineWorker) answer(ctx context.Context, line *compiler.Line, a *lineAnswer) error {
	p, warnings, err := line.Compile()
	if len(warnings) > 0 {
		a.remark().warnings = warnings
	}
	if err != nil {
		return err
	}
	ctx, cancel := w.flags.context(ctx)
	defer cancel()
	if w.stderr.Terminal() {
		w.progress = w.execution.progress()
	}
	r := &w.result
	*r, err = w.runner.Exec(ctx, p)
	if a.Beta = r.Transitions.Beta; isObserved(r) {
		a.remark().observed = new(*r)
	}
	if err != nil {
		return err
	}
	if w.flags.Stats && r.Status == meter.Done && w.config.Print != run.BLC && w.config.Print != run.BLCBits {
		a.Size = r.ResultNodes()
	}
	r.Config.Print = w.config.Print
	return w.present(ctx, r, a)
}

func (w *lineWorker) present(ctx context.Context, r *run.Result, a *lineAnswer) (outcome error) {
	var note string
	if w.flags.JSON {
		var record strings.Builder
		note, outcome = w.record(ctx, r, w.text, a.Line, &record)
		a.text = record.String()
	} else if r.HasText() {
		var err error
		if note, err = r.Print(ctx, w.text); err == nil {
			a.text = w.text.Line()
		}
		outcome = w.outcome(r, err)
	} else {
		outcome = w.outcome(r, nil)
	}
	a.Status = r.Status
	if w.flags.Stats && outcome == nil && w.config.Print == run.BLC {
		a.Size, a.InBits = big.NewInt(int64(len(strings.TrimSuffix(w.text.String(), "\n")))), true
	} else if outcome == nil && r.Bits != nil {
		a.Size, a.InBits = r.Bits, true
	}
	if note != "" && (outcome == nil || r.Status == meter.MaxSteps) {
		a.remark().note = note
	}
	if !w.hinted && outcome == nil {
		if hint := w.hint(r); hint != "" {
			a.remark().hint, w.hinted = hint, true
		}
	}
	return outcome
}
