package vm_test

import (
	"strconv"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lkvm/internal/raw"
	"lkvm/vm"
)

func TestConcurrentMachinesShareNothing(t *testing.T) {
	const n = 5 - 2*raw.CheckedBit
	p := compile(t, strconv.Itoa(n)+" 8")
	var wg sync.WaitGroup
	for i := range 24 {
		wg.Go(func() {
			o := variants()[i%len(variants())].Options
			o.Target, o.Strategy = vm.NF, vm.Strategy(i/12)
			r, err := vm.Run(t.Context(), p, o)
			if assert.NoError(t, err) {
				got, _ := r.Term.Numeral()
				assert.EqualValues(t, 1<<(3*n), got)
			}
		})
	}
	wg.Wait()
}

func TestNativeCodeIsNeverWritableAndIsReleased(t *testing.T) {
	sealedBefore, openBefore := executableRanges(t)
	onEach(t, func(t *testing.T, o vm.Options) {
		most := 0
		o.Progress = func(uint64) {
			sealed, open := executableRanges(t)
			most = max(most, sealed)
			require.Equal(t, openBefore, open)
		}
		run(t, `2 2 (\x. x) a`, o)
		require.Equal(t, o.Engine == vm.Native, most > sealedBefore)
		sealed, _ := executableRanges(t)
		require.Equal(t, sealedBefore, sealed)
	}, vm.ByName)
}

func TestConcurrentMachinesGiveTheirMemoryBack(t *testing.T) {
	p := compile(t, `(\x. x x x) (\x. x x x)`)
	before := raw.Mapped()
	var wg sync.WaitGroup
	for _, v := range variants() {
		wg.Go(func() {
			v.Limits.MaxMemory = 1 << 20
			v.Limits.MaxSteps = new(uint64(5000)) // more than a trial takes
			var most int64
			v.Progress = func(uint64) { most = max(most, raw.Mapped()) }
			r, err := vm.Run(t.Context(), p, v.Options)
			assert.NoError(t, err)
			assert.NotEqual(t, vm.Done, r.Status)
			assert.Greater(t, most, before)
		})
	}
	wg.Wait()
	require.Equal(t, before, raw.Mapped())
}
