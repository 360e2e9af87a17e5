//go:build unix

package native

import (
	"unsafe"

	"golang.org/x/sys/unix"
)

const hasPages = true

func mapPages(size int) ([]byte, error) {
	return unix.Mmap(-1, 0, size, unix.PROT_READ, unix.MAP_PRIVATE|unix.MAP_ANON)
}

func makeWritable(pages []byte) error   { return unix.Mprotect(pages, unix.PROT_READ|unix.PROT_WRITE) }
func makeExecutable(pages []byte) error { return unix.Mprotect(pages, unix.PROT_READ|unix.PROT_EXEC) }

func unmapPages(pages []byte) {
	_ = unix.Munmap(pages) // it fails only for a range that Mmap did not return
}

// emptyPages gives back the memory of some pages, and keeps their addresses. The system
// joins such ranges, so its limit on their number is not met. If it refuses, the pages stay.
func emptyPages(pages []byte) {
	_, _ = unix.MmapPtr(-1, 0, unsafe.Pointer(&pages[0]), uintptr(len(pages)), unix.PROT_NONE, unix.MAP_PRIVATE|unix.MAP_ANON|unix.MAP_FIXED)
}
