package asm

import (
	"bytes"
	"math/rand/v2"
	"os"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func fixture(t *testing.T, name string) []byte {
	data, err := os.ReadFile("testdata/" + name)
	require.NoError(t, err)
	return data
}

// The fixtures of a released version never change: every later release reads them.
func TestVersion1(t *testing.T) {
	binary, err := Decode(fixture(t, "v1.lkb"))
	require.NoError(t, err)
	text, err := Assemble("v1.lka", fixture(t, "v1.lka"))
	require.NoError(t, err)
	assert.Equal(t, text, binary)

	assert.Equal(t, `(\α'. α' α' (\x. x) y) (\f. \x. f (f x))`, binary.Term().String())
	assert.Equal(t, []string{"v1.lam", "lib/base.lam"}, binary.Files)
	assert.Equal(t, []byte("01\n\xff"), binary.Input)
	assert.Equal(t, Pos{File: 1, Line: 1, Column: 7}, binary.Pos[binary.Defs[1].Addr])
	assert.Equal(t, "id", binary.Names[binary.Defs[1].Name])
	if Version == 1 {
		assert.Equal(t, fixture(t, "v1.lkb"), Encode(text))
	}
}

func TestDecodeRefusesEveryTruncationAndFlippedBit(t *testing.T) {
	good := fixture(t, "v1.lkb")
	for n := range len(good) {
		_, err := Decode(good[:n])
		require.ErrorContains(t, err, "truncated", n)
	}
	for bit := range 8 * len(good) {
		bad := bytes.Clone(good)
		bad[bit/8] ^= 1 << (bit % 8)
		cause := "altered"
		if bit/8 >= versionAt && bit/8 < lengthAt {
			cause = "version"
		}
		_, err := Decode(bad)
		require.ErrorContains(t, err, cause, bit)
	}
	_, err := Decode(append(good, '\n'))
	assert.ErrorContains(t, err, "1 bytes follow its end")
}

func TestDecodeRefusesANewerVersion(t *testing.T) {
	data := fixture(t, "v1.lkb")
	data[versionAt] = Version + 1
	_, err := Decode(data)
	assert.ErrorContains(t, err, "is newer than this lkvm")
}

func TestEncodeIgnoresTheNumberingOfNames(t *testing.T) {
	a := &Program{Code: []Instr{{Grab, 0}, {Free, 1}}, Names: []string{"x", "y"}}
	b := &Program{Code: []Instr{{Grab, 2}, {Free, 0}}, Names: []string{"y", "unused", "x"}, Pos: make([]Pos, 2)}
	assert.Equal(t, Encode(a), Encode(b))
}

func TestBothFormsRoundTrip(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	randomPos := func() Pos {
		if rng.IntN(4) == 0 {
			return Pos{}
		}
		return Pos{rng.Uint32N(2), 1 + rng.Uint32N(3), max(1, rng.Uint32()>>rng.IntN(32))}
	}
	for range 500 {
		p, err := FromTerm(randomTerm(rng))
		require.NoError(t, err)
		p.Files = []string{`a "b"; #c.lam`, "../ü\u00a0.lam"}
		for addr := range uint32(len(p.Code)) {
			p.Pos = append(p.Pos, randomPos())
			if rng.IntN(5) == 0 {
				p.Defs = append(p.Defs, Def{addr, 0, randomPos()})
			}
			p.Input = append(p.Input, byte(rng.Uint32()), byte(rng.Uint32()))
		}
		p.Pos[0] = Pos{0, 1, 1}

		decoded, err := Decode(Encode(p))
		require.NoError(t, err)
		require.Equal(t, p, decoded)

		var text bytes.Buffer
		require.NoError(t, Disassemble(&text, p))
		assembled, err := Assemble("t.lka", text.Bytes())
		require.NoError(t, err, text.String())
		require.Equal(t, p, assembled)
	}
}
