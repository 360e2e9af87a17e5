package compiler

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lkvm/asm"
	"lkvm/term"
)

// A tree is a term whose binders are named by their depth.
type tree struct {
	name        string // of a binder or a variable
	index       int    // of a bound variable, and else -1
	left, right *tree  // an abstraction has only its body, on the right
}

// randomTree draws names for binders from the first list in turn, and free ones from the second.
func randomTree(rng *rand.Rand, size int, bound, unused, free []string) *tree {
	switch {
	case size <= 1 && len(free) > 0 && rng.IntN(len(bound)+1) == 0:
		return &tree{name: free[rng.IntN(len(free))], index: -1}
	case len(bound) > 0 && size <= 1:
		i := rng.IntN(len(bound))
		return &tree{name: bound[i], index: len(bound) - 1 - i}
	case len(unused) > 0 && (size <= 2 || rng.IntN(5) < 2):
		return &tree{name: unused[0], right: randomTree(rng, size-1, append(slices.Clip(bound), unused[0]), unused[1:], free)}
	}
	left := 1 + rng.IntN(max(size-2, 1))
	return &tree{left: randomTree(rng, left, bound, unused, free), right: randomTree(rng, size-1-left, bound, unused, free)}
}

// A style writes a tree: the formats of an abstraction, from its name and its
// body, and of an application.
type style struct {
	syntax      Syntax
	lambda, app string
	firstIndex  int
}

func (s style) write(t *tree) string {
	switch {
	case t.left != nil:
		return fmt.Sprintf(s.app, s.write(t.left), s.write(t.right))
	case t.right != nil:
		return fmt.Sprintf(s.lambda, t.name, s.write(t.right))
	case s.syntax.isDeBruijn() && t.index >= 0:
		return strconv.Itoa(t.index + s.firstIndex)
	}
	return t.name
}

var plain = style{syntax: Lam, lambda: `(\%s. %s)`, app: "(%s %s)"}

func shuffled(rng *rand.Rand, names string) []string {
	list := strings.Fields(names)
	rng.Shuffle(len(list), func(i, j int) { list[i], list[j] = list[j], list[i] })
	return list
}

func compileAs(t testing.TB, s Syntax, src string) term.Term {
	t.Helper()
	p, err := Compile("t.lam", []byte(src), Options{Syntax: s})
	require.NoError(t, err, src)
	return p.Term()
}

func TestEachNotationReadsRandomTerms(t *testing.T) {
	rng := rand.New(rand.NewPCG(13, 1))
	for range 200 {
		random := randomTree(rng, 1+rng.IntN(40), nil, shuffled(rng, "x y z' f₁ α g2 h_i"), strings.Fields("a b′")[:rng.IntN(3)])
		want := compileAs(t, Lam, plain.write(random))
		for _, s := range []style{
			{Lam, "(lambda %s: %s)", "%s(%s)", 0},
			{Lam, "(%s => %s)", "[%s %s]", 0},
			{Lam, "(fun %s -> %s)", "(%s\n %s)", 0},
			{Lam, `\left(\lambda %s.\,%s\right)`, `\bigl(%s\ %s\bigr)`, 0},
			{Letters, "(λ%s.%s)", "(%s%s)", 0},
			{DeBruijn, "(λ%[2]s)", "(%s %s)", 0},
			{DeBruijn1, `(\.%[2]s)`, "%s(%s)", 1},
			{Lisp, "(lambda (%s) %s)", "(%s %s)", 0},
		} {
			src := s.write(random)
			require.True(t, term.Equal(want, compileAs(t, s.syntax, src)), src)
		}
	}
}

func TestWhatIsPrintedIsReadBack(t *testing.T) {
	rng := rand.New(rand.NewPCG(13, 2))
	const awkward = "x x_1 x₁ α' lambda quad left fun rec is-nil? + <= ^ % & 7 my_list слово"
	for range 300 {
		free := shuffled(rng, "y' β_2 lambda fn then set! * ==")[:rng.IntN(3)]
		random := randomTree(rng, 1+rng.IntN(30), nil, shuffled(rng, awkward), free)
		want := compileAs(t, Lam, "d = "+plain.write(random)+"; d d")
		for format, s := range map[term.Format]Syntax{
			term.Source: Lam, term.Source | term.Lambda: Lam, term.LaTeX: Lam, term.Shared: Lam,
			term.DeBruijn: DeBruijn, term.DeBruijn | term.Lambda: DeBruijn, term.BLC: BLC,
		} {
			var text strings.Builder
			if err := want.Print(t.Context(), &text, format, 0); err != nil {
				require.True(t, format == term.BLC && len(free) > 0, err)
				continue
			}
			got := compileAs(t, s, text.String())
			if format == term.Shared && want.Arg().Kind() >= term.Lam { // let s1 = d in s1 s1
				require.True(t, term.Equal(want.Arg(), got.Arg()), text.String())
			} else {
				require.True(t, term.Equal(want, got), text.String())
			}
		}
	}
}

func TestAutoKeepsTheMeaningOfClosedPrograms(t *testing.T) {
	rng := rand.New(rand.NewPCG(13, 3))
	for range 1000 {
		random := randomTree(rng, 1+rng.IntN(12), nil, shuffled(rng, "x y xy yx sz 0 1 2 10 define fun left SK"), nil)
		s := style{Lam, []string{`(\%s.%s)`, `(λ%s (%s))`, `(\ %s (%s))`}[rng.IntN(3)], []string{"(%s %s)", "%s(%s)"}[rng.IntN(2)], 0}
		src := "unused = λab.ba\n"[:rng.IntN(2)*len("unused = λab.ba\n")] + s.write(random)
		var programs [2]*asm.Program
		for i, syntax := range []Syntax{Lam, Auto} {
			var err error
			programs[i], err = Compile("t.lam", []byte(src), Options{Syntax: syntax, Warn: func(w *Error) { assert.False(t, w.Note, src) }})
			require.NoError(t, err, src)
		}
		require.Equal(t, programs[0], programs[1], src)
	}
}

func TestAutoSaysNothingOfRandomOpenTerms(t *testing.T) {
	rng := rand.New(rand.NewPCG(13, 4))
	for range 1000 {
		binders := shuffled(rng, "f g x y z x1 k acc rest value")
		random := randomTree(rng, 1+rng.IntN(20), nil, binders, strings.Fields("p q w x2 mold bar item ms apple M"))
		src := compileAs(t, Lam, plain.write(random)).String()
		reading, said := read(src, Options{Syntax: Auto})
		require.Equal(t, src, reading)
		require.Empty(t, said, src)
	}
}

func TestLaTeXAsItIsPasted(t *testing.T) {
	for src, want := range map[string]string{
		`( λ u . u u ) w {\displaystyle (\lambda u.u\,u)\,w}`:                                                  `(\u. u u) w`,
		"  λ\n  k\n  .\n  k\n  {\\displaystyle \\lambda k.k}\n":                                                `\k. k`,
		`λ x 1 . leaf` + "\u2061" + ` x 1 ϕ ′ {\textstyle \lambda x_{1}.\operatorname {leaf} \ x_{1}\ \phi '}`: `\x_1. leaf x_1 ϕ'`,
		`I ≡ λ 𝑥 . 𝑥 {\displaystyle I\equiv \lambda x.x}` + "\n\n  I\n  a\n  {\\displaystyle I\\ a}":           `(\x. x) a`,
		`f (λx.x{\displaystyle \lambda x.x}) b`:                                                                `f (\x. x) b`,
		`{\displaystyle \lambda \alpha _{1}.\mathrm {f} \ \alpha_ {1}}`:                                        `\α_1. f α_1`,
		"\\begin{equation*}\\label{eq:1}\nf\na \\nonumber\n\\end{equation*}":                                   "f a",
		"\\begin{align}\n  I &= \\lambda x.\\\\\n  &\\quad x \\\\\n  &K = I\\ I \\\\\n  &K\\ a\n\\end{align}":  `(\x. x) (\x. x) a`,
	} {
		reading, said := read(src, Options{Syntax: Auto})
		assert.Equal(t, []string{want, ""}, []string{reading, said}, src)
	}
	reading, said := read(`f b {\displaystyle f\ a}`, Options{Syntax: Auto})
	assert.Equal(t, "f b f a", reading)
	assert.Contains(t, said, "1:5: warning: this formula differs")
	_, said = read(`\begin{matrix} a \end{matrix}`, Options{Syntax: Auto})
	assert.Contains(t, said, "expected `equation`, `align` or `aligned`")
}
