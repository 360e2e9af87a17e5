package compiler

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lkvm/internal/source"
)

func randomWords(rng *rand.Rand, size int) []string {
	name := func() string { return []string{"a", "b", "c"}[rng.IntN(3)] }
	half := func() []string { return randomWords(rng, size/2) }
	switch choice := rng.IntN(7); {
	case size <= 1:
		return []string{name()}
	case choice == 0:
		return slices.Concat([]string{`\`, name(), name(), name(), "."}, randomWords(rng, size-1))
	case choice == 1:
		return slices.Concat([]string{`\`, name()}, randomWords(rng, size-1))
	case choice == 2:
		words := []string{"let"}
		for range 1 + rng.IntN(3) {
			words = slices.Concat(words, []string{name(), "="}, half(), []string{";"}[:rng.IntN(2)])
		}
		return slices.Concat(words, []string{"in"}, half())
	case choice < 5:
		return slices.Concat([]string{"("}, half(), []string{")"}, half())
	}
	return slices.Concat(half(), half())
}

func TestPiecesChangeNeitherBodyNorError(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 3))
	valid := 0
	for range 3000 {
		words := slices.Concat([]string{"a", "="}[:2*rng.IntN(2)], randomWords(rng, 1+rng.IntN(16)))
		for range rng.IntN(3) {
			words[rng.IntN(len(words))] = []string{"", "(", ")", "let", "in", ";", "=", ".", `\`, "a ="}[rng.IntN(10)]
		}
		text := strings.Join(words, " ")
		for _, it := range split(&source.File{Name: "t.lam", Text: text}, wholeFile) {
			want, wantErr := resolve(newPieces(it, len(it.tokens)))
			got, gotErr := resolve(newPieces(it, 1+rng.IntN(8)))
			require.Equal(t, wantErr, gotErr, text)
			if wantErr == nil {
				require.Equal(t, want, got, text)
				valid++
			}
		}
	}
	assert.Greater(t, valid, 1000)
}

func TestNestingLimit(t *testing.T) {
	nest := func(open, shut string, levels int) string {
		return strings.Repeat(open, levels) + "x" + strings.Repeat(shut, levels)
	}
	for _, c := range [][2]string{{"f (", ")"}, {`\x.`, ""}, {`(\x.`, ")"}, {"let a = ", " in a"}, {"let a = b in ", ""}} {
		items := split(&source.File{Text: nest(c[0], c[1], maxNesting)}, wholeFile)
		assert.NoError(t, items[0].checkDepth(), c[0])
		_, err := Compile("t.lam", []byte(nest(c[0], c[1], maxNesting+1)), Options{})
		assert.ErrorContains(t, err, "the limit is 100,000 levels", c[0])
	}
	assert.Len(t, compile(t, nest("f (", ")", maxNesting)).Code, 2*maxNesting+1)

	side := strings.Repeat(`(\x. x) (let a = \x. x; b = c in a) `, maxNesting/2)
	assert.NoError(t, split(&source.File{Text: side}, wholeFile)[0].checkDepth())
}

func TestSourceLimit(t *testing.T) {
	src := "x" + strings.Repeat(" ", maxSource-1)
	assert.Len(t, compile(t, src).Code, 1)
	_, err := Compile("t.lam", []byte(src+" "), Options{})
	assert.ErrorContains(t, err, "the limit is 8 MiB")
}

func TestLongSpine(t *testing.T) {
	const arguments = 1_000_001 // more than participle repeats
	assert.Len(t, compile(t, "f"+strings.Repeat(" x", arguments)).Code, 2*arguments+1)
}

func TestDoublingDefinitionsStaySmall(t *testing.T) {
	const levels = 5000
	var src strings.Builder
	src.WriteString("main = d0\n")
	for i := range levels {
		fmt.Fprintf(&src, "d%d = d%d d%[2]d\n", i, i+1)
	}
	p := compile(t, src.String())
	assert.Len(t, p.Code, 2*levels+2)
	assert.Equal(t, levels+1, p.Term().Size().BitLen())
}
