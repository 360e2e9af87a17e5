package repl

import (
	"context"
	"math/big"
	"slices"

	"lkvm/asm"
	"lkvm/cmd/internal/run"
	"lkvm/compiler"
	"lkvm/internal/meter"
	"lkvm/term"
)

// The effort that goes into finding the definitions that a result equals.
const (
	mostDefinitions = 500    // are looked at, the user's newest first
	mostNames       = 4      // are shown
	ownSteps        = 20_000 // to normalise a definition of the user's
	importedSteps   = 500
	trialMemory     = 32 << 20

	// A definition is compiled with all that it uses, which may be most of a long
	// session. So the instructions are paid for from a budget that grows only with
	// the session's own work. That keeps the time of a session linear in its length.
	fullBudget    = 1_000_000
	budgetPerTerm = 100     // beside the size of the term's own program
	budgetPerEdit = 200_000 // for a new meaning of a name, after which all is compiled again
)

// A form is a term that a name stands for, with its size for a quick first comparison.
type form struct {
	term term.Term
	size *big.Int
}

// knownTerms remembers what the definitions of a scope stand for.
type knownTerms struct {
	scope *compiler.Scope
	// own and imported hold, for each definition looked at so far, its term and,
	// if that is soon found, its normal form.
	own, imported map[string][]form
	// names has each name that is defined, or is free in one of those terms.
	// Defining any other name changes none of them.
	names  map[string]bool
	budget int
}

func newKnownTerms(scope *compiler.Scope) *knownTerms {
	k := &knownTerms{scope, map[string][]form{}, map[string][]form{}, map[string]bool{lastResult: true}, fullBudget}
	for name := range scope.Recent() {
		k.names[name] = true
	}
	return k
}

// define takes note of new definitions of the user's. No imported definition uses them.
func (k *knownTerms) define(names []string) {
	isEdit := false
	for _, name := range names {
		isEdit, k.names[name] = isEdit || k.names[name], true
	}
	if isEdit && len(k.own) > 0 {
		clear(k.own)
		k.earn(budgetPerEdit)
	} else if len(k.own) > 2*mostDefinitions {
		k.forgetOldest()
	}
}

func (k *knownTerms) earn(instructions int) { k.budget = min(k.budget+instructions, fullBudget) }

// forgetOldest drops the definitions that are too old to be looked at again.
func (k *knownTerms) forgetOldest() {
	kept := map[string][]form{}
	for name := range k.candidates {
		if forms, ok := k.own[name]; ok {
			kept[name] = forms
		}
	}
	k.own = kept
}

// candidates yields the names that a result is compared with, and whether each is the user's own.
func (k *knownTerms) candidates(yield func(name string, isOwn bool) bool) {
	left := mostDefinitions
	for name, isOwn := range k.scope.Recent() {
		if name == lastResult {
			continue
		}
		if left--; left < 0 || !yield(name, isOwn) {
			return
		}
	}
}

// equalTo returns some names whose term or normal form is the result of a run, other than except.
func (k *knownTerms) equalTo(ctx context.Context, r run.Result, except string) (names []string) {
	k.earn(budgetPerTerm + len(r.Program.Code))
	size, trials := r.Term.RoughSize(), trials{}
	defer trials.close()
	isResult := func(f form) bool { return (f.size.Cmp(size) == 0 || !size.IsUint64()) && term.Equal(f.term, r.Term) }
	for name, isOwn := range k.candidates {
		if len(names) == mostNames || ctx.Err() != nil {
			break
		}
		if name != except && slices.ContainsFunc(k.forms(ctx, name, isOwn, trials), isResult) {
			names = append(names, name)
		}
	}
	return names
}

// forms returns what a name is known to stand for. If the budget is spent, finding that out is left for a later result.
func (k *knownTerms) forms(ctx context.Context, name string, isOwn bool, trials trials) []form {
	known, steps := k.imported, uint64(importedSteps)
	if isOwn {
		known, steps = k.own, ownSteps
	}
	if forms, ok := known[name]; ok || k.budget <= 0 {
		return forms
	}
	p, err := k.scope.Program(name)
	if err != nil {
		return nil
	}
	k.budget -= len(p.Code)
	for _, in := range p.Code {
		if in.Op == asm.Free {
			k.names[p.Names[in.Arg]] = true
		}
	}
	t := p.Term()
	forms := []form{{t, t.RoughSize()}}
	if !t.IsNormal() {
		r, err := trials.normalise(ctx, p, steps)
		if r.Status == meter.Interrupted {
			return forms
		} else if err == nil && r.Status == meter.Done {
			forms = append(forms, form{r.Term, r.Term.RoughSize()})
		}
	}
	known[name] = forms
	return forms
}

// trials holds the machines that normalise definitions, by their limit on steps.
type trials map[uint64]*run.Runner

func (t trials) normalise(ctx context.Context, p *asm.Program, steps uint64) (run.Result, error) {
	if t[steps] == nil {
		config, err := run.Config{Limits: meter.Limits{MaxSteps: &steps, MaxMemory: trialMemory}}.Prefer(usual)
		if err != nil {
			return run.Result{}, err
		}
		t[steps] = run.NewRunner(config)
	}
	return t[steps].Exec(ctx, p)
}

func (t trials) close() {
	for _, runner := range t {
		runner.Close()
	}
}
