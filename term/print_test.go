package term

import (
	"context"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"unicode"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func printed(t *testing.T, u Term, format Format) string {
	t.Helper()
	var text strings.Builder
	require.NoError(t, u.Print(t.Context(), &text, format, 0))
	return text.String()
}

func TestFormats(t *testing.T) {
	for _, c := range []struct{ shared, source, indices string }{
		{`x`, `x`, `x`},
		{`\x. \x. x`, `\x. \x. x`, `\ \ 0`},
		{`(\x. x) (\y. y) z (f z)`, `(\x. x) (\y. y) z (f z)`, `(\ 0) (\ 0) z (f z)`},
		{`x (\x. x) x`, `x (\x. x) x`, `x (\ 0) x`},
		{`let s1 = \z. z; s2 = s1 s1 in s2 s2`, `(\z. z) (\z. z) ((\z. z) (\z. z))`, `(\ 0) (\ 0) ((\ 0) (\ 0))`},
		{`\x. let s1 = x x in s1 (\y. s1)`, `\x. x x (\y. x x)`, `\ 0 0 (\ 1 1)`},
		{`let s1 = y y in s1 (\y. s1 y) (\y. s1)`, `y y (\y1. y y y1) (\y1. y y)`, `y y (\ y y 0) (\ y y)`},
		{`let s2 = s1 s1 in \s1. s2 s2`, `\s1_1. s1 s1 (s1 s1)`, `\ s1 s1 (s1 s1)`},
	} {
		u := read(c.shared)
		assert.Equal(t, c.shared, printed(t, u, Shared))
		assert.Equal(t, c.source, u.String())
		assert.Equal(t, c.indices, printed(t, u, DeBruijn))
	}
}

func TestClosedNodesAreBoundAtTheTop(t *testing.T) {
	u := read(`\x. let a = \z. z; b = x a in b b a`)
	assert.Equal(t, `let s1 = \z. z in \x. let s2 = x s1 in s2 s2 s1`, printed(t, u, Shared))
}

func TestBindersThatSourceForbidsAreRenamed(t *testing.T) {
	for _, name := range []string{"", "let", "a b", "λ", "𝜆", "x′"} {
		var b Builder
		x := b.Bind(name)
		assert.Equal(t, `\x1. x1`, b.Term(b.Lam(x, b.Var(x))).String())
	}
}

func TestPrintingParsesBack(t *testing.T) {
	for seed := range uint64(3000) {
		u := randomTerm(seed, 1+int(seed%60))
		if u.Kind() == Lam && seed%2 == 0 {
			u = u.Body()
		}
		for _, format := range []Format{Source, Shared} {
			text := printed(t, u, format)
			require.Equal(t, canonical(u), canonical(read(text)), "seed %d: %s", seed, text)
		}
		require.Equal(t, u.String(), read(u.String()).String(), "a name changed with no capture")
		require.LessOrEqual(t, len(printed(t, u, Shared)), 24*u.Nodes())
	}
}

func TestDeepShadowing(t *testing.T) {
	const depth = 200_000
	var b Builder
	binders := make([]Binder, depth)
	for i := range binders {
		binders[i] = b.Bind("x")
	}
	n := b.Var(binders[depth-2])
	for i := range binders {
		n = b.Lam(binders[depth-1-i], n)
	}
	want := strings.Repeat(`\x. `, depth-1) + `\x1. x`
	assert.True(t, want == printed(t, b.Term(n), Source))
	assert.True(t, want == printed(t, b.Term(n), Shared))
}

func TestPrintStops(t *testing.T) {
	var b Builder
	huge := b.Term(doubled(&b, b.Free("y"), 100))
	large := b.Term(20)
	for _, format := range []Format{Source, DeBruijn} {
		var text strings.Builder
		assert.ErrorIs(t, huge.Print(t.Context(), &text, format, 0), ErrTooLarge)
		assert.ErrorIs(t, large.Print(t.Context(), &text, format, 1<<20), ErrTooLarge)
		assert.Empty(t, text.String())

		ctx, cancel := context.WithCancel(t.Context())
		cancel()
		assert.ErrorIs(t, large.Print(ctx, io.Discard, format, 0), context.Canceled)

		r, w := io.Pipe()
		r.Close()
		assert.ErrorIs(t, large.Print(t.Context(), w, format, 0), io.ErrClosedPipe)
	}
	assert.True(t, Equal(huge, read(huge.String())))
	assert.Error(t, Term{}.Print(t.Context(), io.Discard, Source, 0))
}

func BenchmarkSmallTerm(b *testing.B) {
	t, _, err := ReadBLC([]byte("0000011100111001110011101000"), false)
	require.NoError(b, err)
	for name, format := range map[string]Format{"source": Source, "blc": BLC} {
		b.Run(name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				t.Print(b.Context(), io.Discard, format, 0)
			}
		})
	}
}

func TestLambdaLaTeXAndBLC(t *testing.T) {
	var b Builder
	x, y := b.Bind("x_1'"), b.Bind("α_%")
	u := b.Term(b.Lam(x, b.App(b.Var(x), b.Lam(y, b.Var(y)))))
	for format, want := range map[Format]string{
		Source | Lambda:   `λx_1'. x_1' (λα_%. α_%)`,
		DeBruijn | Lambda: `λ 0 (λ 0)`,
		LaTeX:             `\lambda x_{1}'.\,x_{1}'\;(\lambda \mathit{{\alpha}\_\%}.\,\mathit{{\alpha}\_\%})`,
		BLC:               "0001100010",
	} {
		assert.Equal(t, want, printed(t, u, format))
	}
}

func TestPdflatexAcceptsEveryName(t *testing.T) {
	var b Builder
	n := b.Free("f")
	for _, name := range strings.Fields(`x₁ é ℕ x'₁'₂ ₁ '' ǖ 数 ß Α ∧ ≠ x² a_b^c&% \end{x} $#~ x_1'`) {
		x := b.Bind(name)
		n = b.App(n, b.Lam(x, b.App(b.Var(x), b.Free(name+"₂"))))
	}
	formula := printed(t, b.Term(n), LaTeX)
	require.False(t, strings.ContainsFunc(formula, func(r rune) bool { return r > unicode.MaxASCII }), formula)

	if _, err := exec.LookPath("pdflatex"); err != nil {
		t.Skip("there is no pdflatex")
	}
	pdflatex := exec.Command("pdflatex", "-halt-on-error", "-interaction=nonstopmode", "-draftmode", "term.tex")
	pdflatex.Dir = t.TempDir()
	document := `\documentclass{article}\begin{document}$` + formula + `$\end{document}`
	require.NoError(t, os.WriteFile(filepath.Join(pdflatex.Dir, "term.tex"), []byte(document), 0o600))
	log, err := pdflatex.CombinedOutput()
	require.NoError(t, err, "%s", log)
}
