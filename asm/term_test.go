package asm

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lkvm/term"
)

// randomTerm returns a term that shares both open and closed subterms.
func randomTerm(rng *rand.Rand) term.Term {
	var b term.Builder
	names := []string{"x", "y", "α'", "2"}
	var closed []term.Node
	var grow func(size int, visible []term.Node) term.Node
	grow = func(size int, visible []term.Node) term.Node {
		switch choice := rng.IntN(8); {
		case size <= 1 && choice < 5 && len(visible) > 0:
			return visible[rng.IntN(len(visible))]
		case size <= 1 && choice < 7 && len(closed) > 0:
			return closed[rng.IntN(len(closed))]
		case size <= 1:
			return b.Free(names[rng.IntN(3)])
		case choice == 0:
			n := grow(size-1, nil)
			closed = append(closed, n)
			return n
		case choice < 4:
			x := b.Bind(names[rng.IntN(4)])
			return b.Lam(x, grow(size-1, append(visible, b.Var(x))))
		}
		fun := grow(size/2, visible)
		return b.App(fun, grow(size/2, append(visible, fun)))
	}
	return b.Term(grow(1+rng.IntN(60), nil))
}

func TestFromTermDenotesTheTerm(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 2000 {
		want := randomTerm(rng)
		p, err := FromTerm(want)
		require.NoError(t, err, want)
		require.True(t, term.Equal(want, p.Term()), "%v became %v", want, p.Term())
	}
}

func doubled(b *term.Builder, n term.Node, times int) term.Node {
	for range times {
		n = b.App(n, n)
	}
	return n
}

func TestFromTermKeepsClosedSharing(t *testing.T) {
	var b term.Builder
	p, err := FromTerm(b.Term(doubled(&b, b.Free("y"), 1000)))
	require.NoError(t, err)
	assert.Len(t, p.Code, 1002)
}

func TestFromTermRefusesToUnfoldTooMuch(t *testing.T) {
	var b term.Builder
	x := b.Bind("x")
	_, err := FromTerm(b.Term(b.Lam(x, doubled(&b, b.Var(x), 1000))))
	assert.ErrorContains(t, err, "the limit is 67108864 instructions")
	assert.Regexp(t, `unfolds to at least 2\^100[01] nodes`, err) // the size is rounded down

	y := b.Bind("y")
	_, err = FromTerm(b.Term(b.Lam(y, doubled(&b, b.Var(y), 30))))
	assert.ErrorContains(t, err, "unfolds to 2147483648 nodes")
}

func TestLetsKeepOpenSharing(t *testing.T) {
	var b term.Builder
	x := b.Bind("x")
	p, err := FromTerm(b.Term(b.Lam(x, doubled(&b, b.Var(x), 1000))).WithLets("s"))
	require.NoError(t, err)
	assert.Less(t, len(p.Code), 6000)

	y, z := b.Bind("y"), b.Bind("y")
	inner := b.Lam(z, doubled(&b, b.App(b.Var(z), b.Var(y)), 2))
	whole := b.Term(b.Lam(y, b.App(inner, inner)))
	assert.Equal(t, `\y. (\s. s s) (\y1. (\s. (\s. s s) (s s)) (y1 y))`, whole.WithLets("s").String())
	assert.True(t, term.Equal(b.Term(inner).Body().Fun().Fun(), b.Term(inner).Body().Fun().Fun().WithLets("s")))
}

func TestFromTermRefusesAVariableOutsideItsLam(t *testing.T) {
	var b term.Builder
	x := b.Bind("x")
	identity := b.Lam(x, b.Var(x))
	for _, n := range []term.Node{b.App(identity, b.Var(x)), b.App(b.Var(x), identity), b.Lam(x, b.App(identity, b.Var(x)))} {
		_, err := FromTerm(b.Term(n))
		assert.ErrorContains(t, err, "ill-formed")
	}
}

func TestFromTermNames(t *testing.T) {
	var b term.Builder
	x, odd := b.Bind("v"), b.Bind("no name")
	whole := b.Term(b.Lam(x, b.Lam(odd, b.App(b.Var(odd), b.Var(x)))))
	p, err := FromTerm(whole.Body())
	require.NoError(t, err)
	assert.Equal(t, `\x. x v`, p.Term().String())

	_, err = FromTerm(b.Term(b.Free("no name")))
	assert.ErrorContains(t, err, "not a valid name")
	_, err = FromTerm(term.Term{})
	assert.Error(t, err)
}
