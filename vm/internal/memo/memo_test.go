package memo_test

import (
	"errors"
	"math"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"lkvm/asm"
	"lkvm/compiler"
	"lkvm/heap"
	"lkvm/internal/family"
	"lkvm/internal/meter"
	"lkvm/internal/raw"
	"lkvm/internal/termtest"
	"lkvm/term"
	"lkvm/vm"
	"lkvm/vm/internal/graph"
	"lkvm/vm/internal/memo"
)

func compile(t *testing.T, source string) *asm.Program {
	p, err := compiler.Compile("test.lam", []byte(source), compiler.Options{})
	require.NoError(t, err, source)
	return p
}

func task(p *asm.Program, limits meter.Limits) memo.Task {
	g := new(graph.Graph)
	return memo.Task{Graph: g, Node: g.Add(p), Limits: limits, MaxWork: math.MaxUint64, Poll: func(uint64) error { return nil }}
}

// requireSubstitution holds memo against plain substitution at every step limit, and reports whether that ended.
func requireSubstitution(t *testing.T, p *asm.Program) bool {
	derivation, complete := termtest.Derive(p.Term(), termtest.StepNormal, 60)
	last, source := uint64(len(derivation)-1), p.Term().String()
	for limit := range last + 1 {
		o, err := memo.Normalise(task(p, meter.Limits{MaxSteps: &limit}))
		require.Equal(t, limit, o.Steps, source)
		if limit < last || !complete {
			require.ErrorIs(t, err, memo.ErrSteps, source)
			continue
		}
		require.NoError(t, err, source)
		require.True(t, term.Equal(derivation[last], o.Term), "%s gives %s", source, o.Term)
	}
	return complete
}

func TestRandomTermsGiveWhatSubstitutionGives(t *testing.T) {
	seeds, normal := termtest.Effort[uint64](100, 300)>>(3*raw.CheckedBit), uint64(0)
	for seed := range seeds {
		// Each part is used several times: as a function, as an argument, and under a binder.
		part := func(n uint64) string {
			return "(" + termtest.Random(3*seed+n, 4+int(seed%13), seed%3 > 0).String() + ")"
		}
		for _, source := range []string{
			termtest.Random(seed, 10+int(seed%30), seed%2 == 0).String(),
			`(\p q. \k. k p (\z. q z (p z)) (q p) q) ` + part(0) + part(1),
			`d = ` + part(2) + `; \k. (\p. k p (p d) d p) (k ` + part(0) + ` (d k))`,
		} {
			if requireSubstitution(t, compile(t, source)) {
				normal++
			}
		}
	}
	require.Greater(t, normal, 2*seeds, "too few of the terms have a normal form")
}

// These take many collections.
func TestLongProgramsGiveWhatTheKAMGives(t *testing.T) {
	for seed := range termtest.Effort[uint64](4, 10) {
		p := compile(t, termtest.Long{Seed: seed, Purpose: termtest.NormalForm, Rounds: 128 >> (4 * raw.CheckedBit)}.Source())
		limits := meter.Limits{MaxSteps: new(uint64(300_000 >> (5 * raw.CheckedBit))), MaxMemory: 16 << 20}
		want, err := vm.Run(t.Context(), p, vm.Options{Machine: vm.KAM, Target: vm.NF, Limits: vm.Limits{MaxSteps: limits.MaxSteps}})
		require.NoError(t, err)
		o, err := memo.Normalise(task(p, limits))
		require.Equal(t, want.Status == vm.Done, err == nil, "seed %d: %v", seed, err)
		require.Equal(t, want.Transitions.Beta, o.Steps, "seed %d", seed)
		require.True(t, term.Equal(want.Term, o.Term), "seed %d", seed)
	}
}

func TestCountsAreExactUpToTheGreatest(t *testing.T) {
	explodeOpen := func(n int, suffix string) (memo.Outcome, error) {
		source, err := family.Source("explode-open", n)
		require.NoError(t, err)
		return memo.Normalise(task(compile(t, source+suffix), meter.Limits{}))
	}
	for n := range 64 {
		o, err := explodeOpen(n, "")
		require.NoError(t, err)
		require.Equal(t, uint64(1)<<n-1, o.Steps)
		require.Equal(t, n+1, o.Term.Nodes())
	}
	const step = ` ((\i. i) a)`
	o, err := explodeOpen(63, step)
	require.NoError(t, err)
	require.Equal(t, uint64(meter.MostSteps), o.Steps)
	o, err = explodeOpen(63, step+step)
	require.ErrorIs(t, err, memo.ErrSteps)
	require.Equal(t, uint64(meter.MostSteps), o.Steps)
}

func TestAFarVariableTakesLittleWork(t *testing.T) {
	const n = 4000 >> (4 * raw.CheckedBit)
	source := `\y. ` + strings.Repeat(`\x. y x (`, n) + "y" + strings.Repeat(")", n)
	far := task(compile(t, source), meter.Limits{})
	far.MaxWork = 60 * n // a plain list would need n²/2
	o, err := memo.Normalise(far)
	require.NoError(t, err)
	require.True(t, term.Equal(compile(t, source).Term(), o.Term))
}

func TestLimits(t *testing.T) {
	const memory = 64 << 10
	omega := task(compile(t, `(\x. x x) (\x. x x)`), meter.Limits{MaxSteps: new(uint64(memory >> (4 * raw.CheckedBit))), MaxMemory: memory})
	_, err := memo.Normalise(omega)
	require.ErrorIs(t, err, memo.ErrSteps, "a loop needs constant space")

	omega.MaxWork = 100
	_, err = memo.Normalise(omega)
	require.ErrorIs(t, err, memo.ErrWork)

	stop := errors.New("stop")
	omega.MaxWork, omega.Poll = math.MaxUint64, func(uint64) error { return stop }
	_, err = memo.Normalise(omega)
	require.ErrorIs(t, err, stop)

	for _, source := range []string{`let r = f r in r`, `(\x. x x x) (\x. x x x)`} {
		_, err = memo.Normalise(task(compile(t, source), meter.Limits{MaxMemory: memory}))
		require.ErrorIs(t, err, heap.ErrFull, source)
	}
}
