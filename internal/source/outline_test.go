package source

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestTokens(t *testing.T) {
	assert.Equal(t, []string{"let", " ", "a", "=", `"in \" --"`, "λ", "x", "->", " ", "is-nil?", " "},
		slices.Collect(tokens(`let a="in \" --"λx->/* in */ is-nil? {- in`)))
	assert.Equal(t, []string{`"a`, `\`, "q", `"`}, slices.Collect(tokens(`"a\q"`)))
}

func TestOutlineOfALine(t *testing.T) {
	assert.True(t, IsVoid("  /* a */ -- let"))
	assert.True(t, IsVoid(" ; Lisp's ("))
	assert.False(t, IsVoid("/* a */ b"))
	assert.Equal(t, 1, LetsIn(`let a = "in" -- in`))
	assert.Equal(t, -2, LetsIn("in x /* let */ in"))
	assert.Equal(t, "twi", LastName("f (twi"))
	assert.Empty(t, LastName("f (twice)"))
}
