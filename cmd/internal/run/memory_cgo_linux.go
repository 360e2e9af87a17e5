//go:build cgo

package run

import (
	"math"
	"os"
	"syscall"
)

// The C library's malloc reserves 64 MiB of addresses for each thread, which under
// `ulimit -v` is much of all there is. It reads its setting only when a process
// starts, so the process replaces itself once. If it cannot, it goes on with less.
func saveAddresses() {
	const setting = "MALLOC_ARENA_MAX"
	var limit syscall.Rlimit
	if syscall.Getrlimit(syscall.RLIMIT_AS, &limit) != nil || limit.Cur > math.MaxInt64 || os.Getenv(setting) != "" {
		return
	}
	if self, err := os.Executable(); err == nil && os.Setenv(setting, "1") == nil {
		_ = syscall.Exec(self, os.Args, os.Environ())
	}
}
