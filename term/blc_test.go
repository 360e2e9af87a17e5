package term_test

import (
	"bytes"
	"io"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lkvm/term"
)

func TestBLCReadsAndWrites(t *testing.T) {
	for _, c := range []struct{ term, text, packed string }{
		{`\a. a`, "0010", "\x20"},
		{`\a. \b. a`, "0000110", "\x0c"},
		{`\a. \b. a (a b)`, "0000011100111010", "\x07\x3a"},
		{`\a. \b. \c. a c (b c)`, "00000001011110100111010", "\x01\x7a\x74"},
		{`(\a. a) (\a. \b. b) (\a. a)`, "010100100000100010", "\x52\x08\x80"},
	} {
		for packed, data := range map[bool]string{false: c.text, true: c.packed} {
			got, input, err := term.ReadBLC([]byte(data+"1x\xff"), packed)
			require.NoError(t, err)
			assert.Equal(t, c.term, got.String())
			assert.Equal(t, "1x\xff", string(input))

			var out bytes.Buffer
			require.NoError(t, got.WriteBLC(&out, packed, input))
			assert.Equal(t, data+"1x\xff", out.String())
		}
	}
}

func TestBLCWhiteSpaceIsInputOnlyWhenPacked(t *testing.T) {
	id, input, err := term.ReadBLC([]byte(" 00\r\n1\u00a00\u200b 1\t1\n"), false)
	require.NoError(t, err)
	assert.Equal(t, "11", string(input))

	_, input, err = term.ReadBLC([]byte("\x2f a\n"), true)
	require.NoError(t, err)
	assert.Equal(t, " a\n", string(input))
	assert.ErrorContains(t, id.WriteBLC(io.Discard, false, input), "white space")
}

func TestReadBLCErrors(t *testing.T) {
	for text, cause := range map[string]string{
		"":       "not complete after 0 bits",
		"010010": "not complete after 6 bits",
		"00111":  "not complete after 5 bits",
		"00110":  "the variable at bit 3 has index 1",
		"10":     "open",
		"0020":   `after 2 bits: expected 0 or 1, found "2"`,
	} {
		_, _, err := term.ReadBLC([]byte(text), false)
		assert.ErrorContains(t, err, cause)
	}
	_, _, err := term.ReadBLC([]byte{0, 0}, true)
	assert.ErrorContains(t, err, "not complete after 16 bits")
}

func TestBLCHasNoLimitOnDepth(t *testing.T) {
	const depth = 200_000
	text := "00" + strings.Repeat("011000", depth) + strings.Repeat("1", depth+1) + "0"
	deep, _, err := term.ReadBLC([]byte(text), false)
	require.NoError(t, err)
	var out strings.Builder
	require.NoError(t, deep.WriteBLC(&out, false, nil))
	assert.True(t, text == out.String())
}

func TestWriteBLCRefusesBeforeWriting(t *testing.T) {
	var b term.Builder
	x := b.Bind("x")
	doubled := func(times int) term.Node {
		n := b.Var(x)
		for range times {
			n = b.App(n, n)
		}
		return n
	}
	farIndices := doubled(16)
	for range 20_000 {
		farIndices = b.Lam(b.Bind("y"), farIndices)
	}
	for cause, n := range map[string]term.Node{
		"`y` is free":    b.Free("y"),
		"`x` is free":    b.Var(x),
		"67108864 nodes": doubled(100),
		"bits, and the":  b.Lam(x, farIndices),
	} {
		var out bytes.Buffer
		assert.ErrorContains(t, b.Term(n).WriteBLC(&out, true, nil), cause)
		assert.Zero(t, out.Len())
	}
}
