// Package raw gives the virtual machine unchecked access to slices, and memory
// from outside the Go heap. With internal/native, it is the only user of unsafe.
package raw

// Stride is the number of words that CopyStride copies.
const Stride = 16
