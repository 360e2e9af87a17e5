package compiler

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lkvm/asm"
)

// spanned returns the texts of p's instructions, and a run of equal ones once.
func spanned(t *testing.T, p *asm.Program, src string) (texts []string) {
	require.Len(t, p.Spans, len(p.Code), src)
	for addr, s := range p.Spans {
		texts = append(texts, []string{src, Prelude()}[p.Pos[addr].File][s.Start:s.End])
	}
	return slices.Compact(texts)
}

func TestSpans(t *testing.T) {
	for src, want := range map[string][]string{
		`(\x y. x) (a) [b c] -- (define d`: {`(\x y. x) (a) [b c]`, `(\x y. x) (a)`, `\x y. x`, `y. x`, `x`, `a`, `b c`, `b`, `c`},
		"f {- ) -} \\x. (x)":               {"f {- ) -} \\x. (x)", "f", `\x. (x)`, "x"},
		"let a = b; c = d in a":            {"let a = b; c = d in a", "c = d in a", "a", "d", "b"},
		"go = f go\ngo 1":                  {"go 1", "go", "go = f go", "f go", "f", "go", "1"},
		`import "prelude"; I`:              {"I", `\x. x`, "x"},
		"λxy₁.y₁x":                         {"λxy₁.y₁x", "y₁.y₁x", "y₁x", "y₁", "x"},
		"λ λ 1 0":                          {"λ λ 1 0", "λ 1 0", "1 0", "1", "0"},
		"((lambda (x) x) a) ; b":           {"(lambda (x) x) a", "lambda (x) x", "x", "a"},
		`$\lambda x_{1}.\mathit{f}\,x_1$`:  {`\lambda x_{1}.\mathit{f}\,x_1`, `\mathit{f}\,x_1`, `\mathit{f}`, `x_1`},
		`f [a, b] "c"`:                     {`f [a, b] "c"`, `f [a, b]`, `f`, `a, b]`, `a`, `,`, `a`, `b]`, `b`, `]`, `b`, `]`, `"c"`},
		"x => fun y -> x":                  {"x => fun y -> x", "fun y -> x", "x"},
	} {
		p, err := Compile("t.lam", []byte(src), Options{Syntax: Auto, Spans: true})
		require.NoError(t, err, src)
		assert.Equal(t, want, spanned(t, p, src), src)

		plain, err := Compile("t.lam", []byte(src), Options{Syntax: Auto})
		require.NoError(t, err, src)
		assert.Nil(t, plain.Spans, src)
		assert.Equal(t, asm.Encode(plain), asm.Encode(p), src)
	}
}

func TestSpansOfLinesAreInTheWholeText(t *testing.T) {
	const src = "i = λx. x\n{- é\n é -} i a {- b\n-}"
	var got []string
	for p, err := range Lines("t.lam", []byte(src), Options{Spans: true}) {
		require.NoError(t, err)
		got = append(got, spanned(t, p, src)...)
	}
	assert.Equal(t, []string{"i a", "i", "a", "λx. x", "x"}, got)
}
