package vm_test

import (
	"context"
	"fmt"
	"runtime"
	"strings"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lkvm/internal/raw"
	"lkvm/internal/termtest"
	"lkvm/term"
	"lkvm/vm"
)

func parse(t testing.TB, source string) term.Term { return compile(t, source).Term() }

// libraryOf returns a library with definitions of the form "name = term".
func libraryOf(t *testing.T, definitions ...string) *vm.Library {
	var l vm.Library
	t.Cleanup(l.Close)
	for _, d := range definitions {
		name, source, _ := strings.Cut(d, " = ")
		require.NoError(t, l.Define(name, parse(t, source)))
	}
	return &l
}

func ask(t *testing.T, l *vm.Library, source string, o vm.Options) vm.Result {
	t.Helper()
	r, err := l.Run(t.Context(), parse(t, source), o)
	require.NoError(t, err)
	return r
}

func TestADefinitionSeesOnlyThoseBeforeIt(t *testing.T) {
	onEach(t, func(t *testing.T, o vm.Options) {
		l := libraryOf(t, `early = \x. late x`, `late = \x. late x x`, `alias = late`)
		o.Target = vm.NF
		requireTerm(t, `f (late a) (late a a)`, ask(t, l, `f (early a) (alias a)`, o).Term)
	}, vm.ByName, vm.ByNeed)
}

func TestLibraryTakesAnyName(t *testing.T) {
	var b term.Builder
	l := libraryOf(t, `Nat.succ = \n f x. f (n f x)`, `0 = \f x. x`)
	x := b.Bind("not a name")
	r, err := l.Run(t.Context(), b.Term(b.Lam(x, b.App(b.App(b.App(b.Free("Nat.succ"), b.Free("0")), b.Free("?m1")), b.Var(x)))), vm.Options{Target: vm.NF})
	require.NoError(t, err)
	assert.Equal(t, []string{"not a name", "?m1"}, []string{r.Term.Name(), r.Term.Body().Fun().Name()})
}

func TestLibraryRefusesMisuse(t *testing.T) {
	l := libraryOf(t, `id = \x. x`)
	id := parse(t, "id")
	assert.ErrorContains(t, l.Define("id", id), "defined already")
	assert.ErrorContains(t, l.Define("", id), "needs a name")
	assert.ErrorContains(t, l.Define("none", term.Term{}), "no term")
	_, _, err := l.Equal(t.Context(), id, term.Term{}, false, vm.Options{})
	assert.ErrorContains(t, err, "no term")
	_, err = l.Run(t.Context(), id, vm.Options{Profile: true})
	assert.ErrorContains(t, err, "cannot profile")

	var inner error
	ask(t, l, "id a", vm.Options{Progress: func(uint64) { inner = l.Define("inner", id); l.Close() }})
	assert.ErrorContains(t, inner, "in the middle of a call")
	assert.Panics(t, func() { ask(t, l, "id a", vm.Options{Progress: func(uint64) { panic("the client's") }}) })
	requireTerm(t, "a", ask(t, l, "id a", vm.Options{}).Term)

	l.Close()
	requireTerm(t, "id a", ask(t, l, "id a", vm.Options{}).Term)
}

func TestADefinitionIsEvaluatedOnce(t *testing.T) {
	const work = `3 (3 2) (\x. x) (\t p. p t b) (2 (3 3) (\x. x) a)`
	onEach(t, func(t *testing.T, o vm.Options) {
		o.Target = vm.NF
		whole := ask(t, libraryOf(t, `d = `+work), `d`, o).Transitions.Beta
		for _, limit := range []uint64{whole, 7, 100} {
			l, total := libraryOf(t, `d = `+work), uint64(0)
			o.Limits.MaxSteps = &limit
			for done := false; !done; {
				r := ask(t, l, `d`, o)
				total, done = total+r.Transitions.Beta, r.Status == vm.Done
			}
			assert.Equal(t, whole, total, "in calls of %d steps", limit)
			again := ask(t, l, `d`, o)
			assert.Zero(t, again.Transitions.Beta)
			requireTerm(t, `\p. p a b`, again.Term)
		}
	}, vm.ByNeed)
}

func TestRunningOutOfMemoryLeavesOtherValues(t *testing.T) {
	const grows = `(\x. x x x) (\x. x x x)`
	onEach(t, func(t *testing.T, o vm.Options) {
		l := libraryOf(t, `slow = 3 3 (\x. x) a`, `grows = `+grows, `inside = \p. p`, `pair = (\x p. p x) (`+grows+`)`)
		o.Limits.MaxMemory = 1 << (21 - 5*raw.CheckedBit)
		ask(t, l, `slow`, o)
		for _, query := range []string{`grows`, `grows`, `inside (` + grows + `)`} {
			require.Equal(t, vm.MaxMemory, ask(t, l, query, o).Status)
			require.Zero(t, ask(t, l, `slow`, o).Transitions.Beta)
		}
		for range 2 {
			require.Equal(t, vm.MaxMemory, ask(t, l, `pair inside`, o).Status)
			requireTerm(t, `a`, ask(t, l, `slow`, o).Term)
		}
	}, vm.ByNeed)
}

func TestTwoUsesOfADefinitionAreEqualAtOnce(t *testing.T) {
	onEach(t, func(t *testing.T, o vm.Options) {
		l := libraryOf(t, `endless = `+omega, `alias = endless`)
		o.Limits.MaxSteps = new(uint64(1))
		for _, pair := range [][2]string{{`endless`, `alias`}, {`\x. x endless`, `\x. (\y. y) x alias`}, {`endless a`, `endless a`}} {
			same, r, err := l.Equal(t.Context(), parse(t, pair[0]), parse(t, pair[1]), false, o)
			require.NoError(t, err)
			assert.True(t, same && r.Status == vm.Done, pair)
		}
	}, vm.ByNeed)
}

func TestAResultCanBeGivenBackWithItsSharing(t *testing.T) {
	onEach(t, func(t *testing.T, o vm.Options) {
		l := libraryOf(t, `x = wrong`)
		o.Target = vm.NF
		first := ask(t, l, `\x. 40 (\t. x t t) x`, o).Term
		require.Less(t, first.Nodes(), 200)
		for _, given := range []term.Term{first, first.Body(), first.Body().Arg()} {
			for _, o.Target = range []vm.Target{vm.WHNF, vm.NF} {
				r, err := l.Run(t.Context(), given, o)
				require.NoError(t, err)
				assert.Zero(t, r.Transitions.Beta)
				assert.True(t, term.Equal(given, r.Term))
				assert.Less(t, r.Term.Nodes(), 400)
			}
		}
		same, _, err := l.Equal(t.Context(), first.Body().Fun().Fun(), parse(t, "x"), false, o)
		require.NoError(t, err)
		assert.False(t, same, "a bound variable is not the definition of its name")
	}, vm.ByNeed)
}

func TestACallCompilesOnlyWhatItTouches(t *testing.T) {
	l, o := libraryOf(t, `K = \x y. x`, `lemma0 = \x. x`), vm.Options{Strategy: vm.ByNeed}
	for i := range 200 {
		require.NoError(t, l.Define(fmt.Sprint("lemma", i+1), parse(t, fmt.Sprint("K lemma", i, " a"))))
	}
	requireTerm(t, `a`, ask(t, l, `K a lemma200`, o).Term)
	blocks := l.Blocks()
	assert.Less(t, blocks, 20)
	requireTerm(t, `b`, ask(t, l, `K b lemma100`, o).Term)
	assert.Equal(t, blocks, l.Blocks())
}

func TestQueriesLeaveMemoryLevel(t *testing.T) {
	l := libraryOf(t, `mul = \m n f. m (n f)`, `six = mul 2 3`, `big = mul six (mul six six)`)
	var queries []term.Term
	for _, source := range []string{`mul six 2`, `\y. mul (\f. f) y six`, `c (six a) six`, `let f = \n. n f a in f (\x y. y)`, `big big (\x. x)`} {
		queries = append(queries, parse(t, source))
	}
	used := func(calls int) int64 {
		for i := range calls {
			o, query := vm.Options{Strategy: vm.ByNeed, Target: vm.NF, Engine: vm.Auto}, queries[i%3]
			if i%64 < 2 { // one that is compiled, and one that is stopped
				query, o.Limits.MaxSteps = queries[3+i%64], new(uint64(100))
			}
			_, err := l.Run(context.Background(), query, o)
			require.NoError(t, err)
		}
		kept := l.Collect(true)
		var stats runtime.MemStats
		runtime.GC()
		runtime.ReadMemStats(&stats)
		return kept + int64(stats.HeapAlloc) + raw.Mapped()
	}
	// Compiled code is dropped in batches of a few megabytes, so only the long test sees that stay level.
	calls, allowed := termtest.Effort(20_000, 1_000_000)>>(8*raw.CheckedBit), termtest.Effort(1<<20, 10<<20)
	before := used(calls / 4)
	assert.Less(t, used(calls)-before, int64(allowed))
}

func TestConcurrentLibrariesShareNothing(t *testing.T) {
	mul, eight, query := parse(t, `\m n f. m (n f)`), parse(t, `8`), parse(t, `mul eight (mul eight eight)`)
	before := raw.Mapped()
	var wg sync.WaitGroup
	for i := range 8 {
		wg.Go(func() {
			var l vm.Library
			defer l.Close()
			assert.NoError(t, l.Define("mul", mul))
			assert.NoError(t, l.Define("eight", eight))
			for turn := range 8 {
				o := variants()[(i+turn)%len(variants())].Options
				o.Strategy, o.Target = vm.Strategy(i%2), vm.NF
				r, err := l.Run(t.Context(), query, o)
				if assert.NoError(t, err) {
					got, _ := r.Term.Numeral()
					assert.EqualValues(t, 512, got)
				}
			}
		})
	}
	wg.Wait()
	assert.Equal(t, before, raw.Mapped())
}
