package vm_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lkvm/internal/raw"
	"lkvm/internal/termtest"
	"lkvm/term"
	"lkvm/vm"
)

func TestWhereTwoTermsDiffer(t *testing.T) {
	onEach(t, func(t *testing.T, o vm.Options) {
		for _, c := range []struct{ a, b, want string }{
			{`a`, `\x. x`, `at the top: a | \x. x`},
			{`f a (` + omega + `)`, `f ((\x. x) b) c`, `in the function, then in the argument: a | b`},
			{`2 3`, `8`, `under \x x1, then in the argument (8 times): x x1 | x1`},
			{`\x y. f (g x) x`, `\y x. f (g y) x`, `under \x y, then in the argument: x | y`},
			{`\x. \x. x`, `\a b. a`, `under \x x1: x1 | x`},
		} {
			o.Locate = false
			_, plain, err := vm.Equal(t.Context(), compile(t, c.a), compile(t, c.b), false, o)
			require.NoError(t, err)
			assert.Nil(t, plain.Difference)

			o.Locate = true
			_, fresh, err := vm.Equal(t.Context(), compile(t, c.a), compile(t, c.b), false, o)
			require.NoError(t, err)
			assert.Equal(t, plain.Transitions.Beta, fresh.Transitions.Beta)
			_, kept, err := libraryOf(t, `first = `+c.a).Equal(t.Context(), parse(t, "first"), parse(t, c.b), false, o)
			require.NoError(t, err)
			for _, d := range []*vm.Difference{fresh.Difference, kept.Difference} {
				assert.Equal(t, c.want, fmt.Sprintf("%s: %v | %v", d.Where(), d.Left, d.Right))
			}
		}
		_, r, err := vm.Equal(t.Context(), compile(t, `f`), compile(t, `\y. f b`), true, o)
		require.NoError(t, err)
		assert.Equal(t, `under \y, then in the argument: y`, fmt.Sprint(r.Difference.Where(), ": ", r.Difference.Left))
	}, vm.ByNeed)
}

func TestALongPathIsCut(t *testing.T) {
	var d vm.Difference
	for range 1000 {
		d.Path = append(d.Path, vm.InFunction, vm.InArgument)
	}
	half := strings.Repeat("in the function, then in the argument, then ", 2)
	assert.Equal(t, half+"1992 more turns, then "+strings.TrimSuffix(half, ", then "), d.Where())
}

// firstDifference returns the path to the first place at which two normal forms differ.
func firstDifference(a, b term.Term, binders map[term.Binder]term.Binder) (path []vm.Branch, differs bool) {
	under := func(branch vm.Branch, a, b term.Term) bool {
		if path, differs = firstDifference(a, b, binders); differs {
			path = append([]vm.Branch{branch}, path...)
		}
		return differs
	}
	switch {
	case a.Kind() != b.Kind():
		return nil, true
	case a.Kind() == term.Lam:
		binders[a.Binder()] = b.Binder()
		under(vm.InBody, a.Body(), b.Body())
	case a.Kind() == term.App:
		_ = under(vm.InFunction, a.Fun(), b.Fun()) || under(vm.InArgument, a.Arg(), b.Arg())
	default:
		differs = a.Kind() == term.Var && binders[a.Binder()] != b.Binder() || a.Kind() == term.Free && a.Name() != b.Name()
	}
	return path, differs
}

// Traces make most of the moves in long programs, and must note them as the driver does.
func TestThePathInLongPrograms(t *testing.T) {
	for seed := range uint64(2) {
		long := termtest.Long{Seed: seed, Purpose: termtest.NormalForm, Rounds: 128 >> (3 * raw.CheckedBit)}
		a := long.Source()
		long.Variation = termtest.Unequal
		b, normal := long.Source(), vm.Options{Strategy: vm.ByNeed, Target: vm.NF}
		want, differs := firstDifference(run(t, a, normal).Term, run(t, b, normal).Term, map[term.Binder]term.Binder{})
		require.True(t, differs)
		onEach(t, func(t *testing.T, o vm.Options) {
			o.Locate = true
			_, r, err := vm.Equal(t.Context(), compile(t, a), compile(t, b), false, o)
			require.NoError(t, err)
			require.Equal(t, want, r.Difference.Path)
		}, vm.ByNeed)
	}
}
