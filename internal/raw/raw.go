// Package raw gives the virtual machine unchecked access to slices, and memory
// from outside the Go heap. With internal/native, it is the only user of unsafe.
package raw

import "sync/atomic"

var mapped atomic.Int64

// Mapped returns the bytes that Map has given and Unmap has not taken back.
// No Go profile shows them, so this is how a leak is seen.
func Mapped() int64 { return mapped.Load() }
