package term

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestOpenSubtermsKeepBindersApart(t *testing.T) {
	for _, padding := range []int{0, 10_000} { // a small part of a large Builder is copied out of it
		var b Builder
		outer, inner := b.Var(b.Bind("x")), b.Var(b.Bind("x"))
		first, second := b.Term(b.App(outer, inner)), b.Term(b.App(inner, outer))
		y := b.Bind("y")
		expanded := b.Term(b.Lam(y, b.App(second.root, b.Var(y))))
		doubled(&b, b.Free("f"), padding)

		for _, format := range []Format{Source, Shared, DeBruijn} {
			assert.Equal(t, "x x1", printed(t, first, format))
			assert.Equal(t, "x1 x", printed(t, second, format))
		}
		assert.False(t, Equal(first, second))
		assert.False(t, Equal(first.Fun(), first.Arg()))
		assert.True(t, Equal(first.Fun(), second.Arg()))
		assert.True(t, Equal(first, read("x x1")))
		assert.True(t, Equal(expanded.Eta(), second))
	}
}

func TestFreeNamesDiffer(t *testing.T) {
	for seed := range uint64(500) {
		g := randomTerm(seed, 40).graph
		type variable struct {
			binder Binder
			free   string
		}
		named := map[string]variable{}
		for n := range Node(g.Len()) {
			u := g.Term(n)
			require.True(t, Equal(u, read(u.String())), "seed %d: %v", seed, u)
			if u.Kind() == App {
				continue
			}
			v := variable{free: u.Name()}
			if u.Kind() != Free {
				v = variable{binder: u.Binder()}
			}
			if other, ok := named[u.FreeName()]; ok {
				require.Equal(t, other, v, "seed %d: %s", seed, u.FreeName())
			}
			named[u.FreeName()] = v
		}
	}
}
