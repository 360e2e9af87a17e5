package compiler

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lkvm/term"
)

// spelt writes a list out, with a binder that no item has.
func spelt(items ...string) string {
	text := `(\t f. f)`
	for i := range items {
		text = fmt.Sprintf(`(\sel. sel (%s) %s)`, items[len(items)-1-i], text)
	}
	return text
}

func speltBytes(text string) string {
	var bytes []string
	for _, c := range []byte(text) {
		var bits []string
		for _, bit := range fmt.Sprintf("%08b", c) {
			bits = append(bits, map[rune]string{'0': `\t f. t`, '1': `\t f. f`}[bit])
		}
		bytes = append(bytes, spelt(bits...))
	}
	return spelt(bytes...)
}

func TestLiterals(t *testing.T) {
	for src, want := range map[string]string{
		`[]`:                             spelt(),
		`[a,]`:                           spelt("a"),
		`[a]`:                            "a",
		"f [a b,\nc,] d":                 "f " + spelt("a b", "c") + " d",
		`\p t f. [p, [], [t, f], p]`:     `\p t f. ` + spelt("p", spelt(), spelt("t", "f"), "p"),
		`nil = a; p = b; [p, nil]`:       spelt("b", "a"),
		`[\x, y. x, \x x, \y y, a]`:      spelt(`\x y. x`, `\x. x`, `\x. x`, "a"),
		`[a, x => x]`:                    spelt("a", `\x. x`),
		`[let a = b in a, (x, y) => x]`:  spelt(`(\a. a) b`, `\x y. x`),
		`[a, \a.\b.\c.\d.\e.\f. a, b]`:   spelt("a", `\a b c d e f. a`, "b"),
		`f = [f,]; f`:                    yText + `\f. ` + spelt("f"),
		`""`:                             spelt(),
		`f "ab" "ba" "ab"`:               "f " + speltBytes("ab") + speltBytes("ba") + speltBytes("ab"),
		`\x "λ -- {- \n\t\\\"\x00\xfF"`:  `\x. ` + speltBytes("λ -- {- \n\t\\\"\x00\xff"),
		`"“a” $\\lambda let"`:            speltBytes(`“a” $\lambda let`),
		`“a”`:                            speltBytes("a"),
		"\"e\u0301\u00a0e\\xcc\\x81\"":   speltBytes("é e\u0301"),
		`import "prelude" ["prelude",]`:  spelt(speltBytes("prelude")),
		"a /* b /* \n -} */ c {- */ -}":  "a c",
		`$\lambda x.[x,\,"%"]$ % a note`: `\x. ` + spelt("x", speltBytes("%")),
	} {
		assert.True(t, term.Equal(compile(t, want).Term(), compile(t, src).Term()), src)
	}
	assert.True(t, term.Equal(compile(t, `\x y. `+spelt("y x", speltBytes("xy"))).Term(), compileAs(t, Letters, `λxy.[yx, "xy"]`)))
	assert.True(t, term.Equal(compile(t, `\x. `+spelt("x", "x")).Term(), compileAs(t, DeBruijn, `λ[0, 0]`)))
}

func TestRandomStrings(t *testing.T) {
	rng := rand.New(rand.NewPCG(27, 1))
	for range 30 {
		text, src := make([]byte, rng.IntN(300)), ""
		for i := range text {
			text[i] = byte(rng.IntN(256))
			src += fmt.Sprintf(`\x%02x`, text[i])
		}
		require.True(t, term.Equal(compile(t, speltBytes(string(text))).Term(), compile(t, `"`+src+`"`).Term()), src)
	}
}

func TestLongLiteralsTakeFourInstructionsAnItem(t *testing.T) {
	const n = 50_000
	length := func(src string) int { return len(compile(t, src).Code) }
	assert.Equal(t, 1+4*n+8*4+2*3, length(`"`+strings.Repeat("a", n)+`"`))
	assert.Equal(t, 4*n+1+3, length("a = x\n["+strings.Repeat("a, ", n)+"]"))
	assert.Equal(t, 4*(n-1)+3, length(strings.Repeat("[", n)+strings.Repeat("],", n-1)+"]"))
}

func TestLiteralsAreSavedAsWritten(t *testing.T) {
	var s Scope
	require.NoError(t, s.Bind("it", compile(t, "one").Term()))
	add(t, &s, `a = [it, "it", [], a]`)
	require.NoError(t, s.Bind("it", compile(t, "two").Term()))
	assert.Equal(t, "it_1 = one\na = [it_1, \"it\", [], a]\nit = two\n", saved(t, &s, "."))
}

func TestBothKindsOfCommentGoOverLines(t *testing.T) {
	assert.Equal(t, []string{"1 a", "3 b", "4 c"}, streamed(trickle("a /* {-\n-}\n*/ b\n{- /* -} c\n"), Options{}))
}
