package compiler

import (
	"fmt"
	"maps"
	"math"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lkvm/asm"
	"lkvm/machines"
	"lkvm/term"
)

func normalForm(t *testing.T, src string) term.Term {
	limits := machines.Limits{MaxSteps: new(uint64(5_000_000))}
	r, err := machines.Run(t.Context(), machines.Substitution, compile(t, `import "prelude";`+src).Term(), machines.Options{Normalize: true, Limits: limits})
	require.NoError(t, err, src)
	require.Equal(t, machines.Done, r.Status, src)
	return r.Term
}

func assertSame(t *testing.T, want, src string) {
	got := normalForm(t, src)
	assert.True(t, term.Equal(normalForm(t, want), got), "%s gave %v, not %s", src, got, want)
}

// list writes a list without the prelude.
func list(items ...string) string {
	text := `(\t f. f)`
	for _, item := range slices.Backward(items) {
		text = `(\p. p ` + item + " " + text + ")"
	}
	return text
}

func byteOf(c byte) string {
	return list(strings.Fields(strings.NewReplacer("0", `(\t\f.t) `, "1", `(\t\f.f) `).Replace(fmt.Sprintf("%08b", c)))...)
}

func text(s string) string {
	var items []string
	for _, c := range []byte(s) {
		items = append(items, byteOf(c))
	}
	return list(items...)
}

var (
	abc = list("a", "b", "c")

	// laws has pairs of terms with one normal form.
	laws = [][2]string{
		{"I a (id b) (K a b) (const a b)", "a b a a"},
		{"S a b c", "a c (b c)"},
		{"v (B a b c) (compose a b c) (C a b c) (flip a b c) (W a b) (omega a)", "v (a (b c)) (a (b c)) (a c b) (a c b) (a b b) (a a)"},
		{"K a Omega", "a"},
		{"f = \\r n. iszero n 1 (mul n (r (pred n))); v (Y f 3) (Z f 3) (Theta f 3) (fix f 3)", "v 6 6 6 6"},
		{"v (true a b) (false a b) (if true a b) (if false a b) (not true) (not false)", "v a b a b false true"},
		{"t = \\op. v (op false false) (op false true) (op true false) (op true true); w (t and) (t or) (t xor)",
			"w (v false false false true) (v false true true true) (v false true true false)"},
		{"v (fst (pair a b)) (snd (pair a b)) (swap (pair a b)) (curry f a b) (uncurry f (pair a b))", `v a b (\p. p b a) (f \p. p a b) (f a b)`},
		{"v zero (succ 2) (pred 3) (pred 0) (iszero 0) (iszero 2) (even 4) (even 3) (odd 3) (odd 0)", "v 0 3 2 0 true false true false true false"},
		{"v (isnil nil) (isnil (cons a nil)) (head nil) (tail nil) (head " + abc + ")", "v true false nil nil a"},
		{"tail " + abc, list("b", "c")},
		{"v (foldr f z " + abc + ") (foldl f z " + abc + ")", "v (f a (f b (f c z))) (f (f (f z a) b) c)"},
		{"map f (reverse " + abc + ")", list("(f c)", "(f b)", "(f a)")},
		{"filter odd (range 2 6)", list("3", "5")},
		{"range 3 2", list()},
		{"concat " + list(list("a"), list(), "(append "+list("b")+list("c")+")"), abc},
		{"v (length " + abc + ") (nth 1 " + abc + ") (drop 5 " + abc + ") (take 5 " + abc + ")", "v 3 b nil " + abc},
		{"take 2 (drop 1 (iterate f a))", list("(f a)", "(f (f a))")},
		{"zipWith f (repeat a) (replicate 2 b)", list("(f a b)", "(f a b)")},
		{"v (takeWhile (gt 2) (range 0 3)) (dropWhile (gt 2) (range 0 3))", "v" + list("0", "1") + list("2")},
		{"v (sum (range 1 4)) (product (range 1 5)) (all odd (range 1 3)) (all odd nil) (any odd (range 0 2)) (any odd nil)", "v 6 24 false true true false"},
		{"v (eqBit bit0 bit0) (eqBit bit0 bit1) (eqBit bit1 bit0) (eqBit bit1 bit1)", "v true false false true"},
		{"v (chr 65) (chr 257) newline space (digit 7)", "v" + byteOf('A') + byteOf(1) + byteOf('\n') + byteOf(' ') + byteOf('7')},
		{"ord" + byteOf(200), "200"},
		{"v (eqByte newline" + byteOf('\n') + ") (eqByte newline" + byteOf('\v') + ")", "v true false"},
		{"map isDigit" + text("/09:"), list("false", "true", "true", "false")},
		{"v (showNumber 0) (showNumber 10)", "v" + text("0") + text("10")},
		{"readNumber" + text("12 3"), "12"},
		{"lines" + text("a\n\nb"), list(text("a"), text(""), text("b"))},
		{"unlines (lines" + text("a\n") + ")", text("a\n")},
	}

	arithmetic = map[string]func(m, n int) string{
		"add": number(func(m, n int) int { return m + n }),
		"sub": number(func(m, n int) int { return max(m-n, 0) }),
		"mul": number(func(m, n int) int { return m * n }),
		"pow": number(func(m, n int) int { return int(math.Pow(float64(m), float64(n))) }),
		"div": number(func(m, n int) int { return min(n, 1) * m / max(n, 1) }),
		"mod": number(func(m, n int) int { return m - m/max(n, 1)*n }),
		"min": number(func(m, n int) int { return min(m, n) }),
		"max": number(func(m, n int) int { return max(m, n) }),
		"eq":  truth(func(m, n int) bool { return m == n }),
		"leq": truth(func(m, n int) bool { return m <= n }),
		"geq": truth(func(m, n int) bool { return m >= n }),
		"lt":  truth(func(m, n int) bool { return m < n }),
		"gt":  truth(func(m, n int) bool { return m > n }),
	}
)

func number(f func(m, n int) int) func(m, n int) string {
	return func(m, n int) string { return fmt.Sprint(f(m, n)) }
}

func truth(f func(m, n int) bool) func(m, n int) string {
	return func(m, n int) string { return fmt.Sprint(f(m, n)) }
}

func TestPreludeLaws(t *testing.T) {
	for _, law := range laws {
		assertSame(t, law[1], law[0])
	}
}

func TestPreludeArithmetic(t *testing.T) {
	for name, want := range arithmetic {
		for m := range 6 {
			for n := range 4 {
				assertSame(t, want(m, n), fmt.Sprint(name, " ", m, n))
			}
		}
	}
}

// The prelude is parsed on demand and unchecked, so this checks all of it.
func TestPreludeIsClosedTestedAndDocumented(t *testing.T) {
	manual, err := os.ReadFile("../docs/prelude.md")
	require.NoError(t, err)
	tested := fmt.Sprint(laws, slices.Collect(maps.Keys(arithmetic)))

	var s Scope
	_, defined, err := s.Add("prelude.lam", []byte(Prelude()), Options{})
	require.NoError(t, err)
	for _, name := range defined {
		p, err := s.Program(name)
		require.NoError(t, err, name)
		assert.False(t, slices.ContainsFunc(p.Code, func(in asm.Instr) bool { return in.Op == asm.Free }), name)
		assert.True(t, regexp.MustCompile(`\b`+name+`\b`).MatchString(tested), "%s has no test", name)
		assert.True(t, regexp.MustCompile("`"+name+"[` ]").Match(manual), "%s is not in the manual", name)
	}
}
