package atomicfile

import (
	"errors"
	"io/fs"
	"os"
	"sync"
)

// inputs holds the files that the process has read, which no output may replace.
// Each is looked up when it is needed: an editor may replace one during a long
// session, and the system may then give its old identity to another file.
var inputs struct {
	sync.Mutex
	files []func() (fs.FileInfo, error)
}

// Protect makes every write fail that would replace the file at path, by any
// link. That holds also for a write that has already begun.
func Protect(path string) { protect(func() (fs.FileInfo, error) { return os.Stat(path) }) }

// ProtectOpen is [Protect] for a file that stays open, such as standard input.
func ProtectOpen(f *os.File) { protect(f.Stat) }

func protect(stat func() (fs.FileInfo, error)) {
	if file, err := stat(); err == nil && file.Mode().IsRegular() {
		inputs.Lock()
		defer inputs.Unlock()
		inputs.files = append(inputs.files, stat)
	}
}

// refuseInput fails if the file at path is protected.
func refuseInput(path string) error {
	output, err := os.Stat(path)
	if err != nil {
		return nil
	}
	inputs.Lock()
	defer inputs.Unlock()
	for _, stat := range inputs.files {
		if input, err := stat(); err == nil && os.SameFile(input, output) {
			return errors.New("that would overwrite the input; name another output file")
		}
	}
	return nil
}
