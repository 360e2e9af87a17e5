package term

import (
	"context"
	"math/big"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestBitsAreThoseOfTheEncoding(t *testing.T) {
	closed := 0
	for seed := range uint64(3000) {
		u := randomTerm(seed, 2+int(seed%25))
		u = read(`\x. \y. \x1. \s1. ` + printed(t, u, Shared))
		if seed%10 == 0 {
			u = u.Body()
		}
		walked, err := u.Bits(t.Context(), 0)
		counted, pathsErr := u.bitsByPaths(t.Context(), 0)
		require.Equal(t, err == nil, pathsErr == nil, u)
		if err == nil {
			closed++
			require.EqualValues(t, len(printed(t, u, BLC)), walked.Int64(), u)
			require.EqualValues(t, walked.Int64(), counted.Int64(), u)
		}
	}
	assert.Greater(t, closed, 2000)
}

// With t₀ = y and tₙ₊₁ = tₙ (\z. tₙ), half of the 2ⁿ variables are under each \z.
func TestBitsOfAHugeTerm(t *testing.T) {
	const n = 300
	var b Builder
	y := b.Bind("y")
	body := b.Var(y)
	for range n {
		body = b.App(body, b.Lam(b.Bind("z"), body))
	}
	u := b.Term(b.Lam(y, body))
	got, err := u.Bits(t.Context(), 0)
	require.NoError(t, err)
	want := new(big.Int).Lsh(big.NewInt(6+n/2), n)
	assert.Equal(t, want.Sub(want, big.NewInt(2)), got)

	_, err = u.Body().Bits(t.Context(), 0)
	assert.ErrorContains(t, err, "`y` is free")
	_, err = u.Bits(t.Context(), 1)
	assert.ErrorIs(t, err, ErrTooLarge)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, err = u.Bits(ctx, 0)
	assert.ErrorIs(t, err, context.Canceled)
}
