//go:build !unix

package raw

// Map returns n zeroed words. On this system they come from the Go heap.
func Map[W ~uint32](n, _ int, _ bool) ([]W, error) {
	mapped.Add(4 * int64(n))
	return make([]W, n), nil
}

// Unmap gives back words that Map returned, whole.
func Unmap[W ~uint32](words []W) { mapped.Add(-4 * int64(len(words))) }

// Recycle does nothing, because the Go heap reuses memory by itself.
func Recycle() (stop func()) { return func() {} }
