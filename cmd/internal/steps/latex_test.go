package steps

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"unicode"

	"github.com/stretchr/testify/require"

	"lkvm/cmd/internal/rows"
)

func TestLaTeXCompiles(t *testing.T) {
	t.Parallel()
	const awkward = `import "prelude"; été_漢 = \x₁ α. x₁ α; (\y. été_漢 y (\a_b' α. mul α y)) α (succ 40) (Y a)`
	var text strings.Builder
	outcome, err := Board{Out: &text, Format: rows.LaTeX}.Write(t.Context(), compile(t, awkward), Options{Strategy: "value", Rows: 20})
	require.NoError(t, err)
	require.Equal(t, rows.Exhausted, outcome.Status)
	require.Contains(t, text.String(), "to avoid capture")
	require.False(t, strings.ContainsFunc(text.String(), func(r rune) bool { return r > unicode.MaxASCII }))

	if _, err := exec.LookPath("pdflatex"); err != nil {
		t.Skip("there is no pdflatex")
	}
	pdflatex := exec.Command("pdflatex", "-halt-on-error", "-interaction=nonstopmode", "-draftmode", "steps.tex")
	pdflatex.Dir = t.TempDir()
	require.NoError(t, os.WriteFile(filepath.Join(pdflatex.Dir, "steps.tex"), []byte(text.String()), 0o600))
	log, err := pdflatex.CombinedOutput()
	require.NoError(t, err, "%s", log)
	require.NotContains(t, string(log), "Overfull")
}
