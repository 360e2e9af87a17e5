//go:build !linux && !windows

package atomicfile

import "os"

// copyAccessList copies nothing: these systems give their access lists only to C.
func copyAccessList(*os.File, string, bool) (bool, error) { return false, nil }
