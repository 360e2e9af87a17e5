package compare

import (
	"cmp"
	"flag"
	"fmt"
	"runtime"
	"testing"

	"github.com/stretchr/testify/require"

	"lkvm/asm"
	"lkvm/cmd/internal/named"
	"lkvm/cmd/internal/run"
	"lkvm/internal/meter"
	"lkvm/internal/termtest"
	"lkvm/term"
)

// These tests hold every machine, strategy, target and engine against independent reducers.

var (
	randomTerms = flag.Uint64("terms", 0, "the number of random terms (default 200, or 2000 under LKVM_LONG)")
	firstSeed   = flag.Uint64("first-seed", 0, "the seed of the first random term")
)

// everyConfig lists each way to run, on each engine that this build has.
func everyConfig(t *testing.T) (configs []run.Config) {
	for _, way := range run.Ways() {
		for _, engine := range run.Engines {
			c, err := run.Config{Machine: way.Machine, Strategy: way.Strategy, Target: way.Target, Engine: engine}.Resolve()
			if engine != run.Interp && !way.Machine.Tuned() {
				continue
			}
			require.NoError(t, err)
			if _, err := run.Exec(t.Context(), compile(t, "a"), c); err == nil || engine != run.Native {
				configs = append(configs, c)
			}
		}
	}
	return configs
}

// A goal is a strategy with a target.
type goal struct {
	strategy run.Strategy
	target   run.Target
}

func TestStrategyCasesOnEveryMachine(t *testing.T) {
	type answer struct {
		result string
		beta   uint64
	}
	configs, checked := everyConfig(t), map[run.Machine]int{}
	for _, c := range termtest.StrategyCases(t) {
		p := compile(t, c.Term)
		answers := map[goal]answer{
			{run.ByName, run.HNF}:     {c.Head, c.HeadBeta},
			{run.ByValue, run.WHNF}:   {c.Value, c.ValueBeta},
			{run.ByValue, run.NF}:     {c.ValueNF, c.ValueNFBeta},
			{run.Applicative, run.NF}: {c.Applicative, c.ApplicativeBeta},
		}
		for _, config := range configs {
			exec := func() run.Result {
				checked[config.Machine]++
				r, err := run.Exec(t.Context(), p, config)
				require.NoError(t, err)
				return r
			}
			where := fmt.Sprint(config.Way(), " ", config.Engine, " on ", c.Term)
			switch want := answers[goal{config.Strategy, config.Target}]; {
			case want.result != "":
				got := exec()
				require.Equal(t, want.beta, got.Transitions.Beta, where)
				require.True(t, term.Equal(compile(t, want.result).Term(), got.Term), where)
				if c.CEKApp != nil && (config.Machine == run.CEK || config.Machine == run.SECD) {
					require.Equal(t, meter.Counts{Beta: want.beta, App: *c.CEKApp, Var: *c.CEKVar}, got.Transitions, where)
				}
			case config.Strategy == run.ByNeed && config.Target == run.WHNF:
				require.Equal(t, c.NeedBeta, exec().Transitions.Beta, where)
			case config.Strategy == run.ByNeed && config.Target == run.HNF && c.Head != "":
				require.LessOrEqual(t, exec().Transitions.Beta, c.HeadBeta, where)
			case (config.Strategy == run.ByName || config.Strategy == run.ByNeed) && config.Target == run.NF && c.EtaNF != "":
				config.Eta = true
				require.True(t, term.Equal(compile(t, c.EtaNF).Term(), exec().Term), where)
			}
		}
	}
	for _, machine := range []run.Machine{run.VM, run.KAM, run.CEK, run.SECD, run.MAD, run.Substitution} {
		require.Greater(t, checked[machine], 250, machine)
	}
}

// randomSteps is the most steps that a random term takes.
const randomSteps = 24

// A derivation is what a reducer made of a term.
type derivation struct {
	terms    []term.Term
	complete bool
}

func (d derivation) steps() uint64   { return uint64(len(d.terms) - 1) }
func (d derivation) last() term.Term { return d.terms[d.steps()] }

// reducer returns the independent reducer of a way, or nil.
func reducer(way run.Way, program term.Term) termtest.Stepper {
	if way.Machine == run.SECD {
		return termtest.StepValueFromRight
	}
	return map[goal]termtest.Stepper{
		{run.ByName, run.WHNF}: termtest.Step, {run.ByName, run.HNF}: termtest.StepHead, {run.ByName, run.NF}: termtest.StepNormal,
		{run.ByValue, run.WHNF}: termtest.StepValue, {run.ByValue, run.NF}: termtest.StepValueNormal,
		{run.Applicative, run.NF}: termtest.StepApplicative, {run.ByNeed, run.WHNF}: termtest.ByNeed(program),
	}[goal{way.Strategy, way.Target}]
}

// A pool keeps a machine for each way and engine, so that each is also tried on one program after another.
type pool struct {
	runners map[[2]string]*run.Runner
	steps   uint64 // the limit of all of them
}

func (p *pool) runner(t *testing.T, config run.Config) *run.Runner {
	key := [2]string{fmt.Sprint(config.Way()), string(config.Engine)}
	if p.runners[key] == nil {
		config.Limits.MaxSteps = &p.steps
		p.runners[key] = run.NewRunner(config)
		t.Cleanup(p.runners[key].Close)
	}
	return p.runners[key]
}

// A trial runs one term in every way.
type trial struct {
	*testing.T
	*pool
	seed        uint64
	program     *asm.Program
	derivations map[run.Way]derivation
}

func (t trial) derive(way run.Way) derivation {
	if way.Machine != run.SECD {
		way.Machine = ""
	}
	d, ok := t.derivations[way]
	if !ok {
		program := t.program.Term()
		d.terms, d.complete = termtest.Derive(program, reducer(way, program), 1+int(t.seed%randomSteps))
		t.derivations[way] = d
	}
	return d
}

func (t trial) fail(config run.Config, format string, args ...any) {
	t.Fatalf("seed %d, %v, %s, on %v:\n%s", t.seed, config.Way(), config.Engine, t.program.Term(), fmt.Sprintf(format, args...))
}

func (t trial) exec(config run.Config, steps uint64) run.Result {
	t.steps = steps
	r, err := t.runner(t.T, config).Exec(t.Context(), t.program)
	if err != nil {
		t.fail(config, "%v", err)
	}
	return r
}

// expect checks a run. Some machines give no term when they are stopped.
func (t trial) expect(got run.Result, done bool, beta uint64, result term.Term) {
	same := got.Term.IsZero() && !done || !got.Term.IsZero() && !result.IsZero() && term.Equal(result, got.Term)
	if got.Status != map[bool]meter.Status{true: meter.Done, false: meter.MaxSteps}[done] || got.Transitions.Beta != beta || !same {
		t.fail(got.Config, "want %v after %d steps (done: %v)\n got %v after %d steps (%s)", result, beta, done, got.Term, got.Transitions.Beta, got.Status)
	}
}

func (t trial) check(config run.Config) {
	if config.Strategy != run.ByNeed || config.Target == run.WHNF && !(config.Machine.Bytecode() && named.New(t.program).HasRecursion()) {
		d := t.derive(config.Way())
		t.expect(t.exec(config, d.steps()), d.complete, d.steps(), d.last())
		return
	}
	// No reducer shares as these runs do. They must be the KAM's, end where
	// call-by-name does in no more steps, and keep the normal form.
	byName := t.derive(run.Way{Strategy: run.ByName, Target: config.Target})
	got := t.exec(config, byName.steps())
	if config.Machine != run.KAM {
		config.Machine, config.Engine = run.KAM, run.Interp
		kam := t.exec(config, byName.steps())
		t.expect(got, kam.Status == meter.Done, kam.Transitions.Beta, kam.Term)
		return
	}
	if byName.complete && got.Status != meter.Done {
		t.fail(config, "it takes more steps than by name")
	}
	if normal := t.derive(run.Way{Strategy: run.ByName, Target: run.NF}); normal.complete && got.Status == meter.Done {
		rest, complete := termtest.Derive(got.Term, termtest.StepNormal, randomSteps)
		if last := rest[len(rest)-1]; complete && !term.Equal(last, normal.last()) || config.Target == run.NF && len(rest) > 1 {
			t.fail(config, "%v is not on the way to %v", got.Term, normal.last())
		}
	}
}

// For a longer search: go test ./cmd/internal/compare -run RandomTerms -terms 1000000 -timeout 0
func TestRandomTermsInEveryWay(t *testing.T) {
	terms := cmp.Or(*randomTerms, termtest.Effort[uint64](200, 2000))
	configs, shards := everyConfig(t), uint64(runtime.GOMAXPROCS(0))
	for shard := range shards {
		t.Run(fmt.Sprint(shard), func(t *testing.T) {
			t.Parallel()
			machines := &pool{runners: map[[2]string]*run.Runner{}}
			for seed := *firstSeed + shard; seed < *firstSeed+terms; seed += shards {
				p, err := asm.FromTerm(termtest.Random(seed, 5+int(seed%67), seed%3 == 0))
				require.NoError(t, err)
				one := trial{t, machines, seed, p, map[run.Way]derivation{}}
				for _, config := range configs {
					one.check(config)
				}
			}
		})
	}
}
