//go:build unix

package raw

import (
	"slices"
	"sync"
)

// A pool holds mapped regions that nothing uses, while anyone recycles.
type pool struct {
	sync.Mutex
	users   int
	regions [][]byte
}

var spare pool

// Recycle makes Unmap keep memory for a later Map of the same size, until stop
// is called. A run that is repeated then touches no page for the first time.
// It is for timing runs, and holds for the whole process.
func Recycle() (stop func()) {
	spare.Lock()
	defer spare.Unlock()
	spare.users++
	return func() {
		spare.Lock()
		defer spare.Unlock()
		if spare.users--; spare.users == 0 {
			for _, b := range spare.regions {
				unmap(b)
			}
			spare.regions = nil
		}
	}
}

// keep takes a region, if anyone recycles.
func (p *pool) keep(b []byte) bool {
	p.Lock()
	defer p.Unlock()
	if p.users > 0 {
		p.regions = append(p.regions, b)
	}
	return p.users > 0
}

// take returns a region of so many bytes, or nil.
func (p *pool) take(size int) []byte {
	p.Lock()
	defer p.Unlock()
	i := slices.IndexFunc(p.regions, func(b []byte) bool { return len(b) == size })
	if i < 0 {
		return nil
	}
	b := p.regions[i]
	p.regions = slices.Delete(p.regions, i, i+1)
	return b
}
