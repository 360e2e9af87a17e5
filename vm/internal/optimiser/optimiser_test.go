//go:build !env_array && !env_skew

package optimiser_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"lkvm/compiler"
	"lkvm/heap"
	"lkvm/vm/internal/block"
	"lkvm/vm/internal/graph"
	"lkvm/vm/internal/optimiser"
	"lkvm/vm/internal/state"
	"lkvm/vm/internal/symbolic"
)

var (
	byName = state.Mode{}
	byNeed = state.Mode{Lazy: true}
)

// load returns an optimiser, and the codes of some programs.
func load(t *testing.T, mode state.Mode, sources ...string) (o *optimiser.Optimiser, codes []heap.Word) {
	var g graph.Graph
	for _, source := range sources {
		p, err := compiler.Compile("test.lam", []byte(source), compiler.Options{})
		require.NoError(t, err)
		g.Add(p)
	}
	o = optimiser.New(&g, mode)
	for _, entry := range g.Entries {
		codes = append(codes, o.Codes.Of(o.Scopes.SourceOf(entry)))
	}
	return o, codes
}

// requireListing compares a block with its listing, in which a code is its role, and the branches are numbered.
func requireListing(t *testing.T, o *optimiser.Optimiser, want string, b block.Block) {
	t.Helper()
	var got, branches []string
	branch := func(code heap.Word) string {
		name := fmt.Sprint("c", code)
		if code == b.Code || o.Root(code) != b.Code && b.Code >= state.FirstCode {
			return "a wrong block"
		}
		if !slices.Contains(branches, name) {
			branches = append(branches, name)
		}
		return fmt.Sprint("branch ", 1+slices.Index(branches, name))
	}
	for _, in := range b.Instrs {
		line := in.Format(func(code heap.Word) string {
			if code < state.FirstCode {
				return "built-in"
			}
			return o.Codes.Source(code).Role.String()
		}, branch)
		got = append(got, strings.Join(strings.Fields(line), " "))
	}
	require.Equal(t, strings.ReplaceAll(strings.TrimSpace(want), "\t", ""), strings.Join(got, "\n"))
}

func TestBlocks(t *testing.T) {
	for _, c := range []struct {
		why, source string
		mode        state.Mode
		args        int
		want        string
	}{
		{"an argument that stays where it is costs nothing", `\f x. f x`, byName, 2, `
			begin take 2 beta steps, and at most 0 words of heap
			enter s[-1], with the stack -1`},
		{"a known function is inlined, and its redexes bind for free", `let k = \a b. a; i = \a. a in \x y. k (i x) y`, byName, 2, `
			begin take 7 beta steps, and at most 0 words of heap
			enter s[-1], with the stack -2`},
		{"a closed argument is static", `\f. f (\x. x)`, byName, 1, `
			begin take 1 beta steps, and at most 0 words of heap
			move env ← s[-1]
			const s[-1] ← static 1
			enter env`},
		{"a closure keeps only its own variables", `\x y z f. f (x z) y`, byName, 4, `
			begin take 4 beta steps, and at most 4 words of heap
			move env ← s[-4]
			close2 s[-3] ← (code, s[-3] :: s[-1])
			move s[-4] ← s[-2]
			enter env, with the stack -2`},
		{"neighbouring constants are fused", `\f. f (\x. x) (\x y. y) (\x y. x)`, byName, 1, `
			begin take 1 beta steps, and at most 0 words of heap
			move env ← s[-1]
			const2 s[1], s[0] ← static 3, static 2
			const s[-1] ← static 1
			enter env, with the stack +2`},
		{"neighbouring moves are fused", `\f x y. f y x y x`, byName, 3, `
			begin take 3 beta steps, and at most 0 words of heap
			move2 env ← s[-1], then s[0] ← s[-3]
			move2 s[-1] ← s[-2], then t1 ← s[-3]
			move2 s[-3] ← s[-2], then s[-2] ← t1
			enter env, with the stack +1`},
		{"too few arguments", `\x y z. z x y`, byName, 2, `
			begin take 2 beta steps, and at most 2 words of heap
			jump2 code in s[-2] :: s[-1], with the stack -2`},
		{"a value with no argument", `\x. x`, byNeed, 0, `
			update if a thunk waits, copy this value to it, and enter the value again
			leave the next move to the driver`},
		{"a value with an identity", `\x. x`, state.Mode{Lazy: true, Identity: true}, 0, `
			share if a thunk waits, point it to this value, and enter the value again; else own
			leave the next move to the driver`},
		{"a shared thunk is evaluated within the block", `(\t. t t) ((\x. x) (\y z. y))`, byNeed, 0, `
			force push an update frame for this thunk, or join the one on top
			begin take 3 beta steps, and at most 2 words of heap
			const env ← static 1
			jump code in env`},
		{"a shared thunk that the block cannot finish is built", `\f. (\t. t t) (f f)`, byNeed, 1, `
			begin take 2 beta steps, and at most 2 words of heap
			close1 s[-1] ← (thunk, s[-1])
			enter s[-1]`},
		{"a thunk that nothing else has needs no frame", `\f g. (\t. t g) (f f)`, byNeed, 2, `
			begin take 3 beta steps, and at most 0 words of heap
			enter s[-1]`},
		{"a recursive call builds no closure for Y", `let loop = \a. a (\b. loop b) in loop`, byName, 1, `
			begin take 6 beta steps, and at most 0 words of heap
			move env ← s[-1]
			const s[-1] ← static 1
			enter env`},
	} {
		t.Run(c.why, func(t *testing.T) {
			o, codes := load(t, c.mode, c.source)
			b, ok := o.Compile(codes[0], c.args, symbolic.NoLimit)
			require.True(t, ok)
			requireListing(t, o, c.want, b)
		})
	}
}

func TestABlockStopsAtTheStepLimit(t *testing.T) {
	o, codes := load(t, byName, `\x y z. z x y`)
	b, ok := o.Compile(codes[0], 3, 1)
	require.True(t, ok)
	requireListing(t, o, `
			begin take 1 beta steps, and at most 0 words of heap
			jump code in s[-1], with the stack -1`, b)
	_, ok = o.Compile(codes[0], 3, 0)
	require.False(t, ok)
}

func TestTraces(t *testing.T) {
	const hot = 1 << 20
	for _, c := range []struct {
		why, source, arg string
		mode             state.Mode
		frame            bool // whether an update frame lies below the argument, with one more below that
		want             string
	}{
		{"a trace goes on into an argument", `\b. b (\x. x) (\x y. y)`, `\t f. f`, byName, false, `
			guard t1 ← env of s[-1] if its code is code, else go to branch 1
			begin take 3 beta steps, and at most 0 words of heap
			goto code, with the stack -1`},
		{"and evaluates a thunk", `\b. b b`, `(\x. x) (\y z. z)`, byNeed, false, `
			guard t1 ← env of s[-1] if its code is thunk, else go to branch 1
			begin take 3 beta steps, and at most 2 words of heap
			const env ← nil
			set cell s[-1] becomes (code, env)
			goto code, with the stack -1`},
		{"and returns through a frame", `\b. b b`, `\y z. z`, byNeed, true, `
			guard t1 ← env of s[-1] if its code is code, else go to branch 1
			guardframe go on if s[-3] is 1, else go to branch 2
			begin take 3 beta steps, and at most 2 words of heap
			const env ← nil
			set cell s[-2] becomes (code, env)
			enter s[-4], with the stack -4`},
	} {
		t.Run(c.why, func(t *testing.T) {
			o, codes := load(t, c.mode, c.source, c.arg)
			h, err := heap.New(1<<20, 2, false)
			require.NoError(t, err)
			defer h.Close()
			stack := []heap.Word{0, 0}
			if c.frame {
				stack = append(stack, h.Cell(state.Input, 0), state.Immediate(1), h.Cell(state.Blackhole, 0))
			}
			snapshot := symbolic.Snapshot{Mem: h.Mem, Stack: append(stack, h.Cell(codes[1], 0))}
			b, ok := o.Sample(codes[0], 1, snapshot, hot, hot)
			require.True(t, ok)
			requireListing(t, o, c.want, b)
			_, ok = o.Sample(codes[0], 1, snapshot, hot, hot)
			require.False(t, ok, "a trace is not extended twice")
			for proved, in := range b.Instrs {
				if in.Op.Guards() {
					branch, _ := o.Compile(heap.Word(in.L), 1, symbolic.NoLimit)
					require.Equal(t, proved, branch.Proved, "a branch assumes just the guards before its own")
				}
			}
		})
	}
}

func TestTermsOfOneShapeHaveOneCode(t *testing.T) {
	sources := []string{`\x y. x`, `\a b. a`, `\x y. y`}
	_, codes := load(t, state.Mode{Nameless: true}, sources...)
	require.Equal(t, codes[0], codes[1])
	require.NotEqual(t, codes[0], codes[2])
	_, codes = load(t, byName, sources...)
	require.NotEqual(t, codes[0], codes[1], "their names are read back")
}

func TestEveryOpIsInTheTable(t *testing.T) {
	none := func(heap.Word) string { return "" }
	names := map[string]bool{"": true}
	require.Less(t, len(block.Ops), block.OpMask+1)
	for op := range block.Leave + 1 {
		require.False(t, names[op.String()], int(op))
		names[op.String()] = true
		require.NotContains(t, (&block.Instr{Op: op, K: uint32(state.FirstCode)}).Format(none, none), "{")
	}
}
