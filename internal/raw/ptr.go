//go:build !checked

package raw

import "unsafe"

// Checked reports whether this build checks every access through a Ptr.
const Checked = false

// CheckedBit is Checked as a number, for constants that depend on it.
const CheckedBit = 0

// A Ptr is a position in a slice.
//
// Invariant: whoever moves or reads through a Ptr stays inside the slice that
// it was made from. Nothing checks that here; the build tag "checked" does.
type Ptr[T any] struct{ p unsafe.Pointer }

// Start returns the position of the first element of s, which is not empty.
func Start[T any](s []T) Ptr[T] { return Ptr[T]{unsafe.Pointer(&s[0])} }

// At returns the element n places after p.
func (p Ptr[T]) At(n int) *T { return (*T)(unsafe.Add(p.p, n*int(unsafe.Sizeof(*(*T)(nil))))) }

// Add returns the position n places after p.
func (p Ptr[T]) Add(n int) Ptr[T] {
	return Ptr[T]{unsafe.Add(p.p, n*int(unsafe.Sizeof(*(*T)(nil))))}
}

// Sub returns the number of places from q to p, in one slice.
func (p Ptr[T]) Sub(q Ptr[T]) int {
	return int(uintptr(p.p)-uintptr(q.p)) / int(unsafe.Sizeof(*(*T)(nil)))
}

// After reports whether p comes after q, in one slice.
func (p Ptr[T]) After(q Ptr[T]) bool { return uintptr(p.p) > uintptr(q.p) }

// CopyStride copies Stride words between places that do not overlap, without a call.
func CopyStride[W ~uint32](to, from Ptr[W]) {
	t, f := (*[4][Stride / 4]W)(to.p), (*[4][Stride / 4]W)(from.p)
	t[0], t[1], t[2], t[3] = f[0], f[1], f[2], f[3]
}
