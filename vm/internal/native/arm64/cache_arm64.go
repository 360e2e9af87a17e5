package arm64

import "runtime"

// The steps, in bytes, by which Publish goes through the two caches.
var dataLine, instructionLine = lineSizes()

func lineSizes() (data, instruction uintptr) {
	switch runtime.GOOS {
	case "linux":
		// Linux answers with the least line of all cores. On a Neoverse N1 with erratum
		// 1542419 each invalidation traps, and it answers with a page so that there are few.
		ctr := cacheType()
		return 4 << (ctr >> 16 & 15), 4 << (ctr & 15)
	case "darwin":
		return 64, 64 // it forbids reading CTR_EL0, and its sys_icache_invalidate steps by this
	default:
		return 16, 16 // no core has a shorter line
	}
}

// Publish makes new or patched code safe to run. It is not empty, and its pages can be read.
func Publish(code []byte) { publish(code, dataLine, instructionLine) }

//go:noescape
func publish(code []byte, dataLine, instructionLine uintptr)

// cacheType reads CTR_EL0.
func cacheType() uint64
