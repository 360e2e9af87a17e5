package compare

import (
	"context"
	"fmt"
	"math/big"
	"slices"

	"lkvm/asm"
	"lkvm/cmd/internal/named"
	"lkvm/cmd/internal/run"
	"lkvm/internal/meter"
	"lkvm/term"
)

// order goes from the strategy itself to the fastest machine, as the paper does.
var order = [...]run.Machine{run.Substitution, run.Searching, run.Micro, run.MAM, run.EfficientMAM, run.CEK, run.SECD, run.MAD, run.KAM, run.VM}

// A machinesReport holds the machines of one strategy against each other.
type machinesReport struct {
	Options // with the strategy and the target
	program *asm.Program
	size    *big.Int // the paper's |t0|
	rows    []row
}

// A row is one machine's run. It keeps its term only if later rows may be held against it.
type row struct {
	run.Result
	reached bool // a term: the result, or the one at the limit on steps
	against run.Machine
	verdict verdict
}

// A verdict tells how a run stands to an earlier one.
type verdict uint8

const (
	unjudged verdict = iota // it has no term to compare
	agrees
	differs
	unfoldsAgain  // by need, it does not remember the unfolding of a recursive function
	argumentFirst // by value, it was stopped on another way to the same end
)

func compareMachines(ctx context.Context, p *asm.Program, o Options) (Report, error) {
	config, err := run.Config{Strategy: o.Strategy, Target: o.Target}.Resolve()
	if err != nil {
		return nil, err
	}
	o.Strategy, o.Target = config.Strategy, config.Target
	size, err := p.Term().SizeContext(ctx)
	if err != nil {
		return nil, err
	}
	report := &machinesReport{Options: o, program: p, size: size}
	for _, machine := range order {
		if !machine.Runs(o.Strategy, o.Target) {
			continue
		}
		result, err := o.exec(ctx, p, run.Way{Machine: machine, Strategy: o.Strategy, Target: o.Target})
		if err != nil {
			return nil, err
		}
		if report.add(result); ctx.Err() != nil {
			break
		}
	}
	return report, nil
}

func (r row) machine() run.Machine { return r.Config.Machine }

// counted reports whether the run's beta steps depend on neither time nor memory.
func (r row) counted() bool { return r.Status == meter.Done || r.Status == meter.MaxSteps }

func (r *machinesReport) add(result run.Result) {
	next := row{Result: result, reached: !result.Term.IsZero()}
	if model := r.model(); model == nil || !next.counted() {
		if next.reached {
			next.verdict = agrees
		}
	} else if next.against, next.verdict = model.machine(), r.judge(next, *model); next.verdict != unfoldsAgain {
		next.Term = term.Term{}
	}
	r.rows = append(r.rows, next)
}

// model returns the row that the next is held against: the first whose steps
// count, or a later one that is known to depart from it.
func (r *machinesReport) model() (model *row) {
	for i, row := range r.rows {
		if row.counted() && model == nil || row.verdict == unfoldsAgain {
			model = &r.rows[i]
		}
	}
	return model
}

func (r *machinesReport) judge(next, model row) verdict {
	sameSteps := next.Status == model.Status && next.Transitions.Beta == model.Transitions.Beta
	switch {
	case sameSteps && (!next.reached || !model.reached):
		return unjudged
	case sameSteps && term.Equal(next.Term, model.Term):
		return agrees
	case sameSteps && next.Status == meter.MaxSteps && next.machine() == run.SECD:
		return argumentFirst
	case model.machine() == run.MAD && model.Status == meter.Done && next.Transitions.Beta >= model.Transitions.Beta &&
		named.New(r.program).HasRecursion():
		return unfoldsAgain
	default:
		return differs
	}
}

// find returns the first row that passes a test.
func (r *machinesReport) find(test func(row) bool) (row, bool) {
	if i := slices.IndexFunc(r.rows, test); i >= 0 {
		return r.rows[i], true
	}
	return row{}, false
}

func (r *machinesReport) Finished() bool {
	return slices.ContainsFunc(r.rows, func(row row) bool { return row.Status == meter.Done })
}

func (r *machinesReport) Faults() (faults []string) {
	for _, row := range r.rows {
		if row.verdict == differs {
			faults = append(faults, fmt.Sprintf("%s and %s differ in their result or their beta steps", row.machine(), row.against))
		}
		for _, b := range r.bounds(row) {
			if b.broken() {
				faults = append(faults, fmt.Sprintf("%s breaks the bound %s ≤ %s", row.machine(), b.transition, b.formula))
			}
		}
	}
	kam, kamReached := r.find(func(row row) bool { return row.machine() == run.KAM && row.reached })
	mam, mamReached := r.find(func(row row) bool { return row.machine() == run.MAM && row.reached })
	if kamReached && mamReached && kam.Transitions != mam.Transitions {
		faults = append(faults, "kam and mam differ in their numbers of transitions")
	}
	return faults
}
