package main

import (
	"context"
	"fmt"
	"slices"
)

// A suite is a table: some workloads, and the contestants that run each.
type suite struct {
	name, title string
	workloads   []workload
	subject     contestant   // if it has no name, lkvm with no flag
	rivals      []contestant // a ratio is the subject's time over a rival's
	share       float64      // if not zero, multiplies the number of runs
}

// A contestant is a way to run a workload.
type contestant struct {
	name string
	// prepare does what is not timed: compiling, and writing the input.
	prepare func(context.Context, *bench, workload) (job, error)
	targets []target // for the subject against this rival
}

// A target is an upper bound on the ratios of some workloads, or of all if it names none.
type target struct {
	bound float64
	each  bool // it bounds each ratio, and not their geometric mean
	of    []string
}

func mean(bound float64, of ...string) target { return target{bound: bound, of: of} }
func each(bound float64) target               { return target{bound: bound, each: true} }

// released returns the binaries of -with on an engine. The targets are set for a build of commit 540a291.
func (v builds) released(engine string, targets ...target) (all []contestant) {
	for _, other := range v.with {
		c := other.on(engine)
		c.targets = targets
		all = append(all, c)
	}
	return all
}

// noSlower allows for the noise of a shared machine.
const noSlower = 1.05

func suites(p peers, v builds) []suite {
	const long = 0.5 // the share of a suite in which a run may take half a minute
	byNeed := []workload{queens(), tak(), sorting(), p.primes(), p.lisp()}
	flip := filter("flip", 1e6, 0xff)
	return []suite{{
		name: "others", title: "Other people's programs",
		workloads: p.others(v),
		rivals:    slices.Concat(p.uniC(), v.released("", mean(0.6), mean(0.5, "uni"))),
	}, {
		name: "others-ghc", title: "Other people's programs, beside an optimising compiler",
		workloads: p.others(v)[1:], // GHC's uni holds its output back for minutes
		rivals:    p.haskell(mean(0.4, "thue-morse", "nf")),
	}, {
		name: "name", title: "By name to weak head normal form",
		workloads: byName(),
		rivals:    slices.Concat(p.kamC(mean(0.12)), v.released("", each(noSlower))),
	}, {
		name: "need", title: "By need with streams",
		workloads: byNeed,
		rivals:    slices.Concat(p.uniC(mean(0.05, "queens", "tak", "sort"), mean(0.08)), v.released("", each(noSlower))),
	}, {
		name: "ghc", title: "Beside an optimising compiler",
		workloads: []workload{queens(), tak(), sorting(), p.primes(), flip},
		rivals:    p.haskell(mean(0.33), each(0.7)),
	}, {
		name: "copy", title: "Copying 1 MB",
		workloads: []workload{filter("cat", 1e6, 0), flip},
		rivals:    slices.Concat(p.uniC(each(0.15)), v.released("", each(noSlower))),
	}, {
		name: "space", title: "Copying 20 MB", share: long,
		workloads: []workload{filter("flip", 20e6, 0xff).withPeak(32 * mebibyte), filter("many-helpers", 20e6, 0).withPeak(32 * mebibyte)},
	}, {
		name: "8cc", title: "The C compiler lambda-8cc, packed and from source", share: long,
		workloads: []workload{p.compileC("hello").withPeak(400 * mebibyte), p.compileCFromSource("hello").withPeak(512 * mebibyte)},
		rivals:    v.released("", each(noSlower)),
	}, {
		name: "rot13", title: "lambda-8cc on a longer program", share: 0.2,
		workloads: []workload{p.compileC("rot13")},
	}, {
		name: "parse", title: "Reading source", share: long,
		workloads: []workload{parsing("generated", generatedSource(1e6), 1e6), parsing("preludes", preludes(400), 3)},
		rivals:    v.released("", each(noSlower)),
	}, {
		name: "equal", title: "Equality",
		workloads: []workload{equality("numeral"), equality("tree")},
		rivals:    slices.Concat(v.released("", each(0.4)), p.normalizationBench("equal", mean(0.5, "numeral"), mean(0.3, "tree"))),
	}, {
		name: "nf", title: "The size of a normal form, by need",
		workloads: normalForms(),
		rivals:    slices.Concat(v.released("", each(0.4)), p.normalizationBench("size"), p.aitBLC("nf_size")),
	}, {
		name: "explode", title: "By name to normal forms that explode",
		workloads: explosions(),
	}, {
		name: "walk", title: "By name to large normal forms that do not explode",
		workloads: walks(),
		rivals:    v.released("", each(noSlower)),
	}, {
		name: "awkward", title: "Programs that cost more to optimise than to run", share: long,
		workloads: awkward(),
		rivals:    []contestant{v.subject.plain(each(1.5))},
	}, {
		name: "search", title: "Small terms as BLC, two at a time",
		workloads: []workload{closedTerms("blc", "--syntax", "blc", "--jobs", "2")},
		rivals:    p.blamAdjudicate(each(2)),
	}, {
		name: "lines", title: "Small terms as source, one at a time", share: long,
		workloads: []workload{closedTerms("lam")},
		rivals:    v.released("", each(noSlower)),
	}, {
		name: "shrink", title: "Shrinking programs of AIT, to no more bits than blc does",
		workloads: p.shrinkingAIT(),
		rivals:    p.aitBLC("size"),
	}, {
		name: "shrink-large", title: "Shrinking large programs", share: long,
		workloads: p.shrinkingLarge(),
	}, {
		name: "repl", title: "Definitions piped to the REPL",
		workloads: sessions(),
	}, {
		name: "start", title: "Start-up", share: 20,
		workloads: []workload{identity()},
		rivals:    v.released("", each(noSlower)),
	}, {
		name: "interp", title: "The interpreter", subject: v.subject.on("interp"),
		workloads: slices.Concat(byName(), byNeed, []workload{filter("cat", 1e6, 0), flip}, normalForms()),
		rivals:    v.released("interp", each(noSlower)),
	}, {
		name: "profile", title: "The cost of profiling", subject: v.subject.profiling(),
		workloads: []workload{
			{name: "by-name", args: []string{"exec"}, programs: []program{embedded("queens-even")}, want: startsWith(literal("\\t. \\f. t\n"))},
			{name: "by-need", args: queens().args, programs: queens().programs, want: startsWith(ones(724))},
		},
		rivals: []contestant{v.subject.on("interp")},
	}}
}

func (s suite) workloadNames() (names []string) {
	for _, w := range s.workloads {
		names = append(names, w.name)
	}
	return names
}

// without drops some workloads. A target for the mean of all then names them all, so that it is not judged on a part.
func (s suite) without(drop func(workload) bool) suite {
	if !slices.ContainsFunc(s.workloads, drop) {
		return s
	}
	s.rivals = slices.Clone(s.rivals)
	for i := range s.rivals {
		targets := slices.Clone(s.rivals[i].targets)
		for j, t := range targets {
			if !t.each && t.of == nil {
				targets[j].of = s.workloadNames()
			}
		}
		s.rivals[i].targets = targets
	}
	s.workloads = slices.DeleteFunc(slices.Clone(s.workloads), drop)
	return s
}

// choose returns the suites that are named, or all if there are no names.
// The name SUITE/WORKLOAD stands for one row of a suite.
func choose(all []suite, names []string) (chosen []suite, err error) {
	known := map[string]bool{}
	for _, s := range all {
		known[s.name] = true
		for _, w := range s.workloads {
			known[s.name+"/"+w.name] = true
		}
		if len(names) > 0 && !slices.Contains(names, s.name) {
			s = s.without(func(w workload) bool { return !slices.Contains(names, s.name+"/"+w.name) })
		}
		if len(s.workloads) > 0 {
			chosen = append(chosen, s)
		}
	}
	for _, name := range names {
		if !known[name] {
			return nil, fmt.Errorf("%q is no SUITE or SUITE/WORKLOAD; -h lists them", name)
		}
	}
	return chosen, nil
}
