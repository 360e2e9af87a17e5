package vm_test

import (
	"fmt"
	"math/big"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"lkvm/asm"
	"lkvm/internal/raw"
	"lkvm/internal/termtest"
	"lkvm/term"
	"lkvm/vm"
)

// requireReadouts checks each readout of p against its normal form as a term.
func requireReadouts(t *testing.T, runner *vm.Runner, source string, p *asm.Program, o vm.Options) {
	o.Target, o.Limits.MaxSteps = vm.NF, new(uint64(2000))
	read := func(how vm.Readout) vm.Result {
		o.Readout = how
		r, err := runner.Run(t.Context(), p, o)
		require.NoError(t, err)
		return r
	}
	want := read(vm.AsTerm)
	if want.Status != vm.Done {
		return
	}
	size, numeral := read(vm.AsSize), read(vm.AsNumeral)
	require.Equal(t, want.Transitions, size.Transitions, source)
	require.Equal(t, want.Term.Size().String(), size.Size.String(), source)
	require.Equal(t, size.Size.String(), numeral.Size.String(), source)
	if n, ok := want.Term.Numeral(); ok {
		require.Equal(t, fmt.Sprint(n), numeral.Numeral.String(), source)
	} else if size.Size.Cmp(big.NewInt(2)) != 0 {
		require.Nil(t, numeral.Numeral, source)
		if !numeral.Term.IsZero() || o.Strategy == vm.ByName && size.Size.Cmp(big.NewInt(60)) <= 0 {
			require.True(t, term.Equal(want.Term, numeral.Term), source)
		}
	}
	bits := read(vm.AsBits)
	if wantBits, err := want.Term.Bits(t.Context(), 0); err != nil {
		require.True(t, bits.Bits == nil && bits.Free != "", source)
	} else if bits.Bits != nil || o.Strategy == vm.ByName {
		require.Equal(t, wantBits.String(), bits.Bits.String(), source)
	}
	if size.Size.BitLen() < 20 {
		var text strings.Builder
		_ = want.Term.WriteBLC(&text, false, nil) // it writes nothing of an open term
		require.Equal(t, strings.TrimSpace(text.String()), read(vm.AsBLC).BLC, source)
	}
}

func TestReadoutsAreThoseOfTheTerm(t *testing.T) {
	var runner vm.Runner
	defer runner.Close()
	sources := []string{
		`0`, `1`, `3 2`, `\f x. f`, `\f x. x f`, `\f x. f f x`, `\f x. f (f f)`, `\f x. f (\y. x)`, `\f x y. y`, `\f. f f`, `\f. a`, `a`,
		`\y. (\s. \z. s (\w. s (\v. s))) (y (\u. y u))`, // one subterm at several depths
		`(\a. f a a) (g (let r = \x. (\t e. t) x r in r) b)`, `(\a. f a a) ((\r. g r) (let r = \x. (\t e. t) x r in r))`,
	}
	onEach(t, func(t *testing.T, o vm.Options) {
		for _, source := range sources {
			requireReadouts(t, &runner, source, compile(t, source), o)
		}
		for seed := range 2 * *seeds {
			p, err := asm.FromTerm(termtest.Random(seed, 25, seed%4 == 0))
			require.NoError(t, err)
			requireReadouts(t, &runner, p.Term().String(), p, o)
		}
	}, vm.ByName, vm.ByNeed)
	onEach(t, func(t *testing.T, o vm.Options) {
		for _, source := range []string{
			member(t, "explode-open", 90), doubling(`\x. x`, `\z. z D (z D) D`, 70), doubling(`\x. x`, `\z. z D D`, 12),
			`(\a b. f a b a (g b)) (25 (\t. t t) x) (30 (\t. h t t) y)`,
		} {
			requireReadouts(t, &runner, source, compile(t, source), o)
		}
	}, vm.ByNeed)
}

func TestTheIdentityIsTheNumeralOne(t *testing.T) {
	require.EqualValues(t, 1, run(t, `\f. f`, vm.Options{Target: vm.NF, Readout: vm.AsNumeral}).Numeral.Int64())
}

func TestReadoutsNameTheFirstFreeVariable(t *testing.T) {
	for _, how := range []vm.Readout{vm.AsNumeral, vm.AsBLC, vm.AsBits} {
		require.Equal(t, "a", run(t, `\f x. 100 f (a b)`, vm.Options{Target: vm.NF, Readout: how}).Free)
	}
}

func TestReadoutsBuildNoTree(t *testing.T) {
	const doublings = 18 - 6*raw.CheckedBit
	o := vm.Options{Engine: vm.Auto, Strategy: vm.ByNeed, Target: vm.NF, Limits: vm.Limits{MaxMemory: 1 << doublings}}
	o.Limits.MaxMemory = max(o.Limits.MaxMemory, 16<<10)
	source := fmt.Sprint(doublings, " 2")
	require.Equal(t, vm.MaxMemory, run(t, source, o).Status)
	o.Readout = vm.AsNumeral
	require.Equal(t, power(doublings), run(t, source, o).Numeral)
	o.Readout = vm.AsBits
	require.EqualValues(t, 5<<doublings+6, run(t, source, o).Bits.Int64())
}

func TestBitsOfSharedSubterms(t *testing.T) {
	for source, isKnown := range map[string]bool{
		doubling(`\x. x`, `\z. z D (\w. D)`, 90): true,  // closed, at several depths
		`\y. 90 (\t. y t t) y`:                   true,  // open, at one depth
		`\y. 90 (\t. y t (\z. t)) y`:             false, // open, at several
	} {
		o := vm.Options{Strategy: vm.ByNeed, Target: vm.NF}
		want, err := run(t, source, o).Term.Bits(t.Context(), 0)
		require.NoError(t, err)
		if o.Readout = vm.AsBits; !isKnown {
			want = nil
		}
		require.Equal(t, want.String(), run(t, source, o).Bits.String(), source)
	}
}

// The sizes of the subterms have 50,000 bits on average, and would take 600 MB together.
func TestAHugeSizeTakesLittleMemory(t *testing.T) {
	if raw.CheckedBit == 1 {
		t.Skip("the checked build collects too often")
	}
	o := vm.Options{Strategy: vm.ByNeed, Target: vm.NF, Readout: vm.AsSize, Limits: vm.Limits{MaxMemory: 32 << 20}}
	r := run(t, `5 10 (\x. f x x) a`, o)
	require.Equal(t, vm.Done, r.Status)
	require.Equal(t, 100_002, r.Size.BitLen())
}

func TestHugeBLCMeetsTheMemoryLimit(t *testing.T) {
	o := vm.Options{Strategy: vm.ByNeed, Target: vm.NF, Readout: vm.AsBLC, Limits: vm.Limits{MaxMemory: 1 << 20}}
	for _, o.Strategy = range []vm.Strategy{vm.ByName, vm.ByNeed} {
		r := run(t, doubling(`\x. x`, `\z. z D D`, 100), o)
		require.Equal(t, vm.MaxMemory, r.Status)
		require.Greater(t, r.Bits.BitLen(), 17, "the text is the cause")
	}
	require.Nil(t, run(t, `(\x. x x x) (\x. x x x)`, o).Bits, "the run is the cause")
}

func TestASizeIsRoughOnlyIfAsked(t *testing.T) {
	source := doubling(`a`, `f D D`, 100)
	for _, strategy := range []vm.Strategy{vm.ByName, vm.ByNeed} {
		for _, how := range []vm.Readout{vm.AsSize, vm.AsNumeral} {
			o := vm.Options{Strategy: strategy, Target: vm.NF, Readout: how}
			exact := run(t, source, o).Size
			require.Equal(t, compile(t, source).Term().Size(), exact)
			o.RoughSize = true
			short := new(big.Int).Sub(exact, run(t, source, o).Size)
			require.True(t, short.Sign() > 0 && short.BitLen() < exact.BitLen()-30, short)
		}
	}
}
