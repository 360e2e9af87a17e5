package compiler

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"lkvm/term"
)

func TestNamesInLaTeXAreReadBack(t *testing.T) {
	want := compileAs(t, Lam, `\y. y x₁ x_1 x₁'₂ é ñandú x̄ ά ℕ N ß Α A 数 ∧ ≠`)
	var text strings.Builder
	require.NoError(t, want.Print(t.Context(), &text, term.LaTeX, 0))
	require.Equal(t, want.String(), compileAs(t, Lam, text.String()).String(), text.String())
}
