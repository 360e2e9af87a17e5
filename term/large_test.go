package term

import (
	"context"
	"io"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// churchNumeral has 2n + 3 nodes, none of them shared.
func churchNumeral(n int) Term {
	var b Builder
	f, x := b.Bind("f"), b.Bind("x")
	body := b.Var(x)
	for range n {
		body = b.App(b.Var(f), body)
	}
	return b.Term(b.Lam(f, b.Lam(x, body)))
}

// churchTree has 2^(depth+2) − 1 nodes, none of them shared.
func churchTree(depth int) Term {
	var b Builder
	leaf, branch := b.Bind("l"), b.Bind("n")
	var grow func(depth int) Node
	grow = func(depth int) Node {
		if depth == 0 {
			return b.Var(leaf)
		}
		return b.App(b.App(b.Var(branch), grow(depth-1)), grow(depth-1))
	}
	return b.Term(b.Lam(leaf, b.Lam(branch, grow(depth))))
}

type byteCounter int

func (c *byteCounter) Write(p []byte) (int, error) {
	*c += byteCounter(len(p))
	return len(p), nil
}

func TestAMillionLevels(t *testing.T) {
	const n = 1_000_000
	u := churchNumeral(n)
	value, ok := u.Numeral()
	assert.True(t, ok)
	assert.EqualValues(t, n, value)
	assert.EqualValues(t, 2*n+3, u.Size().Int64())
	assert.True(t, Equal(u, churchNumeral(n)))
	assert.False(t, Equal(u, churchNumeral(n-1)))

	var written byteCounter
	require.NoError(t, u.Print(t.Context(), &written, Source, 0))
	assert.EqualValues(t, len(`\f. \x. f x`)+(n-1)*len(`f ()`), written)
}

func BenchmarkSixteenMillionNodes(b *testing.B) {
	for name, u := range map[string]Term{"numeral": churchNumeral(1 << 23), "tree": churchTree(22)} {
		printing := func(format Format) func() {
			return func() { require.NoError(b, u.Print(b.Context(), io.Discard, format, 0)) }
		}
		for operation, run := range map[string]func(){
			"Size": func() { u.Size() }, "Numeral": func() { u.Numeral() }, "IsNormal": func() { u.IsNormal() },
			"Source": printing(Source), "Shared": printing(Shared), "DeBruijn": printing(DeBruijn),
		} {
			b.Run(name+"/"+operation, func(b *testing.B) {
				b.ReportAllocs()
				for b.Loop() {
					run()
				}
			})
		}
	}
}

// The exact size has a million bits, and so has that of most subterms.
func TestTheSizeOfAHugeTermCanBeRoughOrCancelled(t *testing.T) {
	var b Builder
	huge := b.Term(doubled(&b, b.Free("y"), 1_000_000))
	assert.Equal(t, 1_000_001, huge.RoughSize().BitLen())
	assert.EqualValues(t, uint64(1<<64-1), b.Term(63).RoughSize().Uint64())

	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, err := huge.SizeContext(ctx)
	assert.ErrorIs(t, err, context.Canceled)
}
