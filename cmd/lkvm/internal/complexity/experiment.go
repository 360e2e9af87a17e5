// Package complexity runs families of terms at growing sizes, fits the growth
// of their counted work and of their time, and judges the work against what the
// paper claims. One experiment does the same for live data. Time is shown, but never decides a verdict.
package complexity

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"lkvm/asm"
	"lkvm/cmd/internal/run"
	"lkvm/compiler"
	"lkvm/internal/family"
)

// A Description says what an experiment measures, and why.
type Description struct {
	Name     string `json:"name"`
	Title    string `json:"title"`
	Paper    string `json:"paper"`    // the claim in words
	Variable string `json:"variable"` // what growth is measured against
	Quantity string `json:"quantity"` // the work that is fitted
}

// An Experiment is some terms, and the ways to run them that say something.
type Experiment struct {
	Description
	groups []group             // with the same n at each member
	target run.Target          // of the built-in experiments that do not stop at weak head normal form
	work   func(sample) uint64 // nil where live data is measured
	// compares lists the representations of environments that it is about.
	compares []string
}

// A group is a family of terms. Each way to run it gives a series.
type group struct {
	name    string   // if live data is measured
	members []member // in order of n
	ways    []run.Way
	claim   func(w run.Way, env string) claim // it returns nil where there is none
}

type member struct {
	name  string
	n     float64
	load  func() (*asm.Program, error)
	steps *uint64 // at which it is stopped, if it is not run to its end
}

// usualWay is a machine's first strategy, to weak head normal form.
func usualWay(m run.Machine) run.Way {
	return run.Way{Machine: m, Strategy: m.Strategies()[0], Target: run.WHNF}
}

func usualWays(machines ...run.Machine) (ways []run.Way) {
	for _, m := range machines {
		ways = append(ways, usualWay(m))
	}
	return ways
}

func appWork(s sample) uint64   { return s.Work.App }
func varWork(s sample) uint64   { return s.Work.Var }
func totalWork(s sample) uint64 { return s.Work.Beta + s.Work.App + s.Work.Var + s.otherWork }

// Experiments returns the built-in experiments.
func Experiments() []Experiment {
	return []Experiment{{
		Description: Description{
			Name: "wide", Title: "the cost of @l in a long environment", Variable: "N", Quantity: "@l work",
			Paper: "On arrays @l copies the environment, which gives the KAM an overhead in |t0|²; on lists it copies a pointer. " +
				"wide N makes about 256·N such transitions in an environment of N entries.",
		},
		work: appWork, compares: []string{"list", "array"},
		groups: []group{{
			members: generated("wide", 64, 128, 256, 512),
			ways:    usualWays(run.KAM, run.VM),
			claim:   byEnv(map[string]claim{"list": power(1), "skew": power(1), "array": power(2)}),
		}},
	}, {
		Description: Description{
			Name: "deep", Title: "the cost of var in a long environment", Variable: "N", Quantity: "var work",
			Paper: "On lists var walks the environment, and on arrays it takes constant time; skew lists, which go beyond the paper, lie between. " +
				"deep N looks up the oldest of N entries 256 times. Its time also holds the binding of those entries, and on arrays their copying by @l, which are both linear.",
		},
		work: varWork, compares: []string{"list", "array", "skew"},
		groups: []group{{
			members: generated("deep", 256, 512, 1024, 2048, 4096),
			ways:    usualWays(run.KAM),
			claim:   byEnv(map[string]claim{"list": power(1), "skew": shaped(Logarithmic), "array": shaped(Constant)}),
		}},
	}, {
		Description: Description{
			Name: "chain", Title: "renaming chains, and the machines that avoid them", Variable: "N", Quantity: "var work",
			Paper: "Chains of renamings make var quadratic in the beta steps on the MAM and the KAM, and the efficient MAM is linear. " +
				"vm avoids the chains in the same way. chain N takes 3·N + 1 steps.",
		},
		work: varWork,
		groups: []group{{
			members: generated("chain", 256, 512, 1024, 2048),
			ways:    usualWays(run.MAM, run.KAM, run.EfficientMAM, run.VM),
			claim: byMachine(map[run.Machine]claim{
				run.MAM: power(2), run.KAM: power(2), run.EfficientMAM: power(1), run.VM: power(1),
				run.CEK: power(1), run.SECD: power(1), run.MAD: power(1),
			}),
		}},
	}, {
		Description: Description{
			Name: "explode", Title: "size explosion on the Searching AM", Variable: "N", Quantity: "total work",
			Paper: "The Searching AM substitutes at once, so it writes out the exponential result of explode N. " +
				"A machine with an environment takes the same N steps in linear work.",
		},
		work: totalWork,
		groups: []group{{
			members: generated("explode", 10, 12, 14, 16, 18),
			ways:    usualWays(run.Searching, run.MAM),
			claim: byMachine(map[run.Machine]claim{
				run.Searching: shaped(Exponential), run.MAM: power(1), run.CEK: power(1), run.SECD: power(1), run.MAD: power(1),
			}),
		}},
	}, {
		Description: Description{
			Name: "micro", Title: "the Micro AM's search from scratch", Variable: "N", Quantity: "total work",
			Paper: "The Micro AM has no stack and looks for each redex from the root, which is slower than the MAM but still polynomial. " +
				"On chain N each of the MAM's N² var transitions also walks a spine of up to N arguments.",
		},
		work: totalWork,
		groups: []group{{
			members: generated("chain", 128, 256, 512, 1024),
			ways:    usualWays(run.Micro, run.MAM),
			claim:   byMachine(map[run.Machine]claim{run.Micro: polynomial{}, run.MAM: power(2)}),
		}},
	}, spaceExperiment(), explosionToNormalForm()}
}

func explosionToNormalForm() Experiment {
	way := func(m run.Machine, s run.Strategy) run.Way { return run.Way{Machine: m, Strategy: s, Target: run.NF} }
	byName, byNeed := way(run.KAM, run.ByName), way(run.KAM, run.ByNeed)
	return Experiment{
		Description: Description{
			Name: "explode-nf", Title: "size explosion on the way to normal form", Variable: "N", Quantity: "total work",
			Paper: "The paper stops at weak head normal form, so these claims come from the rules. explode N takes N steps to normal form too. " +
				"By name the KAM then goes through each copy of a shared subterm, and by need through each subterm once. " +
				"vm counts the steps by name, and turns to sharing when the walk outgrows them, so its time levels off.",
		},
		target: run.NF, work: totalWork,
		groups: []group{{
			members: generated("explode", 10, 12, 14, 16, 18),
			ways:    []run.Way{byName, byNeed, way(run.VM, run.ByName)},
			claim:   byWay(map[run.Way]claim{byName: shaped(Exponential), byNeed: power(1)}),
		}},
	}
}

func byEnv(claims map[string]claim) func(run.Way, string) claim {
	return func(w run.Way, env string) claim {
		if !w.Machine.Bytecode() {
			return nil
		}
		return claims[env]
	}
}

func byMachine(claims map[run.Machine]claim) func(run.Way, string) claim {
	return func(w run.Way, _ string) claim { return claims[w.Machine] }
}

func byWay(claims map[run.Way]claim) func(run.Way, string) claim {
	return func(w run.Way, _ string) claim { return claims[w] }
}

func generated(name string, sizes ...int) []member {
	var members []member
	for _, n := range sizes {
		label := fmt.Sprint(name, " ", n)
		members = append(members, member{name: label, n: float64(n), load: func() (*asm.Program, error) {
			source, err := family.Source(name, n)
			if err != nil {
				return nil, err
			}
			return compiler.Compile(label, []byte(source), compiler.Options{})
		}})
	}
	return members
}

// Named returns the built-in experiment of that name.
func Named(name string) (e Experiment, ok bool) {
	for _, e := range Experiments() {
		if e.Name == name {
			return e, true
		}
	}
	return e, false
}

// Names lists the built-in experiments, for a message.
func Names() string {
	var names []string
	for _, e := range Experiments() {
		names = append(names, e.Name)
	}
	return strings.Join(names, ", ")
}

// On returns a built-in experiment for other machines, or an error if none of them reaches its target.
func (e Experiment) On(machines []run.Machine) (Experiment, error) {
	target := cmp.Or(e.target, run.WHNF)
	// Work to weak head normal form is measured by one strategy. Elsewhere the strategies are the subject.
	eachStrategy := e.IsSpace() || target != run.WHNF
	var ways []run.Way
	for _, m := range machines {
		for i, s := range m.Strategies() {
			if m.Runs(s, target) && (i == 0 || eachStrategy) {
				ways = append(ways, run.Way{Machine: m, Strategy: s, Target: target})
			}
		}
	}
	if ways == nil {
		return e, fmt.Errorf("%s runs to %s, which none of those machines does; add kam or vm to --machine", e.Name, target)
	}
	e.groups = slices.Clone(e.groups)
	for i := range e.groups {
		e.groups[i].ways = ways
	}
	return e, nil
}

// IsSpace reports whether d is of an experiment that measures live data.
func (d Description) IsSpace() bool { return d.Quantity == liveData }
