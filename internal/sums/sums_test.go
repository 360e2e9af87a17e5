package sums

import (
	"context"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestRandomSums(t *testing.T) {
	for seed, c := range []struct{ length, reach int }{{0, 1}, {1, 1}, {30, 3}, {3000, 3}, {3000, 100}} {
		random := rand.New(rand.NewPCG(uint64(seed), 7))
		var l List
		values := []*big.Int{new(big.Int)}
		for n := range c.length {
			left, right, word := max(n-random.IntN(c.reach), 0), max(n-random.IntN(c.reach), 0), random.Uint64()>>random.IntN(80)
			l.Add(Sum(left), Sum(right), word)
			sum := new(big.Int).SetUint64(word)
			values = append(values, sum.Add(sum, values[left]).Add(sum, values[right]))
		}
		for _, s := range []int{c.length, c.length / 2} {
			got, err := l.Value(t.Context(), Sum(s))
			require.NoError(t, err)
			require.Zero(t, values[s].Cmp(got), c)

			short := new(big.Int).Sub(got, l.Estimate(Sum(s)))
			require.True(t, short.Sign() == 0 || !got.IsUint64() && short.Sign() > 0 && short.BitLen() < got.BitLen()-30, c)
		}
	}
}

func TestManyNumbersAtOnceTakeSeveralRounds(t *testing.T) {
	const wide, doublings = 200_000, 2000
	var l List
	power := l.Add(0, 0, 1)
	for range doublings {
		power = l.Add(power, power, 0)
	}
	for range wide {
		l.Add(power, 0, 1)
	}
	var total Sum
	for i := range Sum(wide) {
		total = l.Add(total, power+1+i, 0)
	}
	got, err := l.Value(t.Context(), total)
	require.NoError(t, err)
	want := new(big.Int).Lsh(big.NewInt(wide), doublings)
	require.Zero(t, want.Add(want, big.NewInt(wide)).Cmp(got))

	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, err = l.Value(ctx, total)
	require.ErrorIs(t, err, context.Canceled)
}
