package machines_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lkvm/internal/termtest"
	"lkvm/machines"
	"lkvm/term"
)

// These tests are of the strategies and the machines that the paper does not have.

var newKinds = []machines.Kind{machines.CEK, machines.SECD, machines.MAD}

// A way is a machine, its options, and an independent reducer that must make the same steps.
type way struct {
	kind     machines.Kind
	strategy machines.Strategy
	target   machines.Target
	reducer  func(term.Term) termtest.Stepper
}

func always(step termtest.Stepper) func(term.Term) termtest.Stepper {
	return func(term.Term) termtest.Stepper { return step }
}

var ways = []way{
	{machines.CEK, machines.ByValue, machines.WHNF, always(termtest.StepValue)},
	{machines.SECD, machines.ByValue, machines.WHNF, always(termtest.StepValueFromRight)},
	{machines.MAD, machines.ByNeed, machines.WHNF, termtest.ByNeed},
	{machines.Substitution, machines.ByName, machines.HNF, always(termtest.StepHead)},
	{machines.Substitution, machines.ByName, machines.NF, always(termtest.StepNormal)},
	{machines.Substitution, machines.ByValue, machines.WHNF, always(termtest.StepValue)},
	{machines.Substitution, machines.ByValue, machines.NF, always(termtest.StepValueNormal)},
	{machines.Substitution, machines.Applicative, machines.NF, always(termtest.StepApplicative)},
}

// forEachWay checks a property of each sample in each way. The options stop where the sample does.
func forEachWay(t *testing.T, property func(*testing.T, machines.Kind, machines.Options, sample)) {
	for _, w := range ways {
		t.Run(fmt.Sprint(w.kind, ",", w.strategy, ",", w.target), func(t *testing.T) {
			forSeeds(t, sampleTerms/2, w.reducer, func(s sample) {
				property(t, w.kind, machines.Options{Strategy: w.strategy, Target: w.target, Limits: machines.Limits{MaxSteps: new(s.steps())}}, s)
			})
		})
	}
}

// After n beta transitions, whatever the overhead, a state decodes to the term
// that n steps of the strategy reach, and it is final only if that has no step.
func TestEveryStrategyDecodesAtEachTransition(t *testing.T) {
	seen := map[machines.Transition]int{}
	forEachWay(t, func(t *testing.T, kind machines.Kind, opts machines.Options, s sample) {
		opts.Watch = func(state machines.State) {
			decoded, status := state.Decode()
			require.Equal(t, machines.Done, status)
			requireSame(t, s.derivation[state.Tallies()[0].Count], decoded)
			seen[state.Next()]++
		}
		res := evaluate(t, kind, s.derivation[0], opts)
		require.Equal(t, s.steps(), res.Transitions.Beta)
		require.Equal(t, s.complete, res.Status == machines.Done)
	})
	for next := machines.Beta; next <= machines.Update; next++ {
		assert.Greater(t, seen[next], 20, "the samples must make %v", next)
	}
}

// With memory this tight, collections fall inside transitions and decodings.
func TestEveryStrategySurvivesCollections(t *testing.T) {
	forEachWay(t, func(t *testing.T, kind machines.Kind, opts machines.Options, s sample) {
		for opts.Limits.MaxMemory = 256; ; opts.Limits.MaxMemory += opts.Limits.MaxMemory / 3 {
			res := evaluate(t, kind, s.derivation[0], opts)
			require.LessOrEqual(t, res.Heap.PeakBytes, uint64(opts.Limits.MaxMemory))
			if res.Status != machines.MaxMemory {
				if !res.Term.IsZero() {
					requireSame(t, s.derivation[s.steps()], res.Term)
				}
				require.Equal(t, s.steps(), res.Transitions.Beta)
				return
			}
		}
	})
}

func tallies(res machines.Result) map[string][2]uint64 {
	all := map[string][2]uint64{}
	for _, tally := range res.Tallies() {
		all[tally.Key] = [2]uint64{tally.Count, tally.Work}
	}
	return all
}

// A transition costs 1, and the entries that it passes or the nodes that it copies.
func TestTalliesOfTheNewMachines(t *testing.T) {
	program := parse(`(\x. \y. x x) (\z. z) (a b)`)
	for kind, want := range map[machines.Kind]map[string][2]uint64{
		machines.CEK:  {"beta": {3, 3}, "app": {4, 4}, "var": {3, 2 + 2 + 1}, "swap": {4, 4}, "neutral": {1, 1}},
		machines.SECD: {"beta": {3, 3}, "app": {4, 4}, "var": {3, 2 + 2 + 1}, "close": {5, 5}, "return": {3, 3}, "neutral": {1, 1}},
		machines.MAD:  {"beta": {3, 3}, "app": {3, 3}, "var": {3, 3}, "update": {3, 3 * (1 + 2)}},
	} {
		assert.Equal(t, want, tallies(evaluate(t, kind, program, machines.Options{})), kind)
	}
}

// A finished run has matched its transitions in pairs, and the SECD has made the CEK's in another order.
func TestTransitionsMatch(t *testing.T) {
	forSeeds(t, sampleTerms, always(termtest.StepValue), func(s sample) {
		if !s.complete {
			return
		}
		cek := evaluate(t, machines.CEK, s.derivation[0], machines.Options{})
		secd := evaluate(t, machines.SECD, s.derivation[0], machines.Options{})
		requireSame(t, cek.Term, secd.Term)
		require.Equal(t, cek.Transitions, secd.Transitions)
		require.Equal(t, cek.Work, secd.Work)
		require.Equal(t, cek.Transitions.App, tallies(cek)["swap"][0])
		require.Equal(t, cek.Transitions.App, cek.Transitions.Beta+tallies(cek)["neutral"][0])
		require.Equal(t, secd.Transitions.Beta, tallies(secd)["return"][0])
	})
}

// In a long run the first three sizes are ten times the largest of `lkvm complexity`.
func TestGrowthByValueAndByNeed(t *testing.T) {
	named := func(name string) func(int) term.Term { return func(n int) term.Term { return member(t, name, n) } }
	// Each of n variables is looked up in an environment of n entries.
	lookups := func(n int) term.Term {
		var b term.Builder
		xs, body := make([]term.Binder, n), b.Free("a")
		for i := range xs {
			xs[i] = b.Bind("x")
			body = b.App(body, b.Var(xs[i]))
		}
		for i := range xs {
			body = b.Lam(xs[n-1-i], body)
		}
		return b.Term(nested(n, body, func(f term.Node) term.Node { return b.App(f, b.Free("b")) }))
	}
	// A function of n nodes is used n times.
	uses := func(n int) term.Term {
		return parse(`(\f.` + strings.Repeat(" f", n) + `) (\x. (\y. x) (\z.` + strings.Repeat(" z", n) + `))`)
	}
	for _, c := range []struct {
		name           string
		family         func(int) term.Term
		n              int
		cek, secd, mad float64 // the exponents
	}{
		{"chain", named("chain"), 20_480, 1, 1, 1},
		{"explode", named("explode"), 180, 1, 1, 1},
		{"deep", named("deep"), 40_960, 1, 1, 1},
		{"lookups", lookups, 2_000, 2, 2, 1},
		{"uses", uses, 1_000, 1, 1, 2},
	} {
		n := termtest.Effort(c.n/5, c.n)
		small, middle, large := c.family(n/4), c.family(n/2), c.family(n)
		for i, want := range []float64{c.cek, c.secd, c.mad} {
			work := func(p term.Term) float64 {
				return float64(totalWork(evaluate(t, newKinds[i], p, machines.Options{DiscardTerm: true})))
			}
			// Differences leave out the part of the work that does not grow.
			assert.InDelta(t, want, math.Log2((work(large)-work(middle))/(work(middle)-work(small))), 0.1, "%v on %s", newKinds[i], c.name)
		}
	}
}

func TestOnlyTheSECDNeedsSpaceForALoop(t *testing.T) {
	limits := machines.Limits{MaxSteps: new(uint64(50_000)), MaxMemory: 4 << 10}
	for kind, want := range map[machines.Kind]machines.Status{machines.CEK: machines.MaxSteps, machines.MAD: machines.MaxSteps, machines.SECD: machines.MaxMemory} {
		assert.Equal(t, want, evaluate(t, kind, parse(`(\x. x x) (\x. x x)`), machines.Options{Limits: limits}).Status, kind)
	}
}

func TestARefusalNamesWhatWorks(t *testing.T) {
	for want, w := range map[string]way{
		"cek runs only the strategy value: substitution runs name":          {kind: machines.CEK, strategy: machines.ByName},
		"substitution does not run the strategy need: mad does":             {strategy: machines.ByNeed},
		"the strategy value does not stop at hnf: it goes to nf":            {strategy: machines.ByValue, target: machines.HNF},
		"the strategy applicative does not stop at whnf: it goes to nf":     {strategy: machines.Applicative},
		"secd stops at weak head normal form: only substitution goes on":    {kind: machines.SECD, target: machines.NF},
		"mad stops at weak head normal form: by need, only package vm goes": {kind: machines.MAD, target: machines.NF},
		"there is no strategy 9": {strategy: 9},
		"there is no target 9":   {target: 9},
	} {
		_, err := machines.Run(t.Context(), w.kind, parse("a"), machines.Options{Strategy: w.strategy, Target: w.target})
		assert.ErrorContains(t, err, want)
	}
}
