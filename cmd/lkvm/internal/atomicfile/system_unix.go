//go:build !windows

package atomicfile

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"syscall"
)

// createLike makes a file with the owner, group and permissions of dest, as far
// as the user may give them. A descriptor outlives a change of permissions, so
// the file starts private and is opened up, and not the other way round.
func createLike(name string, dest destination) (*os.File, error) {
	const flags = os.O_WRONLY | os.O_CREATE | os.O_EXCL
	if dest.old == nil {
		return os.OpenFile(name, flags, 0o666)
	}
	f, err := os.OpenFile(name, flags, 0o600)
	if err != nil {
		return nil, err
	}
	old := dest.old.Sys().(*syscall.Stat_t)
	sameGroup := f.Chown(int(old.Uid), int(old.Gid)) == nil || f.Chown(-1, int(old.Gid)) == nil
	hasList, err := copyAccessList(f, dest.path, sameGroup)
	if err != nil {
		f.Close()
		os.Remove(name)
		return nil, fmt.Errorf("its access list cannot be kept (%v); remove the file first, or name another", err)
	}
	if mode := dest.old.Mode().Perm(); !hasList { // a list sets the permissions too
		if !sameGroup {
			mode = forAnotherGroup(mode)
		}
		f.Chmod(mode) // some file systems have no permissions
	}
	return f, nil
}

// forAnotherGroup leaves the group only the rights that everybody has.
func forAnotherGroup(mode fs.FileMode) fs.FileMode { return mode &^ (0o070 &^ (mode << 3)) }

// standardStream returns standard output or standard error, if dest is one of them.
func standardStream(dest destination) *os.File {
	for _, std := range []*os.File{os.Stdout, os.Stderr} {
		if info, err := std.Stat(); err == nil && os.SameFile(info, dest.old) {
			return std
		}
	}
	return nil
}

func hasOtherLinks(dest destination) bool { return dest.old.Sys().(*syscall.Stat_t).Nlink > 1 }

// replace renames a file, which POSIX makes atomic. The new entry is safe from
// a crash only when its folder has been synced too. On macOS, Sync asks for
// F_FULLFSYNC, which also empties the drive's cache.
func replace(from, to string) error {
	if err := os.Rename(from, to); err != nil {
		return err
	}
	folder, err := os.Open(filepath.Dir(to))
	if err != nil {
		return nil // a folder may be writable and not readable
	}
	defer folder.Close()
	err = folder.Sync()
	if errors.Is(err, errors.ErrUnsupported) || errors.Is(err, syscall.EINVAL) || errors.Is(err, syscall.EBADF) {
		return nil // this file system cannot sync a folder
	}
	return err
}
