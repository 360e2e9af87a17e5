package raw

import (
	"unsafe"

	"golang.org/x/sys/windows"
)

func reserve(size int) ([]byte, error) {
	address, err := windows.VirtualAlloc(0, uintptr(size), windows.MEM_RESERVE, windows.PAGE_NOACCESS)
	if err != nil {
		return nil, err
	}
	// Invariant: the address is outside the Go heap, so it may have been an integer.
	return unsafe.Slice((*byte)(unsafe.Add(nil, address)), size), nil
}

// commit is where a system that cannot back the pages says so, and not when one is touched.
func commit(b []byte, start, end int) error {
	address := uintptr(unsafe.Pointer(unsafe.SliceData(b))) + uintptr(start)
	_, err := windows.VirtualAlloc(address, uintptr(end-start), windows.MEM_COMMIT, windows.PAGE_READWRITE)
	return err
}

func free(b []byte) {
	_ = windows.VirtualFree(uintptr(unsafe.Pointer(unsafe.SliceData(b))), 0, windows.MEM_RELEASE) // it fails only for another address
}
