//go:build !unix && !windows

package raw

import "runtime"

// maxAllocated bounds what is in use at once. Here, as in WebAssembly, it comes
// from the Go heap, where a refusal ends the process. So it stays well within
// the 2 GiB that every browser gives, with space for the holes between arenas.
const maxAllocated = 768 << 20

func reserve(size int) ([]byte, error) {
	if mapped.Load()+int64(size) > maxAllocated {
		return nil, errTooLarge
	}
	if size > maxAllocated/16 {
		runtime.GC() // so that it can take the place of what was freed
	}
	return make([]byte, size), nil
}

func commit([]byte, int, int) error { return nil }

func free([]byte) {}
