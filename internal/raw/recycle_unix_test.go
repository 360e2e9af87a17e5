//go:build unix

package raw

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestRecycleReusesMemoryUntilStopped(t *testing.T) {
	use := func(n int) (found []uint32) {
		words, err := Map[uint32](n, 2, false)
		require.NoError(t, err)
		defer Unmap(words)
		found = append(found, words[:3]...)
		copy(words, []uint32{7, 8, 9})
		return found
	}
	stop := Recycle()
	assert.Equal(t, []uint32{0, 0, 0}, use(1024))
	assert.Equal(t, []uint32{0, 0, 9}, use(1024))
	assert.Equal(t, []uint32{0, 0, 0}, use(2048), "another size")
	stop()
	assert.Empty(t, spare.regions)
	assert.Equal(t, []uint32{0, 0, 0}, use(1024))
	assert.Zero(t, Mapped())
}
