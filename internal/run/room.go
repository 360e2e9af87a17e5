package run

import (
	"runtime"
	"sync"
)

// Go cannot survive a refused allocation, so under `ulimit -v` the process must
// stay well clear of one.

// FitThreads keeps Go from starting a thread for each core where address space
// is short. In a binary that is linked with the C library, each takes 72 MiB of it.
func FitThreads() {
	const perCore = 256 << 20
	if free := freeAddressSpace(); free/perCore < int64(runtime.GOMAXPROCS(0)) {
		runtime.GOMAXPROCS(int(max(free/perCore, 1)))
	}
}

// GoHeapRoom returns how much a run may keep on the Go heap. The rest of the
// address space is for garbage, and for threads yet to start.
var GoHeapRoom = sync.OnceValue(func() int64 { return max(freeAddressSpace()/4, 1<<20) })
