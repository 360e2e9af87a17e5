package check

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lkvm/cmd/internal/run"
	"lkvm/cmd/internal/steps"
	"lkvm/compiler"
	"lkvm/internal/termtest"
	"lkvm/term"
)

var strategies = []steps.Options{
	{}, {Eta: true}, {Target: run.WHNF}, {Target: run.HNF, Lambda: true}, {Strategy: run.ByValue}, {Strategy: run.Applicative, Eta: true},
}

// randomProgram has definitions, some of them open, whose names are also those of binders.
func randomProgram(seed uint64) string {
	part := func(n uint64, size int) term.Term { return termtest.Random(4*seed+n, size, true) }
	return fmt.Sprintf(`y = \x. %v; d = \x₁. y (%v); (%v) (\y. d) %d`,
		strings.ReplaceAll(part(0, 4).String(), "y", "z"), part(1, 4), part(2, 9), seed%3)
}

func derivation(t *testing.T, source string, o steps.Options) string {
	p, err := compiler.Compile("t.lam", []byte(source), compiler.Options{})
	require.NoError(t, err, source)
	var b strings.Builder
	o.Rows, o.Width = 8, 600
	_, err = steps.Board{Out: &b, Format: steps.ClaimFormat}.Write(t.Context(), p, o)
	require.NoError(t, err, source)
	return b.String()
}

// changed returns a line with one of its names, which may be a binder's, replaced by a new one.
func changed(line string, random *rand.Rand) string {
	var places []int
	for i, r := range line {
		if i > len("  =b>") && strings.ContainsRune("xyzdf012", r) {
			places = append(places, i)
		}
	}
	i := places[random.IntN(len(places))]
	return line[:i] + "q" + line[i+1:]
}

// isOneStep asks the tests' own reducer whether one line of a claim is a beta step from another.
func isOneStep(t *testing.T, claim, from, to string) bool {
	termOf := func(line string) term.Term {
		p, err := compiler.Compile("t.lam", []byte(claim+line[len("  =b> "):]), compiler.Options{})
		require.NoError(t, err)
		return p.Term()
	}
	return strings.HasPrefix(to, "  =b>") && has(termtest.Reducts(termOf(from)), termOf(to))
}

func TestWhatStepsWritesHoldsUntilItIsChanged(t *testing.T) {
	t.Parallel()
	tried := map[string]int{}
	for seed := range uint64(150) {
		text := derivation(t, randomProgram(seed), strategies[seed%uint64(len(strategies))])
		require.Equal(t, Holds, checked(t, text, Options{}).Verdict, text)

		lines := slices.DeleteFunc(slices.Collect(strings.Lines(text)), func(line string) bool { return strings.HasPrefix(line, "  --") })
		first := slices.IndexFunc(lines, func(line string) bool { return strings.HasPrefix(line, "  =") })
		if first < 0 {
			continue
		}
		random := rand.New(rand.NewPCG(seed, 0))
		for range 2 {
			i := first + random.IntN(len(lines)-first)
			relation, isLast := lines[i][2:5], i == len(lines)-1
			tried[relation]++
			// After its last renaming, a term may have any names.
			if wrong := strings.Join(slices.Concat(lines[:i], []string{changed(lines[i], random)}, lines[i+1:]), ""); !isLast || relation != "=a>" {
				assert.Equal(t, Fails, checked(t, wrong, Options{}).Verdict, "line %d of\n%s", i+1, wrong)
			}
			// Without its last line a claim only says less. And a step is not needed if the next throws its result away.
			if !isLast && !(relation == "=b>" && isOneStep(t, text, lines[i-1], lines[i+1])) {
				wrong := strings.Join(slices.Delete(slices.Clone(lines), i, i+1), "")
				assert.Equal(t, Fails, checked(t, wrong, Options{}).Verdict, "without line %d of\n%s", i+1, text)
			}
		}
	}
	for _, relation := range []string{"=a>", "=b>", "=d>", "=e>"} {
		assert.Positive(t, tried[relation], relation)
	}
}

// reachable lists all the reducts of a term and itself, unless they are too many or too large.
func reachable(start term.Term) (all []term.Term, complete bool) {
	all = []term.Term{start}
	for i := 0; i < len(all); i++ {
		if len(all) > 30 || all[i].Size().Int64() > 80 {
			return all, false
		}
		for _, next := range termtest.Reducts(all[i]) {
			if !has(all, next) {
				all = append(all, next)
			}
		}
	}
	return all, true
}

func has(terms []term.Term, t term.Term) bool {
	return slices.ContainsFunc(terms, func(u term.Term) bool { return term.Equal(t, u) })
}

// Two reducts of one term are beta-equal, so whether one reduces to the other is the hard case.
func TestTheSearchAgreesWithAListOfAllReducts(t *testing.T) {
	t.Parallel()
	counts := map[Verdict]int{}
	for seed := range uint64(200) {
		all, _ := reachable(termtest.Random(seed, 12+int(seed%12), true))
		random := rand.New(rand.NewPCG(seed, 0))
		from := all[random.IntN(1+len(all)/3)]
		reducts, complete := reachable(from)
		for range 4 {
			to, want := all[random.IntN(len(all))], Fails
			if has(reducts, to) {
				want = Holds
			} else if !complete {
				continue
			}
			claim := fmt.Sprintf("conf c : %v =*> %v", from, to)
			require.Equal(t, want, checked(t, claim, within(10_000)).Verdict, claim)
			counts[want]++
		}
	}
	assert.Greater(t, min(counts[Holds], counts[Fails]), 100, counts)
}
