package compiler

import (
	"testing"

	"github.com/stretchr/testify/assert"
)

// Each text keeps lam's reading, and gets a warning that names the cause.
func TestWhatMayBeMisreadIsTold(t *testing.T) {
	for cause, texts := range map[string][]string{
		"is read as one free variable": {"(λp.pab)(λx.λy.x)", "(λx.axb)c", `\q. f quo`, `K = \x y. x; Kab`, "λx.x(xz)", `\x. foo x xx`, "let f = a in fob"},
		"is read as one binder":        {"(λyx.z) a b", "(λgx.gx) p", `\mnk.\z.z`, "λαβ.γ"},
		"binds the one name":           {"λxs.x", "(λxyzw.x) foo"},
		"a lambda with no dot":         {"(λf x f (f x)) g a", `(\x y. y x) a (\p q p)`, `\lambda f\,x\,f`},
		"and no dot":                   {"(λx ⋅ x) y", `(\x ⟼ x) y`, `(\x −> x) y`},
		"no infix operators":           {"x ⟼ x", `\x |-> x`, "m + n = m; a", "t [w / u]"},
		"define a name with `=`":       {`id != \x. x`},
		"it looks like":                {"(λφ.ϕ) a", "(λх.x) y", `\x₁. x_1`, "'Keep' = a; Keep", "K = a; 𝐊", `\x. 'x'`, "let Α = b in A"},
		"a superscript is no power":    {"λg.λy.g²(y)", `f = a; fⁿ x`},
		"a mark of Markdown":           {"> (λx. x) y", "**(λx. x) y**", "- (λx. x) y", "ghci> f a", "/ / #p #q p", "k = a\n>>> k"},
		"binds nothing":                {"(letrec ((f a)) f)"},
		"starts no comment":            {"f (* drops q *) a", "f (*c*)", "f/* c */"},
		"starts no lambda":             {"((fn [p q] (p q)) w)", "function (a) b"},
		"`[a,]`":                       {"f [a]", "[1]", "[[0 1]]", "[[a, b]]", `["a"]`, "[[]]"},
		"not as a substitution":        {"[u ↦ w] (u v)", "t [u => w]"},
		"this defines `def`":           {`def i = \x. x; a`, `import "prelude"; def id = a; id`},
	} {
		for _, src := range texts {
			want, _ := read(src, Options{Syntax: Lam})
			reading, said := read(src, Options{Syntax: Auto})
			assert.NotEmpty(t, reading, src)
			assert.Equal(t, want, reading, src)
			assert.Contains(t, said, cause, src)
		}
	}
}

func TestSyntaxLamSaysThatNamesAreWhole(t *testing.T) {
	for _, src := range []string{"λp.pab", "λsz.sz", `\x. \s. xs`, `\wrap. f a`} {
		_, said := read(src, Options{Syntax: Lam})
		assert.Empty(t, said, src)
	}
}

func TestRefusalsNameTheConstructOfAnotherTool(t *testing.T) {
	for src, cause := range map[string]string{
		":import std/List .\nmain = a": "`:import` is a command of another tool",
		"a = b\n:load c":               "`:load` is a command of another tool",
		"a != b; c != d; c":            "`!=` defines nothing",
		"let a != b in a":              "`!=` defines nothing",
		"infixl 6 +; a":                "`+` is only a name here: there are no infix operators",
		"m + n = a\nm * n = b":         "`*` is only a name here: there are no infix operators",
		"(+) = a":                      "infix operators",
		"a `plus` b":                   "infix operators",
		"h = f . g":                    "infix operator",
		"(λx.λyx) a b":                 "expected a dot and a term after `yx`",
		"λλ21":                         "put a space between them",
	} {
		reading, said := read(src, Options{Syntax: Auto})
		assert.Empty(t, reading, src)
		assert.Contains(t, said, cause, src)
	}
}

func TestKeywordsOfDefinitions(t *testing.T) {
	for src, want := range map[string]string{
		"def k = \\x y. x\nk":                    `\x. \y. x`,
		"define k x y = x\nk":                    `\x. \y. x`,
		"const a = b; const c = a; def d = c; d": "b",
		"def f = \\x. f x\nf":                    yText + ` (\f. \x. f x)`,
		"def main = a":                           "a",
		"const x = \\y. x\nconst":                `\x. \y. x`,
		"const x = \\y. x\nconst x":              `(\x. \y. x) x`,
		"const x = \\y. x\nx = a\nx":             "a",
		"const = \\k. k\nk":                      "k",
	} {
		reading, said := read(src, Options{Syntax: Auto})
		assert.Equal(t, []string{want, ""}, []string{reading, said}, src)
	}
	var s Scope
	add(t, &s, "def f x = f (\\y. x)\nf")
	assert.Equal(t, "f x = f (\\y. x)\n", saved(t, &s, "."))

	var prompt Scope
	for _, entry := range []string{`def f = \x. f x`, `define g x = x`, `const x = \y. x`, `def f = g`} {
		add(t, &prompt, entry)
	}
	assert.ElementsMatch(t, []string{"f", "g", "const"}, prompt.Defined())
}
