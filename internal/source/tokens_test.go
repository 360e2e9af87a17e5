package source

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestTokens(t *testing.T) {
	assert.Equal(t, []string{"let", " ", "a", "=", `"in \" --"`, "λ", "x", "->", " ", "is-nil?", " "},
		slices.Collect(Tokens(`let a="in \" --"λx->/* in */ is-nil? {- in`)))
	assert.Equal(t, []string{`"a`, `\`, "q", `"`}, slices.Collect(Tokens(`"a\q"`)))
}
