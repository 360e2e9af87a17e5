package graph_test

import (
	"errors"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"lkvm/asm"
	"lkvm/compiler"
	"lkvm/term"
	"lkvm/vm/internal/graph"
)

func merge(t *testing.T, source string, names bool) (*asm.Program, *graph.Graph) {
	p, err := compiler.Compile("test.lam", []byte(source), compiler.Options{})
	require.NoError(t, err)
	var g graph.Graph
	_, err = g.AddMerged(p, names, func(int64) error { return nil })
	require.NoError(t, err)
	require.True(t, term.Equal(p.Term(), (&asm.Program{Code: g.Code, Names: g.Names}).Term()), source)
	for n, in := range g.Code {
		if _, addr := g.Origin(graph.Node(n)); in.Op != asm.Jump {
			require.Equal(t, in.Op, p.Code[addr].Op)
		}
	}
	return p, &g
}

func TestEqualClosedCodeIsLinkedOnce(t *testing.T) {
	for _, c := range []struct {
		source string
		names  bool
		length int
		shared int
	}{
		{`f (\x. x x) (\x. x x) (\x. x x)`, true, 4 + 4, 0},
		{`f (\x. x x) (\y. y y)`, true, 3 + 4 + 4, 0},
		{`f (\x. x x) (\y. y y)`, false, 3 + 4, 0},
		{`\y. f (y y) (y y)`, true, 4 + 3 + 3, 0},
		// A definition is evaluated once to normal form, and its copy is not.
		{`d = g a; f d d (g a)`, true, 4 + 3 + 3, 1},
	} {
		_, g := merge(t, c.source, c.names)
		require.Len(t, g.Code, c.length, c.source)
		require.Len(t, g.Shared, c.shared, c.source)
	}
}

func TestAFunctionalStaysInPlace(t *testing.T) {
	const y, f = `(\f. (\x. f (x x)) (\x. f (x x)))`, `(\r x. r x)`
	_, g := merge(t, "g "+f+" ("+y+f+") "+f, true)
	recursive := 0
	for n := range graph.Node(len(g.Code)) {
		if g.IsRecursive(n) {
			recursive++
			require.False(t, g.IsRoot(g.Arg(n)))
		}
	}
	require.Equal(t, 1, recursive)
}

func TestMergingCanBeStopped(t *testing.T) {
	p, _ := merge(t, "f"+strings.Repeat(" a", 40_000), true)
	stop := errors.New("stop")
	_, err := new(graph.Graph).AddMerged(p, true, func(int64) error { return stop })
	require.ErrorIs(t, err, stop)
}
