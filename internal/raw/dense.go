package raw

import "unsafe"

// hugePage is the size of a huge page on the systems that have them.
const hugePage = 2 << 20

// Dense returns n zero elements on the Go heap, which the caller will fill.
// Many get huge pages where the system has them: a fault for each small page
// costs more than filling it.
func Dense[E any](n int) []E {
	s := make([]E, n)
	if size := n * int(unsafe.Sizeof(*(*E)(nil))); size >= 2*hugePage {
		// Invariant: the bytes are those of s, and are only named to the system.
		bytes := unsafe.Slice((*byte)(unsafe.Pointer(&s[0])), size)
		skip := int(-uintptr(unsafe.Pointer(&s[0])) % hugePage)
		adviseHugePages(bytes[skip:])
	}
	return s
}
