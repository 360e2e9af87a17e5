//go:build !cgo || !linux

package run

// saveAddresses has nothing to do without the C library of Linux.
func saveAddresses() {}
