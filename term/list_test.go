package term

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func boolNode(b *Builder, value bool) Node {
	yes, no := b.Bind("t"), b.Bind("f")
	if value {
		return b.Lam(yes, b.Lam(no, b.Var(yes)))
	}
	return b.Lam(yes, b.Lam(no, b.Var(no)))
}

func listNode(b *Builder, items ...Node) Node {
	list := boolNode(b, false)
	for i := range items {
		p := b.Bind("p")
		list = b.Lam(p, b.App(b.App(b.Var(p), items[len(items)-1-i]), list))
	}
	return list
}

func TestList(t *testing.T) {
	var b Builder
	x, y := b.Free("x"), b.Free("y")
	items, ok := b.Term(listNode(&b, x, y, x)).List()
	require.True(t, ok)
	assert.Equal(t, []Term{b.Term(x), b.Term(y), b.Term(x)}, items)

	p := b.Bind("p")
	usesP := b.Lam(p, b.App(b.App(b.Var(p), b.Var(p)), listNode(&b)))
	for _, other := range []Term{{}, b.Term(x), b.Term(boolNode(&b, true)), b.Term(usesP)} {
		_, ok := other.List()
		assert.False(t, ok)
	}
}

func TestBytes(t *testing.T) {
	var b Builder
	zero, one := boolNode(&b, true), boolNode(&b, false)
	a := listNode(&b, zero, one, one, zero, zero, zero, zero, one)
	text, ok := b.Term(listNode(&b, a, a)).Bytes()
	require.True(t, ok)
	assert.Equal(t, "aa", string(text))

	for _, item := range []Node{listNode(&b, zero), listNode(&b, zero, one, one, zero, zero, zero, zero, a), zero} {
		_, ok := b.Term(listNode(&b, a, item)).Bytes()
		assert.False(t, ok)
	}
}
