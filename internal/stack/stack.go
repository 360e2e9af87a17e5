// Package stack serves the explicit work lists that stand in for recursion on the depth of a term.
package stack

// Pop takes the last element off a slice that is not empty.
func Pop[T any](s *[]T) T {
	top := (*s)[len(*s)-1]
	*s = (*s)[:len(*s)-1]
	return top
}

// Room returns s with capacity for n more elements. It grows by doubling, where
// append would grow a long slice by quarters and copy it five times over. The new
// capacity is zero, and takes no memory until it is touched.
func Room[E any](s []E, n int) []E {
	if n <= cap(s)-len(s) {
		return s
	}
	return append(make([]E, 0, max(len(s)+n, 2*cap(s))), s...)
}

// Lengthen returns s with n elements, no fewer than it has. The new ones are as its spare capacity was.
func Lengthen[E any](s []E, n int) []E { return Room(s, n-len(s))[:n] }

// Shorten returns s with at most n elements, and its spare capacity zero. It lets go of a very large one.
func Shorten[E any](s []E, n int) []E {
	const spare = 1 << 14
	if n = min(n, len(s)); cap(s) > 4*n+spare {
		return append([]E(nil), s[:n]...)
	}
	clear(s[n:])
	return s[:n]
}
