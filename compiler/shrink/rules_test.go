package shrink

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"lkvm/asm"
	"lkvm/internal/source"
	"lkvm/internal/termtest"
	"lkvm/term"
)

// normalForm returns the beta-eta normal form of t, if the naive reducer finds it.
func normalForm(t term.Term) (term.Term, bool) {
	derivation, ok := termtest.Derive(t, termtest.StepNormal, 200)
	return derivation[len(derivation)-1].Eta(), ok
}

// forRandomTerms calls test with random programs, open and closed, and their normal forms.
// Some have taken a few steps, which leave copies that can be named.
func forRandomTerms(t *testing.T, seeds uint64, test func(seed uint64, p *asm.Program, want term.Term)) {
	tried := uint64(0)
	for seed := range seeds {
		p, err := asm.FromTerm(termtest.Random(seed, 8+int(seed%40), seed%3 == 0))
		require.NoError(t, err)
		if derivation, _ := termtest.Derive(p.Term(), termtest.StepApplicative, int(seed%4)); seed%2 == 0 {
			p, err = asm.FromTerm(derivation[len(derivation)-1])
			require.NoError(t, err)
		}
		if want, ok := normalForm(p.Term()); ok {
			test(seed, p, want)
			tried++
		}
	}
	require.Greater(t, tried, seeds/2)
}

// requireEqual fails unless p has the normal form. It passes over a term that takes the naive reducer too long.
func requireEqual(t *testing.T, seed uint64, want term.Term, p *asm.Program) (isChecked bool) {
	require.NoError(t, asm.Verify(p), "seed %d", seed)
	got, ok := normalForm(p.Term())
	if ok && !term.Equal(want, got) {
		t.Fatalf("seed %d: %v gives %v, want %v", seed, p.Term(), got, want)
	}
	return ok
}

func TestTheResultIsEqualAndNoLarger(t *testing.T) {
	shorter, unchecked, seeds := 0, 0, termtest.Effort[uint64](200, 600)
	forRandomTerms(t, seeds, func(seed uint64, p *asm.Program, want term.Term) {
		r, err := Program(t.Context(), p, 0)
		require.NoError(t, err)
		if !requireEqual(t, seed, want, r.Program) {
			unchecked++
		}
		require.LessOrEqual(t, r.After, r.Before)
		if r.After < r.Before {
			shorter++
		}
		for program, bits := range map[*asm.Program]uint64{p: r.Before, r.Program: r.After} {
			if exact, err := program.Term().Bits(t.Context(), 0); err == nil { // it is closed
				require.Equal(t, exact.Uint64(), bits, "seed %d", seed)
			}
		}
	})
	require.Greater(t, shorter, int(seeds/2))
	require.LessOrEqual(t, unchecked, int(seeds/100))
}

// The pass decides by sizes that it never measures, so they must be exact, on subterms too.
func TestAPassKnowsWhatItMakes(t *testing.T) {
	c := contractor{maxNodes: asm.MaxCode}
	for seed := range termtest.Effort[uint64](500, 2000) {
		p, err := asm.FromTerm(termtest.Random(seed, 5+int(seed%300), seed%3 == 0))
		require.NoError(t, err)
		whole := flatten(p, nil, new(source.Table))
		for _, old := range []code{whole, whole.at(len(whole) / 8)} {
			foreseen := c.decide(old)
			made := c.emit(nil)
			require.Equal(t, []int64{foreseen.nodes, foreseen.bits}, []int64{int64(len(made)), made.bits()}, "seed %d", seed)
			require.LessOrEqual(t, made.bits(), old.bits())
		}
	}
}

// With much slack, the search keeps steps that a result would never show.
func TestEveryStepOfTheSearchIsEqual(t *testing.T) {
	forRandomTerms(t, termtest.Effort[uint64](100, 300), func(seed uint64, p *asm.Program, want term.Term) {
		var names source.Table
		start := flatten(p, nil, &names)
		s := search{
			contractor: contractor{ctx: t.Context(), maxNodes: 150}, random: rand.New(rand.NewPCG(seed, 0)),
			name: int32(names.ID(newName)), t: start, bits: start.bits(), slack: 40,
		}
		for range 25 {
			s.step()
			require.Equal(t, s.t.bits(), s.bits)
			require.True(t, slices.Equal(slices.Clone(s.t).measure(0), s.t), "seed %d", seed)
			requireEqual(t, seed, want, s.t.program(names.Names))
		}
	})
}
