//go:build !windows

package vm_test

import (
	"os"
	"strings"
	"testing"
)

// executableRanges counts the ranges of the process's memory that can be run and
// come from no file: those that cannot be written, and those that can.
func executableRanges(t *testing.T) (sealed, open int) {
	maps, err := os.ReadFile("/proc/self/maps")
	if err != nil {
		t.Skip("the system does not show a process's mappings")
	}
	ranges := map[string]int{}
	for line := range strings.Lines(string(maps)) {
		if fields := strings.Fields(line); len(fields) == 5 { // a sixth names a file
			ranges[fields[1]]++
		}
	}
	return ranges["r-xp"], ranges["rwxp"]
}
