package compiler_test

import (
	"bufio"
	"bytes"
	"context"
	"encoding/binary"
	"hash/crc32"
	"io"
	"io/fs"
	"os"
	"slices"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/require"

	"lkvm/asm"
	"lkvm/compiler"
	"lkvm/internal/source"
	"lkvm/term"
)

// Each reader is fuzzed through Load, and what it accepts is put through every
// writer and every machine. To search with bounds checks and a heap checker:
//
//	go test ./compiler -tags checked -run '^$' -fuzz FuzzSource -fuzztime 5m

var sourceSeeds = []string{
	`(\x. x x) (λy z → y) \f\x f (f x)`,
	"import \"prelude\"\nfac = \\n. iszero n 1\n  (mul n (fac (pred n))) -- note\nfac 2",
	`import "lib.lam"; main := let a = two; b = b a c = x₁′ in {- {- -} -} c b`,
	`(\x. x x x) (\x. x x x)`,
	`\input. input (\h t u p. p h t) input`,
	"twice = λxy.x y\ntwcie (\n#",
	`def k = \p. [p, [], "a\n\x41λ", [k,],] /* note */ ; k “b”`,
	"let i = \\x -> x\neval a : i m =d> (\\x -> x) m\n  <n*= [m,] =b:w> m\nconf b: i\ni",
	"\xff\xfex\x00\r\x00",
}

// options let source import one file, which is not on any disk.
var options = compiler.Options{
	Warn:      func(*compiler.Error) {},
	MaxMemory: 4 << 20, // so that no time goes into large numerals
	ReadFile: func(path string) ([]byte, error) {
		if path != "lib.lam" {
			return nil, fs.ErrNotExist
		}
		return []byte("two = 2"), nil
	},
}

// seedPrograms returns the version 1 fixture and the source seeds that compile.
func seedPrograms(f *testing.F) []*asm.Program {
	data, err := os.ReadFile("../asm/testdata/v1.lkb")
	require.NoError(f, err)
	fixture, err := asm.Decode(data)
	require.NoError(f, err)
	programs := []*asm.Program{fixture}
	for _, src := range sourceSeeds {
		if p, err := compiler.Compile("f.lam", []byte(src), options); err == nil {
			programs = append(programs, p)
		}
	}
	return programs
}

// notationSeeds are for every notation, so that each meets the others' text too.
var notationSeeds = []string{
	"S = λxyz.xz(yz); K = λx₁y'.x₁; SKK(λsz.s(sz))ab",
	"λλ2 (2 1) \\ \\.1 (f 0)",
	"(define (k x y) x) ; note\n#| c |# (import \"lib.lam\") ((lambda (a->b) a->b) [k two])",
	`$\left(\lambda x_{1}\,\alpha^{\prime}.\mathit{is\_nil}\ x_1~\alpha'\right)\quad y$ % note`,
	"let rec f x = f x\nlet + = fun a b -> [a b] // note\n(lambda x, y: x => (p) => p)(+)",
	"let i = \\x. x\n    k x y = x\nin if k then n-1 else a <= b",
	"(define(0)0)#0",
	"(define (f x) (let* ((a x) [b a]) (let ((a b) (b a)) (a b)))) (f f)",
	"( λ u . u u ) w {\\displaystyle (\\lambda u.u\\,u)\\,\\mathrm {w} }",
	"\\begin{align*}\n I &= \\lambda x _{1}.x_ {1} \\label{i}\\\\\n &I\\ a\n\\end{align*}",
	"> (λφ x [u ↦ ϕ] 'x' x² (* pab *) fn [p])",
	"#define a b\n0100100010",
}

func fuzzText(f *testing.F, try func(t *testing.T, data []byte)) {
	for _, src := range slices.Concat(sourceSeeds, notationSeeds) {
		f.Add([]byte(src))
	}
	f.Fuzz(try)
}

func fuzzSyntax(f *testing.F, syntaxes ...compiler.Syntax) {
	fuzzText(f, func(t *testing.T, data []byte) {
		for _, s := range syntaxes {
			o := options
			o.Syntax = s
			loadWith(t, "f.lam", data, o)
			checkSaved(t, data, o)
			checkSpansAndClaims(t, data, o)
		}
	})
}

// checkSpansAndClaims checks that each span lies in its text, and that the terms of claims are valid code.
func checkSpansAndClaims(t *testing.T, data []byte, o compiler.Options) {
	o.Spans = true
	if p, err := compiler.Compile("f.lam", data, o); err == nil {
		text, _ := source.Decode(data)
		require.Len(t, p.Spans, len(p.Code))
		for addr, s := range p.Spans {
			if s.Start > s.End || p.Pos[addr].File == 0 && int(s.End) > len(text) {
				t.Fatalf("address %d has the span %v", addr, s)
			}
		}
	}
	claims, _ := compiler.Claims("f.lam", data, o)
	for _, c := range claims {
		for _, step := range c.Steps {
			for _, compile := range []func(context.Context) (*asm.Program, error){step.Written, step.Program} {
				if p, err := compile(t.Context()); err == nil {
					require.NoError(t, asm.Verify(p))
				}
			}
		}
	}
}

func FuzzSource(f *testing.F)   { fuzzSyntax(f, compiler.Lam) } // LaTeX too
func FuzzLetters(f *testing.F)  { fuzzSyntax(f, compiler.Letters) }
func FuzzDeBruijn(f *testing.F) { fuzzSyntax(f, compiler.DeBruijn, compiler.DeBruijn1) }
func FuzzLisp(f *testing.F)     { fuzzSyntax(f, compiler.Lisp) }

// FuzzAuto checks that a guess never changes a closed program, nor an open
// one without a note or an error.
func FuzzAuto(f *testing.F) {
	fuzzText(f, func(t *testing.T, data []byte) {
		noted, o := false, options
		o.Syntax, o.Warn = compiler.Auto, func(w *compiler.Error) { noted = noted || w.Note }
		guessed := loadWith(t, "f.lam", data, o)
		lam, err := compiler.Compile("f.lam", data, options)
		if err != nil {
			require.True(t, guessed == nil || noted)
		} else if told := noted || guessed == nil; !told || !slices.ContainsFunc(lam.Code, func(in asm.Instr) bool { return in.Op == asm.Free }) {
			require.Equal(t, lam, guessed)
		}
	})
}

// FuzzLines reads a stream as a whole, and byte by byte.
func FuzzLines(f *testing.F) {
	fuzzText(f, func(t *testing.T, data []byte) {
		o := options
		o.Syntax = compiler.Syntax(len(data) % int(compiler.BLC8))
		for _, r := range []io.Reader{bytes.NewReader(data), iotest.OneByteReader(bytes.NewReader(data))} {
			for lines := range compiler.ReadLines("f.lam", r, o) {
				for _, line := range lines {
					if p, _, err := line.Compile(); err == nil {
						require.NoError(t, asm.Verify(p))
					}
				}
			}
		}
	})
}

// checkSaved checks that what a scope saves loads back, whatever it was typed in.
func checkSaved(t *testing.T, data []byte, o compiler.Options) {
	var typed, loaded compiler.Scope
	if _, _, err := typed.Add("f.lam", data, o); err != nil || bytes.Contains(data, []byte("0000")) {
		return
	}
	var saved bytes.Buffer
	require.NoError(t, typed.Save(&saved, "."))
	_, _, err := loaded.Add("f.lam", saved.Bytes(), options)
	require.NoError(t, err, saved.String())
	for _, name := range typed.Defined() {
		if want, err := typed.Program(name); err == nil && source.IsName(name) {
			got, err := loaded.Program(name)
			require.NoError(t, err, saved.String())
			require.True(t, term.Equal(want.Term(), got.Term()), saved.String())
		}
	}
}

func FuzzAssembly(f *testing.F) {
	f.Add([]byte("push 1\ngrab\npush 3\njump i\ni: grab x\npush 7\naccess 0\naccess 0"))
	for _, p := range seedPrograms(f) {
		var text bytes.Buffer
		require.NoError(f, asm.Disassemble(&text, &asm.Program{Code: p.Code, Names: p.Names}))
		f.Add(text.Bytes())
	}
	fixture, err := os.ReadFile("../asm/testdata/v1.lka")
	require.NoError(f, err)
	f.Add(fixture)
	f.Fuzz(func(t *testing.T, data []byte) { load(t, "f.lka", data) })
}

// FuzzBytecode changes the body of a file, and makes its length and checksum right.
func FuzzBytecode(f *testing.F) {
	for _, p := range seedPrograms(f) {
		for _, file := range [][]byte{asm.Encode(p), asm.Encode(&asm.Program{Code: p.Code, Names: p.Names})} {
			f.Add(file[16 : len(file)-4])
		}
	}
	f.Fuzz(func(t *testing.T, body []byte) {
		file := binary.LittleEndian.AppendUint64([]byte("\x89LKB\x01\x00\x00\x00"), uint64(len(body)))
		file = append(file, body...)
		load(t, "f.lkb", binary.LittleEndian.AppendUint32(file, crc32.ChecksumIEEE(file)))
		load(t, "f.lkb", body)
	})
}

func FuzzBLC(f *testing.F) {
	for _, p := range seedPrograms(f) {
		for _, packed := range []bool{false, true} {
			var data bytes.Buffer
			if p.Term().WriteBLC(&data, packed, []byte("10")) == nil {
				f.Add(data.Bytes())
			}
		}
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		for name, s := range map[string]compiler.Syntax{"f.blc": compiler.BLC, "f.blc8": compiler.BLC8} {
			whole := load(t, name, data)
			p, err := compiler.ReadBLC("f", bufio.NewReader(iotest.HalfReader(bytes.NewReader(data))), compiler.Options{Syntax: s})
			if whole != nil && (err == nil || s == compiler.BLC8) {
				require.NoError(t, err)
				require.Equal(t, whole.Code, p.Code)
			}
		}
		loadWith(t, "f.Blc", data, compiler.Options{Syntax: compiler.Auto, ByteInput: true})
	})
}

func load(t *testing.T, name string, data []byte) *asm.Program {
	return loadWith(t, name, data, options)
}

func loadWith(t *testing.T, name string, data []byte, o compiler.Options) *asm.Program {
	p, err := compiler.Load(name, data, o)
	if err != nil {
		require.NotContains(t, err.Error(), "\x1b")
		return nil
	}
	require.NoError(t, asm.Verify(p))
	if len(p.Code) < 5000 {
		checkWriters(t, p)
		if o.Syntax == compiler.ByExtension || o.Syntax == compiler.Lam { // the others give the same programs, and their time is better spent on text
			checkMachines(t, p)
		}
	}
	return p
}

func checkWriters(t *testing.T, p *asm.Program) {
	file := asm.Encode(p)
	decoded, err := asm.Decode(file)
	require.NoError(t, err)
	var text bytes.Buffer
	require.NoError(t, asm.Disassemble(&text, decoded))
	assembled, err := asm.Assemble("f.lka", text.Bytes())
	require.NoError(t, err)
	require.Equal(t, file, asm.Encode(assembled))

	want := p.Term()
	lowered, err := asm.FromTerm(want)
	require.NoError(t, err)
	require.True(t, term.Equal(want, lowered.Term()))
	if want.Size().BitLen() > 10 {
		return
	}
	for format, s := range map[term.Format]compiler.Syntax{term.Source: compiler.Lam, term.LaTeX: compiler.Lam, term.DeBruijn: compiler.DeBruijn} {
		text.Reset()
		require.NoError(t, want.Print(t.Context(), &text, format, 0))
		parsed, err := compiler.Compile("f.lam", text.Bytes(), compiler.Options{Syntax: s})
		require.NoError(t, err)
		require.True(t, term.Equal(want, parsed.Term()), text.String())
	}
	var blc bytes.Buffer
	if want.WriteBLC(&blc, true, nil) == nil {
		read, _, err := term.ReadBLC(blc.Bytes(), true)
		require.NoError(t, err)
		require.True(t, term.Equal(want, read), want)
	}
}
