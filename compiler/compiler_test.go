package compiler

import (
	"bytes"
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lkvm/asm"
)

const yText = `(\f. (\x. x x) (\x. f (x x)))`

func compile(t *testing.T, src string) *asm.Program {
	t.Helper()
	p, err := Compile("t.lam", []byte(src), Options{})
	require.NoError(t, err, src)
	require.NoError(t, asm.Verify(p), src)
	return p
}

func TestMeaning(t *testing.T) {
	for _, c := range [][2]string{
		// Abstraction
		{`\x.x`, `\x. x`},
		{`λx y -> x`, `\x. \y. x`},
		{`λx → λy ↦ x`, `\x. \y. x`},
		{`\f\x f (f x)`, `\f. \x. f (f x)`},
		{`\x y z`, `\x. y z`},
		{`\x y \z. z`, `\x. y (\z. z)`},
		{`f \x. x y`, `f (\x. x y)`},
		{`f a (b c) \x. g \y. y`, `f a (b c) (\x. g (\y. y))`},
		{`(\x. x) ((y))`, `(\x. x) y`},
		{`\x x. x`, `\x. \x. x`},
		{`fλx.x`, `f (\x. x)`},
		// Names and numerals
		{`4k x₁' _ слово 変数 letter inner`, `4k x₁' _ слово 変数 letter inner`},
		{`0 02`, `(\f. \x. x) (\f. \x. f (f x))`},
		{`\2. 2`, `\2. 2`},
		{"2 = a\n2", `a`},
		{`٣`, `٣`},
		// Let
		{`let a = t; b = u in v`, `(\a. (\b. v) u) t`},
		{`let a = t b = a; in b`, `(\a. (\b. b) a) t`},
		{`let a = \x x b := c in b`, `(\a. (\b. b) c) (\x. x)`},
		{`f let a = let b = c in b in a d`, `f ((\a. a d) ((\b. b) c))`},
		{`let a = \a. a in a`, `(\a. a) (\a. a)`},
		{`\a. let a = a in b`, `\a. (\a. b) (` + yText + ` (\a. a))`},
		{"let a = b\nin\nlet c = d\nin\nc", `(\a. (\c. c) d) b`},
		// Definitions
		{"a = b; c := a a; c", `b b`},
		{"main = a\na = \\x. x", `\x. x`},
		{"main = a\nb", `b`},
		{"a\na = b", `b`},
		{"a = x\n\\x. a x", `\x1. x x1`},
		{"a = x\n\\a. a", `\a. a`},
		{"f = \\n. f n\nf", yText + ` (\f. \n. f n)`},
		{"x = f x\nx", yText + ` (\x. f x)`},
		{"a = b\n  c\n-- note\n\n  d\na", `b c d`},
		{"a = (b\nc)\na", `b c`},
		{"a = let b = c\nd = b\nin\nd\na", `(\b. (\d. d) b) c`},
		{"a = b\n{- note -} c = a\nc", `b`},
		{"\\x.\nx", `\x. x`},
		{";; a ;", `a`},
		// Parameters, and lets that no "in" closes
		{"k x y = x\nk", `\x. \y. x`},
		{"a\nb = c", `a`},
		{"f n = f n; f", yText + ` (\f. \n. f n)`},
		{"let k x y = x; i z = z in k", `(\k. (\i. k) (\z. z)) (\x. \y. x)`},
		{"let i z = z\n    k x y = x\nin k", `(\i. (\k. k) (\x. \y. x)) (\z. z)`},
		{"let a = b\n f x = c in a", `(\a. (\x. a) c) (b f)`},
		{"let a = b\nlet rec c x = a;;\nlet d = c in d", `(\d. d) (\x. b)`},
		{"let rec = a in rec", `(\rec. rec) a`},
		// Lambdas of other languages
		{"lambda x, y: x", `\x. \y. x`},
		{"lambda x. f fun y fn -> fn", `\x. f (\y. \fn. fn)`},
		{"f = fn x => x\n(x) => (y, z) => f(w => x)", `\x. \y. \z. (\x. x) (\w. x)`},
		{`\fun x -> fun lambda`, `\fun. \x. fun lambda`},
		{"x ↦ [x x] x", `\x. x x x`},
		// Signs
		{`\!a. !a`, `\!a. !a`},
		{`\x->x`, `\x. x`},
		{"<= = a; set! = b; K* = c; ∧=d; <= set! K* ∧ == is-nil?", `a b c d == is-nil?`},
		// LaTeX
		{`\(\bigl(\lambda x'_{1}\,\alpha.\alpha\quad x^{\prime}_1\bigr)\)`, `\x'_1. \α. α x'_1`},
		{`$$\lambda x_{1}x_{2}.\ \mathit{is\_nil}~x_2$$ % note`, `\x_1. \x_2. is_nil x_2`},
		{`f\ a\ b`, `f a b`},
		{`\mathit{-}\ a`, `- a`},
		{`f\ a\,b`, `f a b`},
		{`f \quad a`, `f a`},
		{"I \\equiv \\lambda x.x\n\\text{I}", `\x. x`},
		{`\ x. \left \right \quad left (quad right)`, `\x. \left. \right. \quad. left (quad right)`},
		{"\\x. x -- $ \\lambda x", `\x. x`},
		// Comments
		{"a // b", `a`},
		{"a -- b\n # c\n d {- e {- f -} \n -} g", `a d g`},
		{"#!/usr/bin/env lkvm\na--b", `a`},
	} {
		assert.Equal(t, c[1], compile(t, c[0]).Term().String(), c[0])
	}
}

func TestCode(t *testing.T) {
	var text bytes.Buffer
	require.NoError(t, asm.Disassemble(&text, compile(t, "I = \\x. x\nsame = I\nunused = 1000\nlet a = same y in I a I")))
	assert.Equal(t, `.version 1
.file "t.lam"

        PUSH L6             @4:5        ; a
        GRAB a              @4:5
        PUSH L9             @4:19       ; I
        PUSH L5             @4:19
        JUMP L9             @4:19       ; I
L5:     ACCESS 0            @4:21       ; a

.def a                      @4:5
L6:     PUSH L8             @4:9
        JUMP L11            @4:9        ; same
L8:     FREE y              @4:14

.def I                      @1:1
L9:     GRAB x              @1:6
        ACCESS 0            @1:9        ; x

.def same                   @2:1
L11:    JUMP L9             @2:8        ; I
`, text.String())
}

func TestRecursiveBindingIsNamedAtItsFixedPoint(t *testing.T) {
	p := compile(t, "let f = f in f")
	assert.Equal(t, []asm.Def{{Addr: p.Code[0].Arg, Name: 0, Pos: asm.Pos{Line: 1, Column: 5}}}, p.Defs)
}

func TestWhatIsUnusedCostsNothing(t *testing.T) {
	assert.Equal(t, compile(t, "\n\n\\x. x"), compile(t, "import \"prelude\"\nbig = mul 99999999999 2\n\\x. x"))
}

func TestLines(t *testing.T) {
	results := func(src string) (list []string) {
		for p, err := range Lines("t.lam", []byte(src), Options{}) {
			if err != nil {
				list = append(list, strings.Fields(err.Error())[0])
			} else {
				list = append(list, fmt.Sprint(p.Pos[0].Line, " ", p.Term()))
			}
		}
		return list
	}
	assert.Equal(t,
		[]string{"2 b", "3 c d", "t.lam:5:1:", "t.lam:6:1:", `7 \x. y`, "t.lam:8:1:", "t.lam:9:4:", `12 \x. x`},
		results("-- note\na\n  c d\n\n(e\n?\n\\x y\n. z\nf; g\na = b {- two\nlines -}\nimport \"prelude\"; I"))
	assert.Equal(t, []string{"t.lam:2:5:"}, results("a\nb = )\nc"))
	assert.Empty(t, results("a = b"))
}

func TestLoad(t *testing.T) {
	bytecode := string(asm.Encode(compile(t, `\a. a`)))
	for name, data := range map[string]string{
		"p.lam": `\a. a`, "p.txt": `\a. a`, "p.lkb": bytecode, "p": bytecode, "p.blc8": " ",
		"p.LKA": "GRAB a\nACCESS 0", "p.blc": "00 10\r\n", "wide.blc": "\xff\xfe0\x000\x001\x000\x00\n\x00",
	} {
		p, err := Load(name, []byte(data), Options{})
		require.NoError(t, err, name)
		assert.Equal(t, `\a. a`, p.Term().String(), name)
		assert.Empty(t, p.Input, name)
	}
	p, err := Load("p.blc", []byte("0010 01\n"), Options{})
	require.NoError(t, err)
	assert.Equal(t, "01", string(p.Input))

	for _, c := range [][3]string{
		{"p.lkb", `\x. x`, "p.lkb: not lkvm bytecode"},
		{"p.lkb", "", "p.lkb is empty"},
		{"p.blc", "", "p.blc is empty"},
		{"p.blc", "\x00\x00\x01", "packed BLC belongs in a .blc8 file"},
		{"p.blc", "00", "p.blc:1:3: the BLC term is truncated"},
		{"p.lam", "\x7fELF\x02\x01\x01\x00\x00\x00\x00\x00", "p.lam is a binary file"},
	} {
		_, err := Load(c[0], []byte(c[1]), Options{})
		assert.ErrorContains(t, err, c[2])
	}
}
