package machines

import (
	"fmt"
	"slices"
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
	CEK                      // by value: closures, and a stack of frames
	SECD                     // by value: a stack, an environment, a control and a dump
	MAD                      // by need: the MAM with a dump
)

// A Strategy says which redex is contracted next.
type Strategy uint8

// The strategies.
const (
	Own         Strategy = iota // the machine's own: ByValue on CEK and SECD, ByNeed on MAD, else ByName
	ByName                      // the function, then the step
	ByNeed                      // the same, but all uses of an argument share its evaluation
	ByValue                     // the function, then the argument, then the step
	Applicative                 // the same, with both taken to normal form
)

// A Target is the form that a run evaluates to.
type Target uint8

// The targets.
const (
	WHNF Target = iota // weak head normal form: never under a binder
	NF                 // normal form
	HNF                // head normal form: under the binders, and not in the arguments
)

// A row describes a machine.
type row struct {
	kind          Kind
	name, summary string
	runs          []reach // its own strategy first
	rules         func(*state) rules
	tallies       []Transition // one for each Tally, in the order of the machine's figure
}

// A reach is a strategy, with the targets to which a machine follows it.
type reach struct {
	strategy Strategy
	targets  []Target
}

func weakly(s Strategy) []reach { return []reach{{s, []Target{WHNF}}} }

// table lists the machines. Where several can do a run, the commands choose the first.
var table = [...]row{
	{MAM, "mam", "a stack and one global environment", weakly(ByName),
		func(s *state) rules { return mam{s} }, []Transition{RootBeta, AppLeft, Var}},
	{EfficientMAM, "efficient-mam", "the MAM without renaming chains", weakly(ByName),
		func(s *state) rules { return efficientMAM{mam{s}} }, []Transition{RootBeta, AppLeft, Var}},
	{Micro, "micro", "an environment, and no stack", weakly(ByName),
		func(s *state) rules { return &micro{state: s} }, []Transition{DelayedBeta, Var}},
	{Searching, "searching", "a stack, and no environment", weakly(ByName),
		func(s *state) rules { return searching{s} }, []Transition{RootBeta, AppLeft}},
	{CEK, "cek", "Felleisen and Friedman's machine", weakly(ByValue),
		func(s *state) rules { return cek{s} }, []Transition{Beta, App, Var, Swap, Neutral}},
	{SECD, "secd", "Landin's machine", weakly(ByValue),
		newSECD, []Transition{Beta, App, Var, Close, Return, Neutral}},
	{MAD, "mad", "the MAM with a dump", weakly(ByNeed),
		func(s *state) rules { return mad{s} }, []Transition{RootBeta, AppLeft, Var, Update}},
	{Substitution, "substitution", "the strategy itself",
		[]reach{{ByName, []Target{WHNF, HNF, NF}}, {ByValue, []Target{WHNF, NF}}, {Applicative, []Target{NF}}},
		newSubstitution, []Transition{WeakHead}},
}

// row returns k's row of the table, or an empty one if there is no such machine.
func (k Kind) row() *row {
	for i := range table {
		if table[i].kind == k {
			return &table[i]
		}
	}
	return &row{}
}

// Kinds lists the machines.
func Kinds() (list []Kind) {
	for i := range table {
		list = append(list, table[i].kind)
	}
	return list
}

// Summary says in a few words what k is.
func (k Kind) Summary() string { return k.row().summary }

// Targets lists the targets to which k follows a strategy: none if it does not run that strategy.
func (k Kind) Targets(s Strategy) []Target {
	for _, r := range k.row().runs {
		if r.strategy == s || s == Own {
			return slices.Clone(r.targets)
		}
	}
	return nil
}

// own returns the strategy that [Own] stands for on k.
func (k Kind) own() Strategy { return k.row().runs[0].strategy }

// String returns the name that the command line gives to k.
func (k Kind) String() string {
	if int(k) >= len(table) {
		return fmt.Sprintf("machine %d", uint8(k))
	}
	return k.row().name
}

// String returns the name that the command line gives to s.
func (s Strategy) String() string {
	if s > Applicative {
		return fmt.Sprintf("strategy %d", uint8(s))
	}
	return [...]string{"own", "name", "need", "value", "applicative"}[s]
}

// String returns the name that the command line gives to t.
func (t Target) String() string {
	if t > HNF {
		return fmt.Sprintf("target %d", uint8(t))
	}
	return [...]string{"whnf", "nf", "hnf"}[t]
}

// check returns why k cannot run a strategy to a target, and names what can.
func (k Kind) check(s Strategy, t Target) error {
	switch targets := k.Targets(s); {
	case slices.Contains(targets, t):
		return nil
	case s > Applicative:
		return fmt.Errorf("there is no %v", s)
	case t > HNF:
		return fmt.Errorf("there is no %v", t)
	case targets == nil && s == ByNeed:
		return fmt.Errorf("%v does not run the strategy need: %v does", k, MAD)
	case targets == nil:
		return fmt.Errorf("%v runs only the strategy %v: substitution runs %v", k, k.own(), s)
	case s == ByNeed:
		return fmt.Errorf("%v stops at weak head normal form: by need, only package vm goes further", k)
	case !slices.Contains(Substitution.Targets(s), t):
		return fmt.Errorf("the strategy %v does not stop at %v: it goes to %v", s, t, NF)
	}
	return fmt.Errorf("%v stops at weak head normal form: only substitution goes on to normal form", k)
}
