package vm_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lkvm/asm"
	"lkvm/vm"
)

// The listing of blocks, the perf map and the samples of native code have their names from one place.
func TestCodeWithoutANameIsNamedByItsAddress(t *testing.T) {
	p, err := asm.FromTerm(compile(t, `g (\y. y (\z. z))`).Term())
	require.NoError(t, err)
	var blocks strings.Builder
	_, err = vm.Run(t.Context(), p, vm.Options{Target: vm.NF, Blocks: &blocks})
	require.NoError(t, err)
	for _, name := range []string{"in main, at address 0", " λy@2", " λz@5"} {
		assert.Contains(t, blocks.String(), name)
	}
}
