package native

import (
	"runtime"
	"unsafe"

	"golang.org/x/sys/windows"
)

// The back end for arm64 maintains the caches itself, which has not been tried on Windows.
const hasPages = runtime.GOARCH == "amd64"

var flushInstructionCache = windows.NewLazySystemDLL("kernel32.dll").NewProc("FlushInstructionCache")

func mapPages(size int) ([]byte, error) {
	start, err := windows.VirtualAlloc(0, uintptr(size), windows.MEM_RESERVE|windows.MEM_COMMIT, windows.PAGE_READONLY)
	if err != nil {
		return nil, err
	}
	// Invariant: the address is outside the Go heap, so it may have been an integer.
	return unsafe.Slice((*byte)(unsafe.Add(nil, start)), size), nil
}

func makeWritable(pages []byte) error { return protect(pages, windows.PAGE_READWRITE) }

func makeExecutable(pages []byte) error {
	if err := protect(pages, windows.PAGE_EXECUTE_READ); err != nil {
		return err
	}
	// Windows asks for this on every processor. Where it emulates amd64, it is how it learns of new code.
	if ok, _, err := flushInstructionCache.Call(uintptr(windows.CurrentProcess()), startOf(pages), uintptr(len(pages))); ok == 0 {
		return err
	}
	return nil
}

func protect(pages []byte, access uint32) error {
	var before uint32
	return windows.VirtualProtect(startOf(pages), uintptr(len(pages)), access, &before)
}

// These two fail only for an address that mapPages did not return.
func unmapPages(pages []byte) { _ = windows.VirtualFree(startOf(pages), 0, windows.MEM_RELEASE) }
func emptyPages(pages []byte) { _ = windows.VirtualFree(startOf(pages), 0, windows.MEM_DECOMMIT) }

func startOf(pages []byte) uintptr { return uintptr(address(&pages[0])) }
