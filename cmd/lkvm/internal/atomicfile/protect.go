package atomicfile

import (
	"errors"
	"io/fs"
	"os"
	"slices"
	"sync"
)

// inputs holds the files that the process has read, which no output may replace.
var inputs struct {
	sync.Mutex
	files []fs.FileInfo
}

// Protect makes every write fail that would replace the file now at path, by
// any link. That holds also for a write that has already begun.
func Protect(path string) { protect(os.Stat(path)) }

// ProtectOpen is [Protect] for a file that is open, such as standard input.
func ProtectOpen(f *os.File) { protect(f.Stat()) }

func protect(file fs.FileInfo, err error) {
	if err == nil && file.Mode().IsRegular() {
		inputs.Lock()
		defer inputs.Unlock()
		inputs.files = append(inputs.files, file)
	}
}

// refuseInput fails if the file at path is protected.
func refuseInput(path string) error {
	file, err := os.Stat(path)
	inputs.Lock()
	defer inputs.Unlock()
	if err == nil && slices.ContainsFunc(inputs.files, func(input fs.FileInfo) bool { return os.SameFile(input, file) }) {
		return errors.New("that would overwrite the input; name another output file")
	}
	return nil
}
