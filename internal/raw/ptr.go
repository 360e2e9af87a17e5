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

// Quad returns the four words at p, which Go copies in one move.
func Quad[W ~uint32](p Ptr[W]) *[4]W { return (*[4]W)(p.p) }
