// Package raw gives the virtual machine unchecked access to slices, and memory
// from outside the Go heap. With vm/internal/native, it is the only user of unsafe.
package raw

import (
	"errors"
	"math"
	"sync/atomic"
	"unsafe"
)

// smallWords is the most words that Map takes from the Go heap, where they cost
// less than a call to the system.
const smallWords = 1 << 15

var (
	mapped      atomic.Int64
	errTooLarge = errors.New("the address space is too small")
)

// Map returns n zeroed words. Unless they are few, they take memory only once
// they are touched, and a refusal by the system is an error and no crash.
//
// Invariant: the words hold no Go pointer, and nothing uses them after Unmap.
func Map[W ~uint32](n int) ([]W, error) {
	words, err := Reserve[W](n)
	if err != nil {
		return nil, err
	}
	if err := Commit(words, 0, n); err != nil {
		Unmap(words)
		return nil, err
	}
	return words, nil
}

// Reserve is Map for words of which only a part may ever be needed. Windows
// counts all that a process may touch against its memory, so here it gives only addresses.
//
// Invariant: no word is touched before a Commit of it. On Unix, the build tag "checked" enforces that.
func Reserve[W ~uint32](n int) ([]W, error) {
	if n <= smallWords {
		return make([]W, n), nil
	}
	if n > math.MaxInt/4 {
		return nil, errTooLarge
	}
	b, err := reserve(4 * n)
	if err != nil {
		return nil, err
	}
	mapped.Add(int64(len(b)))
	return unsafe.Slice((*W)(unsafe.Pointer(&b[0])), n), nil
}

// Commit makes words[start:end] ready for use, where words is what Reserve
// returned or any start of it. Those that were ready keep their values.
func Commit[W ~uint32](words []W, start, end int) error {
	if cap(words) <= smallWords || start >= end {
		return nil
	}
	return commit(bytesOf(words), 4*start, 4*end)
}

// Unmap gives back words that Map or Reserve returned, or any start of them.
func Unmap[W ~uint32](words []W) {
	if cap(words) > smallWords {
		mapped.Add(-4 * int64(cap(words)))
		free(bytesOf(words[:cap(words)]))
	}
}

// Mapped returns the bytes that Map and Reserve have had from the system and Unmap has not
// given back. No Go profile shows them, so this is how a leak is seen.
func Mapped() int64 { return mapped.Load() }

// bytesOf returns the memory of s, which is not empty.
//
// Invariant: the bytes are only named to the system, and never read or written.
func bytesOf[E any](s []E) []byte {
	return unsafe.Slice((*byte)(unsafe.Pointer(&s[0])), len(s)*int(unsafe.Sizeof(s[0])))
}
