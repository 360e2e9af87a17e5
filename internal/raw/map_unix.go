//go:build unix

package raw

import (
	"unsafe"

	"golang.org/x/sys/unix"
)

// Map returns n words that take memory only once they are touched. The first
// zeroed of them are 0. With dense, the caller expects to touch most of them,
// and gets huge pages where the system has them.
//
// Invariant: the words hold no Go pointer, and nothing uses them after Unmap.
func Map[W ~uint32](n, zeroed int, dense bool) ([]W, error) {
	b := spare.take(4 * n)
	if b != nil {
		clear(b[:4*zeroed])
	} else {
		var err error
		if b, err = unix.Mmap(-1, 0, 4*n, unix.PROT_READ|unix.PROT_WRITE, unix.MAP_PRIVATE|unix.MAP_ANON); err != nil {
			return nil, err
		}
		if dense {
			adviseHugePages(b)
		}
	}
	mapped.Add(int64(len(b)))
	return unsafe.Slice((*W)(unsafe.Pointer(&b[0])), n), nil
}

// Unmap gives back words that Map returned, whole.
func Unmap[W ~uint32](words []W) {
	if len(words) == 0 {
		return
	}
	mapped.Add(-4 * int64(len(words)))
	if b := unsafe.Slice((*byte)(unsafe.Pointer(&words[0])), 4*len(words)); !spare.keep(b) {
		unmap(b)
	}
}

func unmap(b []byte) {
	_ = unix.Munmap(b) // it fails only for a range that Mmap did not return
}
