//go:build unix

package raw

import (
	"unsafe"

	"golang.org/x/sys/unix"
)

// Map returns n zeroed words that take memory only once they are touched. With
// dense, the caller expects to touch most of them, and gets huge pages where
// the system has them.
//
// Invariant: the words hold no Go pointer, and nothing uses them after Unmap.
func Map[W ~uint32](n int, dense bool) ([]W, error) {
	b, err := unix.Mmap(-1, 0, 4*n, unix.PROT_READ|unix.PROT_WRITE, unix.MAP_PRIVATE|unix.MAP_ANON)
	if err != nil {
		return nil, err
	}
	mapped.Add(int64(len(b)))
	if dense {
		adviseHugePages(b)
	}
	return unsafe.Slice((*W)(unsafe.Pointer(&b[0])), n), nil
}

// Unmap gives back words that Map returned, whole.
func Unmap[W ~uint32](words []W) {
	if len(words) > 0 {
		mapped.Add(-4 * int64(len(words)))
		// Munmap fails only for a range that Map did not return.
		_ = unix.Munmap(unsafe.Slice((*byte)(unsafe.Pointer(&words[0])), 4*len(words)))
	}
}
