// Package machines runs lambda terms on abstract machines that work on named
// trees. From Accattoli's "The Complexity of Abstract Machines" it has the weak
// head strategy itself, the Searching AM, the Micro AM, the MAM and the
// efficient MAM; by value, the CEK and the SECD; and by need, the MAD. The
// Krivine machine, which works on bytecode, is in package vm.
//
// Each machine has a file of its own, to be read beside its figure, and pays
// what its rules say it pays: codes are trees, and a copy is a real copy.
// Runs share no state, and none recurses on the depth of a term.
package machines

import (
	"cmp"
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

// Options configure a run. The zero value runs to weak head normal form in 4 GiB.
type Options struct {
	Limits Limits
	// Strategy may differ from the machine's own only on Substitution, which
	// runs all but ByNeed.
	Strategy Strategy
	// Target may differ from WHNF only on Substitution. ByValue has no HNF, and
	// Applicative has only NF.
	Target Target
	// Normalize is another way to ask for the target NF.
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
	// Transitions counts the transitions made, of the three kinds that the paper has.
	Transitions Counts
	// Work is what those transitions cost: 1 each, and 1 for each node visited or copied.
	Work    Counts
	Heap    HeapStats
	Elapsed time.Duration // of compilation and evaluation, without decoding

	account account
}

// Tallies returns the counts and the work of every kind of transition that the
// machine has, beta first. The CEK, the SECD and the MAD have more than Counts holds.
func (r Result) Tallies() []Tally { return r.account.tallies() }

// Run evaluates t on a machine. A limit is a Status, not an error. A variable
// whose Lam lies outside t counts as free.
func Run(ctx context.Context, kind Kind, t term.Term, opts Options) (Result, error) {
	switch {
	case int(kind) >= len(table):
		return Result{}, fmt.Errorf("there is no %v", kind)
	case t.IsZero():
		return Result{}, errors.New("there is no term to run")
	case opts.Normalize && opts.Target == HNF:
		return Result{}, errors.New("the options ask for two targets: Normalize and HNF")
	case opts.Normalize:
		opts.Target = NF
	}
	opts.Strategy = cmp.Or(opts.Strategy, kind.own())
	if err := kind.check(opts.Strategy, opts.Target); err != nil {
		return Result{}, err
	}
	return run(ctx, kind, t, opts), nil
}

// The rules of a machine are the rows of its figure.
type rules interface {
	// next returns the one transition that applies, or Final.
	next() Transition
	// apply makes the transition that next has just returned.
	apply(Transition)
	// decode returns the term that the state stands for.
	decode(*decoder) node
}

func run(ctx context.Context, kind Kind, t term.Term, opts Options) (res Result) {
	s := &state{strategy: opts.Strategy, target: opts.Target, account: account{kind: kind}}
	s.init(meter.Memory(opts.Limits), []*ref{&s.code, &s.env, &s.control, &s.stack, &s.dump, &s.context}, func() {
		if opts.Progress != nil {
			opts.Progress(s.account.beta)
		}
		if status := meter.Stopped(ctx); status != "" {
			panic(stop(status))
		}
	})
	if opts.Watch != nil {
		s.origins = map[ref]term.Node{}
	}
	var m rules
	start := time.Now()
	res.Status = guard(func() Status {
		s.poll()
		s.compile(t)
		m = kind.row().rules(s)
		return execute(s, m, opts)
	})
	res.Elapsed = time.Since(start)
	if !opts.DiscardTerm && (res.Status == Done || res.Status == MaxSteps && opts.Target == WHNF) {
		var status Status
		if res.Term, status = decode(s, m); status != Done {
			res.Status = status
		}
	}
	res.Transitions, res.Work = s.account.counts()
	res.Heap, res.account = s.statistics(), s.account
	return res
}

// execute makes transitions until the state is final or the steps run out.
func execute(s *state, m rules, opts Options) Status {
	underWay := Final // the transition that is charged for the nodes visited
	settle := func() {
		s.account.work[underWay] += s.visited
		underWay, s.visited = Final, 0
	}
	defer settle() // a limit may cut a transition short
	for steps := meter.Steps(opts.Limits); ; {
		settle()
		next := m.next()
		if opts.Watch != nil {
			opts.Watch(State{s, m, next})
			s.newest = none
			if next != Final {
				s.poll()
			}
		}
		if next == Final {
			return Done
		}
		if next.IsBeta() && s.account.beta == steps {
			return MaxSteps
		}
		underWay = next
		s.visit()
		m.apply(next)
		s.account.made[next]++
		if next.IsBeta() {
			s.account.beta++
		}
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
