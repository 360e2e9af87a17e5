//go:build !unix

package raw

// Map returns n zeroed words. Here they come from the Go heap.
func Map[W ~uint32](n int, _ bool) ([]W, error) { return make([]W, n), nil }

// Unmap leaves the words to Go's collector.
func Unmap[W ~uint32]([]W) {}
