package sparse

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestIndexAgreesWithAMap(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	var x Index
	for _, stride := range []uint32{1, 64, 1 << 20, 12345} {
		x.Reset()
		want := map[uint32]uint32{}
		for range 3000 {
			key := stride * rng.Uint32N(2000)
			known, wasKnown := want[key]
			found, ok := x.Find(key)
			require.True(t, ok == wasKnown && found == known)
			if !wasKnown {
				want[key] = uint32(len(want))
			}
			number, isNew := x.Add(key)
			require.True(t, number == want[key] && isNew != wasKnown)
		}
	}
}
