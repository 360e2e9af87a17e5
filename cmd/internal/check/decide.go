package check

import (
	"fmt"

	"lkvm/asm"
	"lkvm/cmd/internal/run"
	"lkvm/cmd/internal/steps"
	"lkvm/internal/meter"
	"lkvm/term"
	"lkvm/vm"
)

// step returns the fault of a step, which is nil if the step holds.
func (c *checker) step(r relation, left, right *side) (*fault, error) {
	if r.form != 0 {
		if f, err := c.form(right, r.form, Invalid, "the right side is not a "+formNames[r.form]); f != nil || err != nil {
			return f, err
		}
	}
	from, to := r.ends(left, right)
	a, err := c.program(from, r.unfolded)
	if err != nil {
		return nil, err
	}
	b, err := c.program(to, r.unfolded)
	if err != nil {
		return nil, err
	}
	t := trial{checker: c, relation: r, from: from, to: to, a: a, b: b}
	if holds, err := t.holds(); holds || err != nil {
		return nil, err
	}
	return &fault{Invalid, t.complaint(), t.explain}, nil
}

// end returns the fault of the last term of an eval, which is nil if that is a normal form.
func (c *checker) end(last *side) (*fault, error) {
	return c.form(last, steps.Normal, Unfinished, "the last term is not a normal form; go on, or write `conf` in place of `eval`")
}

// form returns a fault unless a side is in a form.
func (c *checker) form(s *side, form steps.Form, reason Reason, message string) (*fault, error) {
	p, err := c.program(s, true)
	if err != nil {
		return nil, err
	}
	if s.isNormal() {
		return nil, nil
	} else if form != steps.Normal {
		if is, err := c.judge.Is(c.ctx, p, form); is || err != nil {
			return nil, err
		}
	}
	return &fault{reason, message, func(*fault) []string { return c.showRedex(p, form) }}, nil
}

// A trial asks whether a relation leads from one term to another.
type trial struct {
	*checker
	relation
	from, to *side
	a, b     *asm.Program // their terms, as the relation sees them

	// What was seen on the way to the answer no.
	difference *vm.Difference
	endless    bool // a has no normal form
}

func (t *trial) holds() (bool, error) {
	switch t.way {
	case renaming:
		return term.Equal(t.a.Term(), t.b.Term()), nil
	case unfolding:
		return t.judge.Same(t.ctx, t.a, t.b)
	case oneStep:
		return t.judge.Steps(t.ctx, t.a, t.b, t.move)
	case manySteps, normalising:
	}
	switch isNormal := t.to.isNormal(); {
	case t.way == normalising && !isNormal:
		// As in elsa, the left side is normalised before anything is compared.
		_, err := t.run(func(o vm.Options) (vm.Result, error) { o.Readout = vm.AsSize; return vm.Run(t.ctx, t.a, o) })
		return false, err
	case t.way == normalising:
		return t.equal()
	case !isNormal || t.move == innermost: // which may miss a normal form
		return t.judge.Reduces(t.ctx, t.a, t.b, t.move.Strategy)
	}
	if t.endless = t.repeats(); t.endless {
		return false, nil
	}
	return t.equal()
}

// repeats reports whether normal order soon comes back to a term. The machine would not see that.
func (t *trial) repeats() bool {
	const fewSteps, littleMemory = 200, 2 << 20
	d, err := steps.New(t.ctx, t.a, steps.Options{Unfolded: true, Rows: fewSteps, Limits: meter.Limits{MaxMemory: littleMemory}})
	for err == nil && d.Advance(t.ctx) {
	}
	return err == nil && d.Status == steps.Cycle
}

// equal reports whether the two terms are beta-equal. If b is normal, a then reduces to it.
func (t *trial) equal() (equal bool, err error) {
	result, err := t.run(func(o vm.Options) (r vm.Result, err error) {
		equal, r, err = vm.Equal(t.ctx, t.a, t.b, false, o)
		return r, err
	})
	t.difference = result.Difference
	return equal && err == nil, err
}

// run has the machine work by need, within what is left of the limits. To meet one is an error.
func (c *checker) run(work func(vm.Options) (vm.Result, error)) (vm.Result, error) {
	config, err := run.Config{Strategy: run.ByNeed, Target: run.NF, Limits: c.judge.Left(), Progress: c.Progress}.Resolve()
	if err != nil {
		return vm.Result{}, err
	}
	result, err := work(config.Options())
	if c.judge.Beta += result.Transitions.Beta; err == nil && result.Status != meter.Done {
		err = &run.Stop{Status: result.Status}
	}
	return result, err
}

// complaint says that the relation does not hold.
func (t *trial) complaint() string {
	switch t.way {
	case renaming:
		return "the two sides differ in more than the names of binders"
	case unfolding:
		return "the two sides differ, with their definitions unfolded"
	case normalising:
		return fmt.Sprintf("the %s side is not the normal form of the %s", t.to.name, t.from.name)
	case oneStep, manySteps:
	}
	return fmt.Sprintf("the %s side does not follow from the %s by %s", t.to.name, t.from.name, t.by)
}
