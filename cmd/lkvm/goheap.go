package main

import (
	"runtime"
	"runtime/debug"
	"time"

	"lkvm/cmd/internal/run"
	"lkvm/internal/meter"
)

// processSlack is the memory that the process may take beside what --max-memory allows.
const processSlack = 16 << 20

// limitGoHeap has Go collect its garbage before the process outgrows --max-memory.
func limitGoHeap(limits meter.Limits) {
	// Asking Go for its statistics would be a good part of a short run.
	time.AfterFunc(10*time.Millisecond, func() {
		var stats runtime.MemStats
		runtime.ReadMemStats(&stats)
		debug.SetMemoryLimit(min(debug.SetMemoryLimit(-1), run.Memory(limits)+int64(stats.HeapAlloc)+processSlack))
	})
}

// settleLargeProgram gives back the garbage that a large load has left, and has
// Go collect sooner from now on. By default Go lets garbage grow as large as the
// live data, which here is the program. Code holds no pointers, so collecting often is cheap.
func settleLargeProgram() {
	debug.FreeOSMemory()
	debug.SetGCPercent(15)
}

// collectRarely makes Go collect less often, until the returned function is called.
// It suits work that makes much garbage and keeps little. Go counts the ballast
// as live data, but it takes no memory, since its pages are never touched.
func collectRarely() (end func()) {
	ballast := make([]byte, 8<<20)
	return func() { runtime.KeepAlive(ballast) }
}
