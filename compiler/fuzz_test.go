package compiler_test

import (
	"bytes"
	"encoding/binary"
	"hash/crc32"
	"io/fs"
	"os"
	"testing"

	"github.com/stretchr/testify/require"

	"lkvm/asm"
	"lkvm/compiler"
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
	"\xff\xfex\x00\r\x00",
}

// options let source import one file, which is not on any disk.
var options = compiler.Options{
	Warn: func(*compiler.Error) {},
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

func FuzzSource(f *testing.F) {
	for _, src := range sourceSeeds {
		f.Add([]byte(src))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		load(t, "f.lam", data)
		for p, err := range compiler.Lines("f.lam", data, options) {
			if err == nil {
				require.NoError(t, asm.Verify(p))
			}
		}
	})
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
		load(t, "f.blc", data)
		load(t, "f.blc8", data)
	})
}

func load(t *testing.T, name string, data []byte) {
	p, err := compiler.Load(name, data, options)
	if err != nil {
		require.NotContains(t, err.Error(), "\x1b")
		return
	}
	require.NoError(t, asm.Verify(p))
	if len(p.Code) < 5000 {
		checkWriters(t, p)
		checkMachines(t, p)
	}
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
	parsed, err := compiler.Compile("f.lam", []byte(want.String()), options)
	require.NoError(t, err)
	require.True(t, term.Equal(want, parsed.Term()), want)
	var blc bytes.Buffer
	if want.WriteBLC(&blc, true, nil) == nil {
		read, _, err := term.ReadBLC(blc.Bytes(), true)
		require.NoError(t, err)
		require.True(t, term.Equal(want, read), want)
	}
}
