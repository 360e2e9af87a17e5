package vm_test

import (
	"context"
	"fmt"
	"math/big"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"lkvm/internal/raw"
	"lkvm/internal/termtest"
	"lkvm/term"
	"lkvm/vm"
)

// onEachEngine runs a subtest for each engine of the tuned machine, by name to normal form.
func onEachEngine(t *testing.T, test func(*testing.T, vm.Options)) {
	for _, v := range variants()[1:] {
		v.Target, v.Limits.MaxMemory = vm.NF, 64<<20
		t.Run(v.name, func(t *testing.T) { test(t, v.Options) })
	}
}

// tower binds x1 to first and each later one to next, by a redex. In next, X is the one before.
func tower(first, next string, n int) string {
	source := "let x1 = " + first
	for i := 1; i < n; i++ {
		source += fmt.Sprintf("; x%d = %s", i+1, strings.ReplaceAll(next, "X", fmt.Sprint("x", i)))
	}
	return source + fmt.Sprint(" in x", n)
}

func TestExplosionsByName(t *testing.T) {
	const n = 60
	onEachEngine(t, func(t *testing.T, o vm.Options) {
		for _, c := range []struct {
			source string
			steps  uint64
		}{
			{member(t, "explode", n), n},
			{member(t, "explode-open", n), 1<<n - 1},
			{tower(`y y`, `X X`, n), n},
			{tower(`y y`, `X (\z. X (g X z))`, n), n},
			{`\y. ` + tower(`\z. y z`, `\z. z X (\w. w z X)`, n), n},
			{tower(`y ((\i. i) y)`, `X X`, n), n + 1<<(n-1)},
			{doubling(`a`, `f D D`, n), 0},
			{fmt.Sprint(n, ` (\k x. k (x x)) (\r. r) y`), 2 + 2*n + 1},
		} {
			r := run(t, c.source, o)
			require.Equal(t, vm.Done, r.Status, c.source)
			require.Equal(t, c.steps, r.Transitions.Beta, c.source)
			require.Less(t, r.Term.Nodes(), 10*n, c.source)
			require.True(t, term.Equal(run(t, c.source, vm.Options{Strategy: vm.ByNeed, Target: vm.NF}).Term, r.Term), c.source)
		}
	})
}

func TestASmallExplosionKeepsItsSharing(t *testing.T) {
	onEachEngine(t, func(t *testing.T, o vm.Options) {
		for n := 7; n < 15; n++ {
			require.Equal(t, 2+4*n, run(t, member(t, "explode", n), o).Term.Nodes())
		}
	})
}

func TestAStepLimitBoundsAnExplosion(t *testing.T) {
	onEachEngine(t, func(t *testing.T, o vm.Options) {
		for _, o.Readout = range []vm.Readout{vm.AsTerm, vm.AsSize, vm.AsNumeral, vm.AsBLC} {
			o.Limits.MaxSteps = new(uint64(1000))
			r := run(t, `(\a. a a) (\a. \b. b (a a (b b)))`, o)
			require.Equal(t, vm.MaxSteps, r.Status)
			require.Equal(t, vm.Counts{Beta: 1000}, r.Transitions)
			require.True(t, r.Term.IsZero())
		}
	})
}

func TestACountEndsAtTwoToThe63(t *testing.T) {
	r := run(t, "f ("+member(t, "explode", 30)+") ("+member(t, "explode-open", 70)+")", vm.Options{Target: vm.NF})
	require.Equal(t, vm.MaxSteps, r.Status)
	require.Equal(t, uint64(1<<63), r.Transitions.Beta)
}

// An explosion before a term has the term normalised with remembered costs.
func TestWhatFollowsAnExplosionIsExact(t *testing.T) {
	const n = 40
	explosion := "(" + member(t, "explode", n) + ")"
	o := vm.Options{Engine: vm.Auto, Target: vm.NF}
	exploded := run(t, explosion, o).Term
	for seed := range *seeds >> (2 * raw.CheckedBit) {
		u := termtest.Random(seed, 25, true)
		derivation, complete := termtest.Derive(u, termtest.StepNormal, 12)
		for i := range derivation {
			o.Limits.MaxSteps = new(uint64(n + i))
			r := run(t, fmt.Sprintf("pair %s (%s)", explosion, u), o)
			require.Equal(t, *o.Limits.MaxSteps, r.Transitions.Beta, u.String())
			require.Equal(t, complete && i == len(derivation)-1, r.Status == vm.Done, u.String())
			if r.Status == vm.Done {
				require.True(t, term.Equal(exploded, r.Term.Fun().Arg()) && term.Equal(derivation[i], r.Term.Arg()), u.String())
			}
		}
	}
}

func TestReadoutsOfAnExplosion(t *testing.T) {
	var runner vm.Runner
	defer runner.Close()
	onEachEngine(t, func(t *testing.T, o vm.Options) {
		for _, source := range []string{member(t, "explode", 12), member(t, "explode", 200), tower(`y y`, `X X`, 14)} {
			requireReadouts(t, &runner, source, compile(t, source), o)
		}
		o.Readout = vm.AsBLC
		require.Equal(t, vm.MaxMemory, run(t, member(t, "explode", 200), o).Status)
		open := run(t, tower(`y y`, `X X`, 200), o)
		require.Equal(t, vm.Done, open.Status)
		require.Empty(t, open.BLC)
		require.Equal(t, "y", open.Free)
	})
}

// These have thousands of nodes for each step. A term of them would not fit the memory.
func TestALargeNumeralIsNoExplosion(t *testing.T) {
	const n = 1000 >> (3 * raw.CheckedBit)
	o := vm.Options{Target: vm.NF, Readout: vm.AsNumeral, Limits: vm.Limits{MaxMemory: n * n}}
	require.Equal(t, big.NewInt(n*n), run(t, fmt.Sprintf(`\f. %d (%d f)`, n, n), o).Numeral)
}

func TestAnExplosionIsFoundInLittleMemory(t *testing.T) {
	r := run(t, member(t, "explode-open", 50), vm.Options{Target: vm.NF, Limits: vm.Limits{MaxMemory: 256 << 10}})
	require.Equal(t, vm.Done, r.Status)
	require.Equal(t, uint64(1<<50-1), r.Transitions.Beta)
}

func TestAnExplosionReportsProgressAndCanBeInterrupted(t *testing.T) {
	const enough = 100_000 >> (5 * raw.CheckedBit)
	onEachEngine(t, func(t *testing.T, o vm.Options) {
		ctx, cancel := context.WithCancel(t.Context())
		defer cancel()
		last := uint64(0)
		o.Progress = func(beta uint64) {
			require.GreaterOrEqual(t, beta, last)
			if last = beta; beta > enough {
				cancel()
			}
		}
		r, err := vm.Run(ctx, compile(t, "f ("+member(t, "explode", 50)+") ("+omega+")"), o)
		require.NoError(t, err)
		require.Equal(t, vm.Interrupted, r.Status)
		require.Greater(t, r.Transitions.Beta, uint64(enough))
	})
}

func TestAnExplosionThatIsCountedInFullMeetsTheMemoryLimit(t *testing.T) {
	for _, o := range []vm.Options{{Machine: vm.KAM}, {Profile: true}} {
		o.Target, o.Readout, o.Limits.MaxMemory = vm.NF, vm.AsSize, 64<<10
		require.Equal(t, vm.MaxMemory, run(t, doubling(`a`, `f D D`, 100), o).Status)
	}
}

func TestAnExplosionThroughALibrary(t *testing.T) {
	const n = 80
	var library vm.Library
	defer library.Close()
	require.NoError(t, library.Define("d0", compile(t, `(\i. i) a`).Term()))
	for i := range n {
		require.NoError(t, library.Define(fmt.Sprint("d", i+1), compile(t, fmt.Sprintf(`\z. z d%d d%[1]d`, i)).Term()))
	}
	ask := func(query term.Term, s vm.Strategy) vm.Result {
		r, err := library.Run(t.Context(), query, vm.Options{Strategy: s, Target: vm.NF, Engine: vm.Auto})
		require.NoError(t, err)
		require.Equal(t, vm.Done, r.Status)
		return r
	}
	query := compile(t, "d40").Term()
	byNeed, byName := ask(query, vm.ByNeed), ask(query, vm.ByName)
	require.Equal(t, uint64(1<<40), byName.Transitions.Beta)
	require.True(t, term.Equal(byNeed.Term, byName.Term))

	// A result that shares open subterms is given back, and they cost no step.
	shared := ask(compile(t, `\y. `+tower(`y y`, `X X`, n)).Term(), vm.ByName)
	again := ask(shared.Term, vm.ByName)
	require.Zero(t, again.Transitions.Beta)
	require.True(t, term.Equal(shared.Term, again.Term))
}
