package facts

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lkvm/asm"
	"lkvm/compiler"
)

func compile(t *testing.T, source string) *asm.Program {
	p, err := compiler.Compile("test", []byte(source), compiler.Options{})
	require.NoError(t, err)
	return p
}

func TestALetIsNoAbbreviation(t *testing.T) {
	for source, want := range map[string]bool{
		`let K = \x y. x in K`:   false,
		`K = \x y. x; f K`:       true,
		`K = \x y. x; (\K. K) K`: true,
		`K = \x y. x; f (\x. x)`: false,
	} {
		_, got := Abbreviation(compile(t, source), 0)
		assert.Equal(t, want, got, source)
	}
}

func TestRecursionAt(t *testing.T) {
	const d = `(\x. f (x x))`
	for source, want := range map[string]struct{ ok, currys bool }{
		`(\f. (\x. x x) ` + d + `) (\r n. r)`: {true, false},
		`(\f. ` + d + d + `) (\r n. r)`:       {true, true},
		`(\f. ` + d + d + `) (\r. r)`:         {},
		`(\f. (\x. x) ` + d + `) (\r n. r)`:   {},
		`(\f. ` + d + `(\x. x x)) (\r n. r)`:  {},
	} {
		r, ok := RecursionAt(compile(t, source).Code, 0, func(uint32) bool { return false })
		assert.Equal(t, want.ok, ok, source)
		assert.Equal(t, want.currys, r.IsCurrys, source)
	}
}
