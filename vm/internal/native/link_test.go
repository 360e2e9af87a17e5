//go:build (((amd64 || arm64) && unix) || (amd64 && windows)) && !env_array && !env_skew

package native

import (
	"testing"

	"github.com/stretchr/testify/require"

	"lkvm/heap"
	"lkvm/vm/internal/block"
	"lkvm/vm/internal/state"
)

// Each distance is past the range of one more kind of jump, on one of the processors.
func TestJumpsArriveFromAnyDistance(t *testing.T) {
	const guarding, branch, jumping, first, second = state.FirstCode, state.FirstCode + 8, state.FirstCode + 16, state.FirstCode + 24, state.FirstCode + 32
	goTo := func(from, to heap.Word, steps uint32) block.Block {
		return block.Block{Code: from, Arity: 1, Instrs: []block.Instr{{Op: block.Begin, K: steps}, {Op: block.Goto, K: uint32(to)}}}
	}
	guard := goTo(guarding, guarding, 1)
	guard.Instrs = append([]block.Instr{{Op: block.GuardFrame, A: -1, K: 1, L: uint32(branch)}}, guard.Instrs...)

	for _, distance := range []int{0, 2 << 20, 129 << 20, 2049 << 20} {
		h, err := heap.New(1<<20, 2, false)
		require.NoError(t, err)
		defer h.Close()
		e, err := New(Config{Heap: h, Stack: make([]heap.Word, 2*block.Headroom), Ceiling: block.Headroom})
		require.NoError(t, err)
		defer e.Close()
		e.Load(block.Entry(second, block.MaxArity) + 1)
		e.Prepare(h.End)
		if e.pages.free, err = e.pages.reserve(3*distance + regionSize); err != nil {
			t.Skip("the system gives no region so large:", err)
		}
		translate := func(b block.Block) {
			require.NoError(t, e.Translate([]block.Block{b}))
			e.pages.free = e.pages.free[min(distance, len(e.pages.free)):]
		}
		requireRun := func(end heap.Word, steps int64) {
			r := state.Registers{Code: guarding, Top: 3, Args: 1, Fuel: 100}
			e.Run(&r)
			require.Equal(t, state.Registers{Code: end, Top: 3, Args: 1, Fuel: 100 - steps}, r, distance)
		}

		// The guard is patched forward, and the jump is linked backward, and then patched.
		require.NoError(t, e.Translate([]block.Block{goTo(jumping, first, 2)}))
		translate(guard)
		requireRun(branch, 0)
		translate(goTo(branch, jumping, 3))
		requireRun(first, 5)
		translate(goTo(jumping, second, 4))
		requireRun(second, 7)
	}
}
