//go:build checked

package raw

// Checked reports whether this build checks every access through a Ptr.
const Checked = true

// CheckedBit is Checked as a number, for constants that depend on it.
const CheckedBit = 1

// A Ptr is a position in a slice. An access outside the slice panics.
type Ptr[T any] struct {
	s []T
	i int
}

// Start returns the position of the first element of s, which is not empty.
func Start[T any](s []T) Ptr[T] { return Ptr[T]{s: s} }

// At returns the element n places after p.
func (p Ptr[T]) At(n int) *T { return &p.s[p.i+n] }

// Add returns the position n places after p.
func (p Ptr[T]) Add(n int) Ptr[T] {
	_ = p.s[p.i+n]
	return Ptr[T]{p.s, p.i + n}
}

// Sub returns the number of places from q to p, in one slice.
func (p Ptr[T]) Sub(q Ptr[T]) int { return p.i - q.i }

// After reports whether p comes after q, in one slice.
func (p Ptr[T]) After(q Ptr[T]) bool { return p.i > q.i }

// Quad returns the four words at p.
func Quad[W ~uint32](p Ptr[W]) *[4]W { return (*[4]W)(p.s[p.i:]) }
