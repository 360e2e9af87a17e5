package family

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lkvm/compiler"
	"lkvm/machines"
	"lkvm/term"
)

func parse(t *testing.T, source string) term.Term {
	t.Helper()
	p, err := compiler.Compile("test", []byte(source), compiler.Options{Warn: func(w *compiler.Error) { t.Error(w) }})
	require.NoError(t, err)
	return p.Term()
}

func member(t *testing.T, name string, n int) term.Term {
	t.Helper()
	source, err := Source(name, n)
	require.NoError(t, err)
	return parse(t, source)
}

func evaluate(t *testing.T, kind machines.Kind, u term.Term) machines.Result {
	t.Helper()
	r, err := machines.Run(t.Context(), kind, u, machines.Options{Normalize: kind == machines.Substitution})
	require.NoError(t, err)
	require.Equal(t, machines.Done, r.Status)
	return r
}

func TestMembersAreTheirDefinitions(t *testing.T) {
	const definitions = `I = \z. z; R = 8 2; r1 = \x. \y. y x x; r2 = \x. r1 (\y. y x x); r3 = \x. r2 (\y. y x x); W = \w a. a w w;`
	for _, c := range []struct {
		name string
		n    int
		want string
	}{
		{"explode", 1, `r1 I`},
		{"explode", 3, `r3 I`},
		{"explode-open", 0, `y`},
		{"explode-open", 2, `(\x. x x) ((\x. x x) y)`},
		{"chain", 2, `W W I I`},
		{"wide", 1, `(\f. f I) (\x1. R (\r. r (x1 x1)) y)`},
		{"wide", 2, `(\f. f I I) (\x1 x2. R (\r. r (x1 x1) (x2 x2)) y)`},
		{"deep", 3, `(\f. f I I I) (\x1 x2 x3. R x1 y)`},
	} {
		got := member(t, c.name, c.n)
		assert.True(t, term.Equal(got, parse(t, definitions+c.want)), "%s %d is %v", c.name, c.n, got)
	}
}

func TestExplosions(t *testing.T) {
	for n := 1; n <= 10; n++ {
		closed := evaluate(t, machines.MAM, member(t, "explode", n))
		assert.EqualValues(t, n, closed.Transitions.Beta)
		assert.EqualValues(t, 6<<n-4, closed.Term.Size().Int64())

		open := evaluate(t, machines.Substitution, member(t, "explode-open", n))
		assert.EqualValues(t, 1<<n-1, open.Transitions.Beta)
	}
}

func TestChainsAreQuadraticExceptOnTheEfficientMAM(t *testing.T) {
	for _, n := range []int{1, 10, 100} {
		u := member(t, "chain", n)
		plain, efficient := evaluate(t, machines.MAM, u).Transitions, evaluate(t, machines.EfficientMAM, u).Transitions
		assert.EqualValues(t, 3*n+1, plain.Beta)
		assert.GreaterOrEqual(t, plain.Var, uint64(n*n/2))
		assert.LessOrEqual(t, efficient.Var, efficient.Beta)
	}
}

func TestWide512(t *testing.T) {
	u := member(t, "wide", 512)
	assert.EqualValues(t, 4131, u.Size().Int64())
	assert.Equal(t, machines.Counts{Beta: 1281, App: 132_353, Var: 1533}, evaluate(t, machines.MAM, u).Transitions)
}

func TestRefusals(t *testing.T) {
	_, err := Source("tall", 1)
	assert.EqualError(t, err, `there is no family "tall": choose one of explode, explode-open, chain, wide, deep`)
	for _, name := range Names {
		for _, n := range []int{-1, MaxN + 1} {
			_, err := Source(name, n)
			assert.ErrorContains(t, err, name+" takes an N from")
		}
	}
}
