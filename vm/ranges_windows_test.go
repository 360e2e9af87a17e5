package vm_test

import (
	"testing"
	"unsafe"

	"golang.org/x/sys/windows"
)

// executableRanges counts the ranges of the process's memory that can be run and
// come from no file: those that cannot be written, and those that can.
func executableRanges(*testing.T) (sealed, open int) {
	const private = 0x20000 // MEM_PRIVATE
	ranges := map[uint32]int{}
	var r windows.MemoryBasicInformation
	for windows.VirtualQuery(r.BaseAddress+r.RegionSize, &r, unsafe.Sizeof(r)) == nil {
		if r.Type == private {
			ranges[r.Protect]++
		}
	}
	return ranges[windows.PAGE_EXECUTE_READ], ranges[windows.PAGE_EXECUTE_READWRITE]
}
