// Package machines runs lambda terms on the machines of Accattoli's "The
// Complexity of Abstract Machines" that work on named trees: the weak head
// strategy itself, the Searching AM, the Micro AM, the MAM and the efficient
// MAM. The Krivine machine, which works on bytecode, is in package vm.
//
// Each machine has a file of its own, to be read beside its figure, and pays
// what the paper says it pays: codes are trees, and a copy is a real copy.
// Runs share no state, and none recurses on the depth of a term.
package machines

import (
	"context"
	"errors"
	"fmt"
	"time"

	"lkvm/internal/meter"
	"lkvm/term"
)

// Limits bound a run's beta steps and memory. Time is bounded by its context.
type Limits = meter.Limits

// Counts holds one number for each kind of transition: Beta, App and Var.
type Counts = meter.Counts

// HeapStats gives a run's AllocatedBytes, PeakBytes and Collections.
type HeapStats = meter.HeapStats

// A Status tells how a run ended.
type Status = meter.Status

// The ways in which a run ends.
const (
	Done        = meter.Done
	MaxSteps    = meter.MaxSteps
	MaxMemory   = meter.MaxMemory
	Timeout     = meter.Timeout
	Interrupted = meter.Interrupted
)

// A Kind is one of the machines.
type Kind uint8

// The machines.
const (
	Substitution Kind = iota // the strategy itself, by capture-avoiding substitution
	Searching                // a stack, and substitution at once
	Micro                    // an environment, and search from scratch
	MAM                      // a stack and an environment
	EfficientMAM             // the MAM without renaming chains
)

var kinds = [...]struct {
	name  string
	rules func(*state) rules
}{
	Substitution: {"substitution", newSubstitution},
	Searching:    {"searching", func(s *state) rules { return searching{s} }},
	Micro:        {"micro", func(s *state) rules { return &micro{state: s} }},
	MAM:          {"mam", func(s *state) rules { return mam{s} }},
	EfficientMAM: {"efficient-mam", func(s *state) rules { return efficientMAM{mam{s}} }},
}

// String returns the name that the command line gives to k.
func (k Kind) String() string {
	if int(k) >= len(kinds) {
		return fmt.Sprintf("machine %d", uint8(k))
	}
	return kinds[k].name
}

// Options configure a run. The zero value runs to weak head normal form in 4 GiB.
type Options struct {
	Limits Limits
	// Normalize goes on to the normal form, leftmost-outermost. Only Substitution can.
	Normalize bool
	// DiscardTerm skips decoding, and leaves Result.Term zero.
	DiscardTerm bool
	// Progress, if not nil, is called on the running goroutine with the beta
	// steps so far, many times a second. It should return quickly.
	Progress func(beta uint64)
	// Watch, if not nil, is called with every state, the first and the last
	// included. If it cancels the run's context, no further transition is made.
	Watch func(State)
}

// A Result is the outcome of a run.
type Result struct {
	Status Status
	// Term is the result, in which an entry of the environment is one shared
	// node. After a limit it is zero, except that a run to weak head normal
	// form that stops at MaxSteps gives the term that it reached.
	Term term.Term
	// Transitions counts the transitions made.
	Transitions Counts
	// Work is what those transitions cost: 1 each, and 1 for each node visited or copied.
	Work    Counts
	Heap    HeapStats
	Elapsed time.Duration // of compilation and evaluation, without decoding
}

// Run evaluates t on a machine. A limit is a Status, not an error. A variable
// whose Lam lies outside t counts as free.
func Run(ctx context.Context, kind Kind, t term.Term, opts Options) (Result, error) {
	switch {
	case int(kind) >= len(kinds):
		return Result{}, fmt.Errorf("there is no %v", kind)
	case t.IsZero():
		return Result{}, errors.New("there is no term to run")
	case opts.Normalize && kind != Substitution:
		return Result{}, fmt.Errorf("%v stops at weak head normal form: only substitution goes on to normal form", kind)
	}
	return run(ctx, kinds[kind].rules, t, opts), nil
}

// The rules of a machine are the rows of its figure.
type rules interface {
	// next returns the one transition that applies, or Final.
	next() Transition
	// apply makes the transition that next has just returned.
	apply(Transition)
}

func run(ctx context.Context, machine func(*state) rules, t term.Term, opts Options) (res Result) {
	s := &state{normalize: opts.Normalize}
	s.init(meter.Memory(opts.Limits), []*ref{&s.code, &s.stack, &s.context}, func() {
		if opts.Progress != nil {
			opts.Progress(res.Transitions.Beta)
		}
		if status := meter.Stopped(ctx); status != "" {
			panic(stop(status))
		}
	})
	start := time.Now()
	res.Status = guard(func() Status {
		s.poll()
		s.compile(t)
		return execute(s, machine(s), opts, &res)
	})
	res.Elapsed = time.Since(start)
	if !opts.DiscardTerm && (res.Status == Done || res.Status == MaxSteps && !opts.Normalize) {
		var status Status
		if res.Term, status = s.decode(); status != Done {
			res.Status = status
		}
	}
	res.Heap = s.statistics()
	return res
}

// execute makes transitions until the state is final or the steps run out.
func execute(s *state, m rules, opts Options, res *Result) Status {
	var work *uint64 // where the transition under way is charged
	settle := func() {
		if work != nil {
			*work += s.visited
		}
		work, s.visited = nil, 0
	}
	defer settle() // a limit may cut a transition short
	for steps := meter.Steps(opts.Limits); ; {
		settle()
		next := m.next()
		if opts.Watch != nil {
			opts.Watch(State{s, next})
			s.newest = none
			if next != Final {
				s.poll()
			}
		}
		if next == Final {
			return Done
		}
		if next.IsBeta() && res.Transitions.Beta == steps {
			return MaxSteps
		}
		work = next.counter(&res.Work)
		s.visit()
		m.apply(next)
		*next.counter(&res.Transitions)++
	}
}

// A stop is the panic that leaves a transition when a limit is reached inside
// it. It keeps limits out of the machines' rules, and never leaves the package.
type stop Status

// guard returns the status of f, or that of the stop that ended it.
func guard(f func() Status) (status Status) {
	defer func() {
		switch r := recover().(type) {
		case nil:
		case stop:
			status = Status(r)
		default:
			panic(r)
		}
	}()
	return f()
}
