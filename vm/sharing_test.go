package vm_test

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"lkvm/term"
	"lkvm/vm"
)

// A sharer writes terms that meet the same values again and again: as arguments,
// applied, and under other binders. Two with one shape and different styles are
// equal, up to eta if they expand, unless one has a slip.
type sharer struct {
	shape, style   *rand.Rand
	expands, slips bool
	scope          []string
}

func sharingTerm(shape, style uint64, expands, slips bool) string {
	s := sharer{rand.New(rand.NewPCG(shape, 5)), rand.New(rand.NewPCG(shape, style)), expands, slips, []string{"f", "a", "v", "w"}}
	var lets [][2]string
	for i := range 2 + s.shape.IntN(4) {
		name, value := fmt.Sprint("s", i), s.term(1+s.shape.IntN(6))
		if lets = append(lets, [...]string{name, value}); s.style.IntN(4) == 0 {
			name = value // it is not shared on this side
		}
		s.scope = append(s.scope, name, name)
	}
	body := fmt.Sprintf(`300 (\rest. g %s rest %s) c`, s.term(6), s.term(3))
	for i := len(lets) - 1; i >= 0; i-- {
		body = fmt.Sprintf(`(\%s. %s) %s`, lets[i][0], body, lets[i][1])
	}
	return `\v w. ` + body
}

func (s *sharer) term(size int) (text string) {
	switch pick := s.shape.IntN(8); {
	case size <= 1:
		if text = s.scope[s.shape.IntN(len(s.scope))]; s.style.IntN(12) == 0 && s.slips {
			text = "slip"
		}
	case pick < 2:
		s.scope = append(s.scope, fmt.Sprint("x", len(s.scope)))
		text = fmt.Sprintf(`(\%s. %s)`, s.scope[len(s.scope)-1], s.term(size-1))
		s.scope = s.scope[:len(s.scope)-1]
	case pick < 3:
		text = fmt.Sprintf("(20 %s %s)", []string{"f", "v"}[s.shape.IntN(2)], s.term(size-1))
	default:
		text = fmt.Sprintf("(%s %s)", s.term(size/2), s.term(size/2))
	}
	switch pick := s.style.IntN(8); {
	case pick == 0:
		return `((\i. i) ` + text + ")"
	case pick == 1 && s.expands:
		return `(\e. ` + text + " e)"
	}
	return text
}

func TestWalksOverSharedValuesAgreeWithTheirNormalForms(t *testing.T) {
	limits := vm.Limits{MaxSteps: new(uint64(200_000))}
	verdicts := map[bool]int{}
	for seed := range *seeds {
		eta := seed%2 == 1
		sources := [...]string{sharingTerm(seed, 1, eta, false), sharingTerm(seed, 2, eta, seed%3 == 0)}
		a := run(t, sources[0], vm.Options{Machine: vm.KAM, Strategy: vm.ByNeed, Target: vm.NF, Limits: limits})
		b := agree(t, sources[1], compile(t, sources[1]), vm.ByNeed, vm.NF, *limits.MaxSteps)
		if a.Status != vm.Done || b.Status != vm.Done {
			continue
		}
		want := term.Equal(a.Term, b.Term) || eta && term.Equal(a.Term.Eta(), b.Term.Eta())
		verdicts[want]++
		var steps uint64
		for i, v := range variants()[1:] {
			got, r, err := vm.Equal(t.Context(), compile(t, sources[0]), compile(t, sources[1]), eta, v.Options)
			require.NoError(t, err)
			require.Equal(t, want, got, "%s, with eta %v:\n%s\n%s", v.name, eta, sources[0], sources[1])
			if i == 0 {
				steps = r.Transitions.Beta
			}
			require.Equal(t, steps, r.Transitions.Beta, "%s, with eta %v:\n%s\n%s", v.name, eta, sources[0], sources[1])
		}
	}
	require.Positive(t, verdicts[true])
	require.Positive(t, verdicts[false])
}
