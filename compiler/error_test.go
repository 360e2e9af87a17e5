package compiler

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestErrors(t *testing.T) {
	for _, c := range [][2]string{
		{"", "1:1: the program is empty"},
		{"-- a", "1:1: nothing to run"},
		{"a = b\nc = d", "2:1: nothing to run: there are only definitions, and no `main`"},
		{"a (b\n  (c d)", "1:3: this `(` is never closed"},
		{"a = (b\nc = d\nc", "1:5: this `(` is never closed: expected `)` before `c` at 2:1"},
		{"λa b)", "1:5: unexpected `)`"},
		{"()", "1:2: expected a term after `(`, found `)`"},
		{`\. x`, "1:2: expected a name to bind after `\\`, found `.`"},
		{`\in. x`, "1:2: expected a name to bind after `\\`, found the keyword `in`"},
		{"\\x.\n\n", "1:4: expected a term after `.`, found the end of the text"},
		{"a =\n\\x. x", "1:4: expected a term after `=`; the next line starts in column 1"},
		{"a =\nb = c", "1:4: expected a term after `=`, found the end of the line"},
		{"a = ;", "1:5: expected a term after `=`, found `;`"},
		{"(let a = b)", "1:2: this `let` is never finished: expected `in` before `)`"},
		{"let a in b", "1:5: expected `name = term` after `let`, found `a`"},
		{"let a = b; c in d", "1:12: expected `name = term` or `in` after `;`"},
		{"a = b\n f x = x", "2:2: unexpected `f`: a definition or an import must start in column 1"},
		{"let a", "1:5: expected `name = term` after `let`"},
		{"f (let a = b", "1:4: this `let` is never finished"},
		{`(\x. x] a`, "1:7: expected `)` to close the `(` at 1:1, found `]`"},
		{"[a", "1:1: this `[` is never closed: expected `]`"},
		{"a]", "1:2: unexpected `]`"},
		{"f(a, b)", "1:4: unexpected `,`: expected arguments one by one"},
		{"x y => x", "1:5: unexpected `=>`: expected one name before it"},
		{`\x:T. x`, "1:3: expected `.` after `x`, which has no type, found `:`"},
		{"f $ g $ x", "1:3: unexpected `$`"},
		{"b /* a", "1:3: this comment is never closed: expected `*/`"},
		{`\lambda x. \frac{x}{y}`, "1:12: `\\frac` is not LaTeX for a part of a term"},
		{`\lambda x. x_{1`, "1:12: `x_{` is not LaTeX for a part of a term"},
		{`$\lambda x.$`, "1:12: expected a term after `.`"},
		{"a in b", "1:3: unexpected `in`"},
		{"a = b\n c = d", "2:2: unexpected `c`: a definition or an import must start in column 1"},
		{"x. x", "1:2: unexpected `.`"},
		{"(a) = b", "1:5: unexpected `=`"},
		{"= b", "1:1: expected a term, a definition or an import, found `=`"},
		{"a \"b\nc\"", "1:3: this quotation mark is never closed"},
		{`"é\q"`, "1:3: this is no escape"},
		{`"\x4"`, "1:2: this is no escape"},
		{"\"d\xe9j\"", "1:3: byte 0xE9 is not UTF-8"},
		{"[,]", "1:2: expected a term after `[`, found `,`"},
		{"[a,,b]", "1:4: expected a term after `,`, found `,`"},
		{"f [a, b", "1:3: this `[` is never closed: expected `]`"},
		{"[a, b)", "1:6: expected `]` to close the `[` at 1:1"},
		{", a", "1:1: expected a term, a definition or an import, found `,`"},
		{"eval a : m =q> m", "1:12: there is no step `=q>`"},
		{"eval a : m <b:s= m", "1:12: there is no step `<b:s=`"},
		{"eval a : m =b>", "1:15: expected a term after `=b>`"},
		{"eval a : =b> m", "1:9: expected a term after `:`"},
		{"eval a : (m =b> m)", "1:10: this `(` is never closed"},
		{"eval a : m; =b> m", "1:13: unexpected `=b>`: a step belongs in a claim"},
		{"eval a : m\nn =b> m", "2:3: unexpected `=b>`: a step belongs in a claim"},
		{"eval a : m", "1:1: nothing to run: there are claims"},
		{"import prelude", "1:8: expected a name in double quotes"},
		{"import \"prelude\nx", "1:8: this quotation mark is never closed"},
		{"a {- b", "1:3: this comment is never closed"},
		{"a @ b", "1:3: unexpected character `@`; expected a name"},
		{"a § b", "1:3: unexpected character `§` (U+00A7)"},
		{"a \x1b[2J", "1:3: unexpected control character U+001B"},
		{"a; b", "1:4: a second term"},
		{"a)\nb = (", "1:2: unexpected `)`"},
		{"a = b\na = c", "2:1: `a` is defined twice; the first definition is on line 1"},
		{"a = b\nb = c\nc = a\nx", "3:5: mutual recursion is not supported: `a` uses `b`, which uses `c`, which uses `a`"},
		{"f 10000001", "1:3: the numeral `10000001` is too large: the limit is 10,000,000"},
		{"1 1 10000000", "1:5: the numeral `10000000` is too large"},
		{strings.Repeat("9", 100), "1:1: the numeral `999"},
	} {
		_, err := Compile("t.lam", []byte(c[0]), Options{})
		var e *Error
		if assert.ErrorAs(t, err, &e, c[0]) {
			assert.True(t, strings.HasPrefix(e.Error(), "t.lam:"+c[1]), "%q gave: %v", c[0], e)
			assert.NotContains(t, e.Error(), "\x1b")
		}
	}
}

func TestErrorShowsItsLine(t *testing.T) {
	_, err := Compile("t.lam", []byte("a\n\tλx. ) b\n c"), Options{})
	assert.EqualError(t, err, "t.lam:2:6: expected a term after `.`, found `)`\n    \tλx. ) b\n    \t    ^")

	long := strings.Repeat("é ", 10_000)
	_, err = Compile("t.lam", []byte(long+")"+long), Options{})
	assert.Less(t, len(err.Error()), 500)
}

func TestIncomplete(t *testing.T) {
	for src, want := range map[string]bool{
		"(a": true, "a =": true, `\x.`: true, `\`: true, "(let a = b": true, "let a = b in": true, "a {-": true,
		"a)": false, "(a; ": false, "a = b; a = c": false, `import "a`: false,
	} {
		_, err := Compile("t.lam", []byte(src), Options{})
		var e *Error
		require.ErrorAs(t, err, &e, src)
		assert.Equal(t, want, e.Incomplete, src)
	}
}

func TestWarnings(t *testing.T) {
	for src, want := range map[string]string{
		"λxy.x y":                     "1:2 `λxy.` binds the one name `xy`, so `x` is free; to bind each letter, write `λx y.` or use --syntax letters",
		"λxyz.xz(yz)":                 "1:2 `λxyz.` binds the one name `xyz`, so `xz` is free; to bind each letter, write `λx y z.` or use --syntax letters",
		"λx₁x₂.x₂":                    "1:2 `λx₁x₂.` binds the one name `x₁x₂`, so `x₂` is free; to bind each letter, write `λx₁ x₂.` or use --syntax letters",
		"twice = a\ntwcie twcie":      "2:1 `twcie` is not defined, so it is a free variable; did you mean `twice`?",
		"let true = a in TRUE":        "1:17 `TRUE` is not defined, so it is a free variable; did you mean `true`?",
		`import "prelude"; a = suc;a`: "1:23 `suc` is not defined, so it is a free variable; did you mean `succ`?",
		"f a\ng b\nh c":               "2:1 this line goes on with the term above, as an argument; if that is meant, indent it, and to run each line by itself use --lines",
		"a + b":                       "1:3 `+` is an argument of what stands before it: there are no infix operators; put it first, as in `+ a b`",
		"+ = a; 1 + 2":                "1:10 `+` is an argument of what stands before it: there are no infix operators; put it first, as in `+ a b`",
		`\n. f n-1`:                   "1:7 `n-1` is one name, and a free variable: there are no infix operators or signs of numerals; put the function first, as in `sub m n`",
		"val k = x => x\nk a":         "1:1 this defines `val`, with the parameter `k`; to define `k`, leave `val` out",
		"let a = b\n f x = c in a":    "2:2 this goes on with the binding above, and only the last name before `=` is defined; for a binding with parameters, end the one above with `;`",
		"succ (pred n)":               "1:1 `succ` is a free variable here; for the prelude's, use --prelude or `import \"prelude\"`",
		"+ = a; f + 0":                "",
		"+ a (is-nil? b)":             "",
		"A B C":                       "",
		"λxy.xy z":                    "",
		"λx xy.x xy":                  "",
		"x = a\nλxy.x":                "2:2 `xy` is read as one binder; use --syntax letters if it is `x y`",
		`\input. n input`:             "",
		`\first. frist`:               "",
		"fib1 = a\nfib2":              "",
		`import "prelude"; f x foo`:   "",
		"\\x.\nf (a\nb)\n c":          "",
	} {
		var got []string
		_, err := Compile("t.lam", []byte(src), Options{Warn: func(w *Error) {
			assert.Contains(t, w.Error(), ": warning: ")
			got = append(got, fmt.Sprintf("%d:%d %s", w.Line, w.Column, w.Message))
		}})
		require.NoError(t, err, src)
		assert.Equal(t, want, strings.Join(got, "\n"), src)
	}
}
