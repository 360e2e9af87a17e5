//go:build unix

package raw

import "golang.org/x/sys/unix"

const readWrite = unix.PROT_READ | unix.PROT_WRITE

func reserve(size int) ([]byte, error) {
	access := readWrite
	if Checked {
		access = unix.PROT_NONE
	}
	return unix.Mmap(-1, 0, size, access, unix.MAP_PRIVATE|unix.MAP_ANON)
}

// commit has nothing to do, since a page takes memory only once it is touched.
// The checked build behaves as Windows does, so that its tests find a missing call.
func commit(b []byte, start, end int) error {
	if !Checked {
		return nil
	}
	return unix.Mprotect(b[start&^(unix.Getpagesize()-1):end], readWrite)
}

func free(b []byte) {
	_ = unix.Munmap(b) // it fails only for a range that Mmap did not return
}
