package shrink_test

import (
	"context"
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lkvm/asm"
	"lkvm/compiler"
	"lkvm/compiler/shrink"
	"lkvm/vm"
)

func ExampleProgram() {
	p, _ := compiler.Compile("k.lam", []byte(`let id = \x. x; unused = id id in \x y. id x`), compiler.Options{})
	r, _ := shrink.Program(context.Background(), p, 0)
	fmt.Println(r.Program.Term(), r.Before, r.After)
	// Output: \x. \y. x 32 7
}

func compile(t *testing.T, source string) *asm.Program {
	p, err := compiler.Compile("test.lam", []byte(source), compiler.Options{})
	require.NoError(t, err)
	return p
}

func shrunk(t *testing.T, p *asm.Program) shrink.Result {
	r, err := shrink.Program(t.Context(), p, 0)
	require.NoError(t, err)
	require.NoError(t, asm.Verify(r.Program))
	return r
}

func TestRules(t *testing.T) {
	for _, c := range []struct{ rule, source, asShort string }{
		{"unused", `(\x y. y) ((\x. x x) (\x. x x))`, `\y. y`},
		{"eta", `\f x y. f x y`, `\f. f`},
		{"a step that grows", `(\t. \a b. t a (t b a)) (\x y. x)`, `\a b. a`},
		{"unfold", `\a. let k = \x y z u. x in a k k k (k a a a a)`, `\a. let k = \x y z u. x in a k k k a`},
		{"name", `\a. a (\x y z. x z (y z)) (\x y z. x z (y z))`, `\a. (\s. a s s) (\x y z. x z (y z))`},
		{"name a far variable", `\a b c d e f. a a a a a (b c d e f)`, `\a b c d e f. (\s. s s s s s) a (b c d e f)`},
		{"name with a parameter", `\a b. a (\x y z. x z (y z) a) (\x y z. x z (y z) b)`, `\a b. (\s. a (s a) (s b)) (\h x y z. x z (y z) h)`},
		{
			"move", `let k = \x y z u. x; s = \x y z. x z (y z) in \a. a k k k k k k s s`,
			`(\s k a. a k k k k k k s s) (\x y z. x z (y z)) (\x y z u. x)`,
		},
	} {
		p := compile(t, c.source)
		r := shrunk(t, p)
		bits, err := compile(t, c.asShort).Term().Bits(t.Context(), 0)
		require.NoError(t, err)
		require.Less(t, bits.Uint64(), r.Before, c.rule)
		assert.LessOrEqual(t, r.After, bits.Uint64(), "%s: %v", c.rule, r.Program.Term())
		equal, _, err := vm.Equal(t.Context(), p, r.Program, true, vm.Options{})
		require.NoError(t, err)
		assert.True(t, equal, c.rule)
	}
}

func TestAProgramThatIsNoShorterStaysAsItIs(t *testing.T) {
	p := compile(t, `(\x. x x) (\x. x x x)`)
	assert.Equal(t, shrink.Result{Program: p, Before: 22, After: 22}, shrunk(t, p))
}

func TestTheSearchIsRepeatableAndKeepsTheInput(t *testing.T) {
	p := compile(t, `import "prelude"; \l. map (mul 3) (filter iszero l)`)
	p.Input = []byte("data")
	first := shrunk(t, p)
	assert.Equal(t, first, shrunk(t, p))
	assert.Equal(t, p.Input, first.Program.Input)
}

func TestDefinitionsAreNotUnfolded(t *testing.T) {
	source := "d0 = \\x. x\n"
	for i := range 32 {
		source += fmt.Sprintf("d%d = \\p. p d%d d%[2]d d%[2]d d%[2]d\n", i+1, i)
	}
	p := compile(t, source+"d32")
	r := shrunk(t, p)
	assert.EqualValues(t, uint64(math.MaxUint64), r.Before)
	assert.Less(t, r.After, uint64(2000))
	equal, _, err := vm.Equal(t.Context(), p, r.Program, true, vm.Options{})
	require.NoError(t, err)
	assert.True(t, equal)
}

// One substitution at a time would take quadratic time on each of these, and the test would not end.
func TestLongChainsOfBindings(t *testing.T) {
	const n = 140_000 // too many to be searched
	for _, c := range []struct{ name, opening, body, closing, want string }{
		{"unused", `(\x. `, "a", ") (x x)", `\a. \x. a`},
		{"variables", `(\x. `, "a x x", ") x", `\a. \x. a x x`},
		{"used once", `(\x. `, "x", ") (a x)", `\a. \x. ` + strings.Repeat("a (", n-1) + "a x" + strings.Repeat(")", n-1)},
	} {
		r := shrunk(t, compile(t, `\a x. `+strings.Repeat(c.opening, n)+c.body+strings.Repeat(c.closing, n)))
		assert.True(t, c.want == r.Program.Term().String(), c.name)
	}
}

func TestLimits(t *testing.T) {
	p := compile(t, `(\x. x) 1000`)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, err := shrink.Program(ctx, p, 0)
	assert.ErrorIs(t, err, context.Canceled)
	for _, bytes := range []int64{10_000, 300_000} { // too little for the program, and for the search
		_, err = shrink.Program(t.Context(), p, bytes)
		assert.ErrorIs(t, err, compiler.ErrMemory)
	}
	_, err = shrink.Program(t.Context(), &asm.Program{}, 0)
	assert.Error(t, err)
}
