package run

import (
	"math"
	"runtime"
	"runtime/debug"
	"sync"

	"lkvm/internal/meter"
)

// Go cannot survive a refused allocation, and the system kills a process that
// outgrows its cgroup. So a run must meet its own limit well before either.

// A bound is the memory that the system still allows the process.
type bound struct {
	bytes int64
	name  string // for a message
}

var unbounded = bound{bytes: math.MaxInt64}

// The bounds are read once, so that the limit of a run does not depend on the runs before it.
var (
	ulimit = sync.OnceValue(readUlimit)
	cgroup = sync.OnceValue(readCgroup)
)

// FitProcess prepares Go's run time for the system's bounds. Call it first.
func FitProcess() {
	saveAddresses()
	go cgroup() // its files are read while the command line is parsed
	if free := ulimit(); free != unbounded {
		// In a binary that is linked with the C library, each thread's stack takes 8 MiB, and a core has several.
		const perCore = 256 << 20
		runtime.GOMAXPROCS(int(min(max(free.bytes/perCore, 1), int64(runtime.GOMAXPROCS(0)))))
		debug.SetMemoryLimit(free.bytes / 2)
	}
}

// Memory returns the bytes that a load or a run may take under l.
func Memory(l meter.Limits) int64 { return MemoryEach(l, 1) }

// MemoryEach is [Memory] for each of several runs that go on at once.
func MemoryEach(l meter.Limits, runs int) int64 {
	return min(arenaMemory(l, runs), ulimitShare()/int64(runs))
}

// arenaMemory is [MemoryEach] for runs that keep nothing on the Go heap. They can
// go right up to a ulimit, since the machine survives the refusal of an arena.
func arenaMemory(l meter.Limits, runs int) int64 {
	if l.MaxMemory != 0 { // a cgroup may have swap, so a limit that was chosen stands
		return meter.Memory(l)
	}
	return min(meter.Memory(l), cgroupShare()/int64(runs))
}

// ulimitShare is less than half, since ulimit counts all that is mapped: a table that
// grows, the copies that it leaves behind, and both arenas of a collection.
func ulimitShare() int64 { return wholeMebibytes(ulimit().bytes / 5 * 2) }

// cgroupShare leaves room for the program's tables, Go's garbage and lkvm itself.
func cgroupShare() int64 { return wholeMebibytes((cgroup().bytes - 32<<20) / 3 * 2) }

func wholeMebibytes(bytes int64) int64 { return max(bytes>>20, 1) << 20 }

// boundBehind names the system's bound that a limit on memory was taken from, if any.
func boundBehind(limit int64) string {
	switch limit {
	case ulimitShare():
		return ulimit().name
	case cgroupShare():
		return cgroup().name
	}
	return ""
}
