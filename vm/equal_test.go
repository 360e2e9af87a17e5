package vm_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"lkvm/vm"
)

func TestEqual(t *testing.T) {
	explode := member(t, "explode", 100)
	cases := []struct {
		a, b      string
		beta, eta bool
	}{
		{`(\m n f. m (n f)) 2 3`, `6`, true, true},
		{`2 3`, `8`, false, false},
		{`\x y. x`, `\x y. y`, false, false},
		{`a`, `b`, false, false},
		{`\a. a`, `\b. a`, false, false},
		{`f a`, `f a a`, false, false},
		{`\x y. f x y`, `f`, false, true},
		{`g (\x. x)`, `g 1`, false, true},
		{`\x. f x x`, `f x`, false, false},
		{`\v. g (\x. v x) (v a) (\x. v x) (v a)`, `\v. g v (v a) v ((\i. i) v a)`, false, true},
		{omega, omega, true, true},
		{`f a (` + omega + `)`, `f b (` + omega + `)`, false, false},
		{`(\s. f s s) (\x. g x)`, `f g (\x. h x)`, false, false},
		{explode, `(\i. i) (` + explode + `)`, true, true},
		{`100 (\a. a a) f`, `10 (10 (\a. a a)) f`, true, true},
		{`100 (\a z. z a a) f`, `100 (\a z. z a a) g`, false, false},
		{doubling(`\x. x`, `\z. z D D`, 100), doubling(`(\y. y) (\x. x)`, `\z. z D D`, 100), true, true},
		{doubling(`\x. f x`, `g D D`, 100), doubling(`f`, `g D D`, 100), false, true},
	}
	onEach(t, func(t *testing.T, o vm.Options) {
		o.Limits.MaxSteps = new(uint64(10_000))
		for _, c := range cases {
			for eta, want := range map[bool]bool{false: c.beta, true: c.eta} {
				for _, pair := range [][2]string{{c.a, c.b}, {c.b, c.a}} {
					got, r, err := vm.Equal(t.Context(), compile(t, pair[0]), compile(t, pair[1]), eta, o)
					require.NoError(t, err)
					require.Equal(t, vm.Done, r.Status, pair)
					require.Equal(t, want, got, "%s, with eta %v", pair, eta)
				}
			}
		}
		same, r, err := vm.Equal(t.Context(), compile(t, omega), compile(t, "a"), false, o)
		require.NoError(t, err)
		require.Equal(t, vm.MaxSteps, r.Status)
		require.False(t, same)
	}, vm.ByName)
}

func TestEqualKeepsNothingThatIsNotShared(t *testing.T) {
	onEach(t, func(t *testing.T, o vm.Options) {
		o.Limits = vm.Limits{MaxSteps: new(uint64(10 * large)), MaxMemory: 256 << 10}
		if o.Machine == vm.KAM {
			t.Skip("the KAM's environments keep the start of each term")
		}
		const y = `(\f. (\x. f (x x)) (\x. f (x x)))`
		for _, g := range []string{"g", `(\r. g a r)`, `(\r. g (\x. x) r)`} {
			_, r, err := vm.Equal(t.Context(), compile(t, y+g), compile(t, g+" ("+y+g+")"), false, o)
			require.NoError(t, err)
			require.Equal(t, vm.MaxSteps, r.Status, g)
		}
	}, vm.ByNeed)
}

// A shared stuck term is tagged once it is proved equal. It must still be
// known when it is then applied.
func TestEqualKnowsATaggedTermThatIsApplied(t *testing.T) {
	const body = `(\s. 300 (\rest. g s (s b) rest) c) (20 f a)`
	onEach(t, func(t *testing.T, o vm.Options) {
		for _, other := range []string{`(\i. i) (` + body + `)`, `300 (\rest. g (20 f a) (20 f a b) rest) c`} {
			same, _, err := vm.Equal(t.Context(), compile(t, body), compile(t, other), false, o)
			require.NoError(t, err)
			require.True(t, same, other)
		}
	}, vm.ByNeed)
}
