package run

import (
	"io/fs"
	"math"
	"os"
	"path"
	"slices"
	"strconv"
	"strings"
	"syscall"
)

// readUlimit returns what the tighter of `ulimit -v` and `ulimit -d` still lets the process map.
func readUlimit() bound {
	least := unbounded
	for _, kind := range []struct {
		name     string
		resource int
		field    int // of /proc/self/statm, which has the pages in use
	}{{"ulimit -v", syscall.RLIMIT_AS, 0}, {"ulimit -d", syscall.RLIMIT_DATA, 5}} {
		var limit syscall.Rlimit
		if err := syscall.Getrlimit(kind.resource, &limit); err != nil || limit.Cur > math.MaxInt64 {
			continue
		}
		var pages int64
		statm, _ := os.ReadFile("/proc/self/statm")
		if fields := strings.Fields(string(statm)); kind.field < len(fields) {
			pages, _ = strconv.ParseInt(fields[kind.field], 10, 64)
		}
		free := int64(limit.Cur) - pages*int64(os.Getpagesize())
		if kind.resource == syscall.RLIMIT_AS {
			// Go takes addresses in pieces of this size, so the last may be out of reach. It has its first already.
			const piece = 64 << 20
			free = max(free-piece, min(free, piece))
		}
		if free < least.bytes {
			least = bound{free, kind.name}
		}
	}
	return least
}

func readCgroup() bound { return cgroupIn(os.DirFS("/")) }

// cgroupIn returns the least limit on memory of the process's cgroup and of those
// above it. A container may see only the top of that path, so a missing file is no fault.
func cgroupIn(root fs.FS) bound {
	least := unbounded
	groups, _ := fs.ReadFile(root, "proc/self/cgroup")
	mount, file, group := findCgroup(string(groups))
	for ; path.IsAbs(group); group = path.Dir(group) {
		text, _ := fs.ReadFile(root, path.Join(mount, group, file))
		if bytes, err := strconv.ParseInt(strings.TrimSpace(string(text)), 10, 64); err == nil && bytes < least.bytes {
			least = bound{bytes, "the cgroup's limit"}
		}
		if group == "/" {
			break
		}
	}
	return least
}

// findCgroup returns the group that controls memory, given lines of the form
// "ID:CONTROLLERS:GROUP", with where it is mounted and the file that holds a limit.
func findCgroup(groups string) (mount, file, group string) {
	for line := range strings.SplitSeq(groups, "\n") {
		switch fields := strings.SplitN(line, ":", 3); {
		case len(fields) < 3:
		case slices.Contains(strings.Split(fields[1], ","), "memory"): // version 1
			return "sys/fs/cgroup/memory", "memory.limit_in_bytes", fields[2]
		case fields[1] == "": // version 2
			group = fields[2]
		}
	}
	return "sys/fs/cgroup", "memory.max", group
}
