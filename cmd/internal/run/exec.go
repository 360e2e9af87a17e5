package run

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"strings"

	"lkvm/asm"
	"lkvm/internal/meter"
	"lkvm/machines"
	"lkvm/term"
	"lkvm/vm"
)

// A Result is the outcome of a run on any machine.
type Result struct {
	vm.Result
	Config  Config       // resolved
	Program *asm.Program // nil if a limit stopped its load
	other   *asm.Program // what Equal compared it with
	tallies []machines.Tally
}

// Exec runs p, which has been verified. A limit is a Status of the result, and
// not an error. With an error of input or output, the result still holds the
// counts so far.
//
// Where c prints the value that a normal form encodes, but stops short of
// normal form, Exec normalises the term reached, by need, outside the result's counts.
func Exec(ctx context.Context, p *asm.Program, c Config) (Result, error) {
	c, err := c.Resolve()
	if err != nil {
		return Result{Config: c, Program: p}, err
	}
	runner := NewRunner(c)
	defer runner.Close()
	return runner.Exec(ctx, p)
}

// Equal tells whether a and b are beta-equal, or beta-eta-equal, on the bytecode
// machine of a resolved Config. The answer holds only if the Status is Done.
func Equal(ctx context.Context, a, b *asm.Program, eta bool, c Config) (bool, Result, error) {
	equal, r, err := vm.Equal(ctx, a, b, eta, c.Options())
	return equal, Result{Result: r, Config: c, Program: a, other: b}, err
}

// Alike is [Equal] up to the names of binders only, so it takes no step.
func Alike(a, b *asm.Program, c Config) (bool, Result) {
	return term.Equal(a.Term(), b.Term()), Result{Result: vm.Result{Status: meter.Done}, Config: c, Program: a, other: b}
}

// A Runner runs one program after another on the same machine.
type Runner struct {
	config  Config
	options vm.Options
	machine vm.Runner
}

// NewRunner returns a Runner for a resolved Config.
func NewRunner(c Config) *Runner { return &Runner{config: c, options: c.Options()} }

// Close gives the machine's memory back.
func (run *Runner) Close() { run.machine.Close() }

// Exec is like the function [Exec].
func (run *Runner) Exec(ctx context.Context, p *asm.Program) (r Result, err error) {
	c := &run.config
	r.Config, r.Program = *c, p
	if kind, ok := c.Machine.Kind(); ok {
		err = r.onTrees(ctx, kind)
	} else if c.IO != "" {
		r.Result, err = run.stream(ctx, p)
	} else {
		r.Result, err = run.onBytecode(ctx, p)
	}
	if err != nil || r.Status != meter.Done {
		return r, err
	}
	if c.Print.decodes() && c.Target != NF {
		err = run.normalise(ctx, &r)
	}
	if c.Eta && !r.Term.IsZero() {
		r.Term = r.Term.Eta()
	}
	return r, err
}

// onBytecode runs p. If only the term can tell the bits of its result, it runs p again to build that.
func (run *Runner) onBytecode(ctx context.Context, p *asm.Program) (vm.Result, error) {
	r, err := run.machine.Run(ctx, p, run.options)
	if o := run.options; o.Readout == vm.AsBits && r.Status == meter.Done && r.Bits == nil && r.Free == "" && err == nil {
		o.Readout = vm.AsTerm
		return run.machine.Run(ctx, p, o)
	}
	return r, err
}

func (r *Result) onTrees(ctx context.Context, kind machines.Kind) error {
	got, err := machines.Run(ctx, kind, r.Program.Term(), r.Config.TreeOptions())
	if err != nil {
		return err
	}
	r.Status, r.Term, r.Heap, r.Elapsed = got.Status, got.Term, got.Heap, got.Elapsed
	r.Transitions, r.Work, r.tallies = got.Transitions, got.Work, got.Tallies()
	return nil
}

func (run *Runner) stream(ctx context.Context, p *asm.Program) (vm.Result, error) {
	c, encoding := run.config, vm.Bits
	if c.IO == Bytes {
		encoding = vm.Bytes
	}
	if c.In == nil {
		c.In = strings.NewReader("")
	}
	if c.Out == nil || c.Print == None {
		c.Out = io.Discard
	}
	r, err := run.machine.Stream(ctx, p, encoding, c.In, c.Out, run.options)
	if status := StatusOf(err); status != "" {
		r.Status, err = status, nil
	} else if e, ok := errors.AsType[*vm.OutputError](err); ok {
		err = badOutput(p, e)
	}
	return r, err
}

// normalise replaces the result's term by its normal form, within the steps that are left.
func (run *Runner) normalise(ctx context.Context, r *Result) error {
	if r.Term.IsNormal() {
		return nil
	}
	p, err := asm.FromTerm(r.Term)
	if err != nil {
		return fmt.Errorf("cannot normalise the result: %w", err)
	}
	spent := r.Transitions.Beta
	o := vm.Options{Strategy: vm.ByNeed, Target: vm.NF, Engine: r.Config.engine(), Limits: r.Config.Limits}
	if o.Limits.MaxSteps != nil {
		o.Limits.MaxSteps = new(*o.Limits.MaxSteps - spent)
	}
	if progress := r.Config.Progress; progress != nil {
		o.Progress = func(beta uint64) { progress(spent + beta) }
	}
	normal, err := run.machine.Run(ctx, p, o)
	r.Term, r.Status = normal.Term, cmp.Or(normal.Status, r.Status)
	return err
}
