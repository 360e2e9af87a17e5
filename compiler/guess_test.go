package compiler

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// read returns the term of src, or its error, and all that was said of it.
func read(src string, o Options) (reading, said string) {
	o.Warn = func(w *Error) { said += w.Error() + "\n" }
	p, err := Compile("t.lam", []byte(src), o)
	if err != nil {
		return "", said + err.Error()
	}
	return p.Term().String(), said
}

func TestAutoReadsWhatIsClear(t *testing.T) {
	for _, c := range [][3]string{
		{"λmnfx.mf(nfx)", `\m. \n. \f. \x. m f (n f x)`, "--syntax letters, as `λm n f x.m f(n f x)`"},
		{"λpab.pba", `\p. \a. \b. p b a`, "--syntax letters"},
		{"(λabc.a(bc))uvw", `(\a. \b. \c. a (b c)) u v w`, "--syntax letters"},
		{"λxy.xz(yz)", `\x. \y. x z (y z)`, "--syntax letters"},
		{"λx1x_2α.αx_2x1", `\x1. \x_2. \α. α x_2 x1`, "--syntax letters"},
		{"NOT = λp.p FALSE p\nFALSE = λxy.y\nNOT", `\p. p (\x. \y. y) p`, "--syntax letters"},
		{"let two = λfx.f(fx) in two", `(\two. two) (\f. \x. f (f x))`, "--syntax letters"},
		{`\lambda xy.\mathit{yx}\,yx`, `\x. \y. yx y x`, "--syntax letters"},
		{"λ.λ.1 0", `\a. \b. a b`, "--syntax debruijn,"},
		{"λλλ3 1 (2 1)", `\a. \b. \c. a c (b c)`, "--syntax debruijn1"},
		{`(\ 0 0) f`, `(\a. a a) f`, "--syntax debruijn,"},
		{`\lambda\lambda 1\,0`, `\a. \b. a b`, "--syntax debruijn,"},
		{"#lang racket\n(define (church->int n) [n f x]) #| a |# (church->int (λ (s) s))", `(\n. n f x) (\s. s)`, "--syntax lisp"},
		{"((lambda x x) list->set)", `(\x. x) list⇾set`, "--syntax lisp"},
		{"[lambda (x) x]", `\x. x`, "--syntax lisp"},
		{"(let ((x (f x)) [y x]) (x y))", `(\x1. (\y. x1 y) x) (f x)`, "--syntax lisp"},
		{"(let* ((x (f x)) (y x) (x y)) (x y))", `(\x. (\y. (\x. x y) y) x) (f x)`, "--syntax lisp"},
		{"(define (f x) (let ((f (f x))) (let () (let ((x f)) x)))) (f a)", yText + ` (\f. \x. (\f. (\x. x) f) (f x)) a`, "--syntax lisp"},
		{"; apply\n(f a)", `f a`, "--syntax lisp"},
		{"let i = \\x. x\n    k x y = x\nin k", `(\i. (\k. k) (\x. \y. x)) (\x. x)`, "line 2 as a binding"},
	} {
		reading, said := read(c[0], Options{Syntax: Auto})
		assert.Equal(t, c[1], reading, c[0])
		assert.Regexp(t, `^t.lam:1:1: note: .*--syntax lam.*\n$`, said, c[0])
		assert.Contains(t, said, c[2], c[0])
	}
}

func TestAutoKeepsWhatIsDoubtful(t *testing.T) {
	for src, flag := range map[string]string{
		"(λx.λy.x)ab":                "--syntax letters",
		"λx.λy.xyz":                  "--syntax letters",
		"(λxy.x) TRUE FALSE":         "--syntax letters",
		`\x. \y. xy foo`:             "--syntax letters",
		"λsz.sz":                     "--syntax letters",
		"λis.si":                     "--syntax letters",
		"λxs.x":                      "--syntax letters",
		"K = λxy.x; λsz.sz":          "--syntax letters",
		`(\0 0) a`:                   "--syntax debruijn ",
		`\ f (f 0)`:                  "--syntax debruijn ",
		"f (lambda (x) x x)":         "--syntax lisp",
		"00 00 110":                  "--syntax blc",
		`\lambdax.x`:                 "a space after `\\lambda`",
		"let a = b\n f x = c in a x": "end the one above with `;`",
	} {
		want, _ := read(src, Options{})
		reading, said := read(src, Options{Syntax: Auto})
		assert.Equal(t, want, reading, src)
		assert.Contains(t, said, flag, src)
		assert.NotContains(t, said, "note:", src)
	}
}

func TestAutoSaysNothingOfOrdinaryTerms(t *testing.T) {
	for _, src := range []string{
		`(\x. f x xs) ys`, `\a b. bar a b`, `\n. n next`, `\s. s test`, `\x. x ctx`, `\k v. k v value`, `\a c. acc a c`, `\wrap. f a`, `\acc. f a`, `(*) a`, `\x. x'`, `(\x. * x x) +`, `(\x. x) ⊥`, `+ a b`, `[f a] [a,]`,
		`\io. let step = \x. x in step step`, `\x. x x1 x2`,
		`\input. n input`, `\dog. g dog`, `(\ab. ab) c`, `\ab.ab (\a.a)`, `(\x y. x) A B`, `\f\x f (f 1)`, `\2 2 a`,
		`\с. слово с`, `\l. is-list? l`, `\m. my_map m`, `let op = \op.op in op`, `lambda define`, `f (lambda x: x)`, `101`, `00`,
	} {
		_, said := read(src, Options{Syntax: Auto})
		assert.Empty(t, said, src)
	}
}

func TestOnlyTheMainFileIsGuessedAt(t *testing.T) {
	o := Options{Syntax: Auto, ReadFile: func(string) ([]byte, error) { return []byte("k = λxy.x"), nil }}
	reading, _ := read(`import "k.lam"; λfx.fkx`, o)
	assert.Equal(t, `\f. \x1. f (\xy. x) x1`, reading)
	reading, _ = read("λx.xx", Options{})
	assert.Equal(t, `\x. xx`, reading)
}

func TestErrorsOfEachNotation(t *testing.T) {
	for _, c := range []struct {
		syntax    Syntax
		src, want string
	}{
		{Letters, "λxy.(xy", "1:5: this `(` is never closed: expected `)`"},
		{DeBruijn, "λ λ 2", "1:5: the index `2` is out of range: expected one from 0 to 1"},
		{DeBruijn1, "λ\n 0", "2:2: the index `0` is out of range: expected one from 1 to 1"},
		{DeBruijn, "(λ 0) 3", "1:7: the index `3` is under no lambda: expected a name"},
		{DeBruijn, "λx. x", "1:3: unexpected `.`: expected an index or a free name"},
		{DeBruijn, "(λ)", "1:3: expected a term after `λ`, found `)`"},
		{Lisp, "(lambda (x) x x)", "1:15: expected `)`, found `x`"},
		{Lisp, "(lambda () x)", "1:10: expected a name, found `)`"},
		{Lisp, "(lambda (x . y) x)", "1:12: expected a name or `)`, found `.`"},
		{Lisp, "(f ())", "1:5: expected a name or `(`, found `)`"},
		{Lisp, "(f [a)", "1:6: expected `]`, found `)`"},
		{Lisp, "(define (f x)\n  (f x)", "1:1: this `(` is never closed: expected `)`"},
		{Lisp, "(f (define a b))", "1:5: expected a term: `define` stands only at the top level"},
		{Lisp, "(letrec ((x a)) x)", "1:2: expected `lambda`, `define`, `let` or a function"},
		{Lisp, "(let loop ((x a)) x)", "1:6: expected bindings in parentheses"},
		{Lisp, "(let (x a) x)", "1:7: expected a binding in parentheses, or `)`, found `x`"},
		{Lisp, "(let ((x)) x)", "1:9: expected a name or `(`, found `)`"},
		{Lisp, "(let ((x a b)) x)", "1:12: expected `)`, found `b`"},
		{Lisp, "(let ((x a)))", "1:13: expected a name or `(`, found `)`"},
		{DeBruijn1, "λλ12", "1:3: the index `12` is out of range: expected one from 1 to 2; if it is several indices, put a space"},
		{Lisp, "(f 'a)", "1:4: unexpected character `'`; expected a name or `(`"},
		{BLC, "0001\n1x", "2:2: after 5 bits: expected 0 or 1"},
		{BLC, "00 110", "1:4: the BLC term is open"},
		{Auto, "λλ1", "1:1: this looks like de Bruijn's notation"},
		{Auto, "λλ5", "1:3: the index `5` is out of range"},
		{Auto, "((lambda (x) x x) a)", "1:16: expected `)`, found `x` (read as with --syntax lisp"},
		{Auto, "(λ (λ 1 0)", "1:1: this `(` is never closed: expected `)` (read as with --syntax debruijn"},
		{Auto, "\\x. (x -- (lambda (x) x)", "1:5: this `(` is never closed: expected `)`\n"},
		{Auto, "010010001", "1:10: the BLC term is truncated"},
		{Auto, "(function(x){return x})", "1:13: unexpected character `{`"},
	} {
		_, err := Compile("t.lam", []byte(c.src), Options{Syntax: c.syntax})
		var e *Error
		require.ErrorAs(t, err, &e, c.src)
		assert.True(t, strings.HasPrefix(e.Error(), "t.lam:"+c.want), "%q gave: %v", c.src, e)
		assert.Equal(t, "    "+strings.Split(c.src, "\n")[e.Line-1]+"\n    "+strings.Repeat(" ", e.Column-1)+"^", e.Excerpt, c.src)
	}
}

func TestPositionsAreInTheTextAsTyped(t *testing.T) {
	for src, want := range map[string][]uint32{ // the columns of \f. \x. f x: two GRABs, a PUSH and two ACCESSes
		"λfx.f(x)":                    {2, 3, 5, 5, 7},
		"λf.λx₁.fx₁":                  {2, 5, 8, 8, 9},
		"λ λ 1 0":                     {1, 3, 5, 5, 7},
		"(lambda (f x) (f x))":        {10, 12, 16, 16, 18},
		`$\lambda f\,x_{1}.f\;x_{1}$`: {10, 13, 19, 19, 22},
	} {
		p, err := Compile("t.lam", []byte(src), Options{Syntax: Auto})
		require.NoError(t, err, src)
		var got []uint32
		for _, pos := range p.Pos {
			got = append(got, pos.Column)
		}
		assert.Equal(t, want, got, src)
	}
}
