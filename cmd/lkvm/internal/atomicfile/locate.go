package atomicfile

import (
	"cmp"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
)

// maxLinks is how many symbolic links a path may pass through.
const maxLinks = 40

// A destination is where a path leads.
type destination struct {
	path    string
	old     fs.FileInfo // nil for a new file
	inPlace bool
}

func locate(path string) (destination, error) {
	if path == "" {
		return destination{}, errors.New("the name is empty")
	}
	if err := refuseInput(path); err != nil {
		return destination{}, err
	}
	old, err := os.Stat(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
	case err != nil:
		return destination{}, err
	case old.IsDir():
		return destination{}, errors.New("it is a folder; name a file")
	case !old.Mode().IsRegular():
		return destination{path, old, true}, nil
	default:
		// A rename would replace even a file that its owner has write-protected.
		f, err := os.OpenFile(path, os.O_WRONLY, 0)
		if errors.Is(err, fs.ErrPermission) {
			return destination{}, err
		} else if err == nil {
			f.Close()
		}
	}
	for range maxLinks {
		dir, base := filepath.Split(path)
		if dir, err = filepath.EvalSymlinks(cmp.Or(dir, ".")); errors.Is(err, fs.ErrNotExist) {
			return destination{}, errors.New("its folder does not exist")
		} else if err != nil {
			return destination{}, err
		}
		path = filepath.Join(dir, base)
		if dir == "/dev/fd" || strings.HasPrefix(dir, "/proc/") {
			return destination{path, old, true}, nil
		}
		target, err := os.Readlink(path)
		if err != nil {
			return destination{path, old, false}, nil
		}
		if path = target; !filepath.IsAbs(target) {
			path = dir + string(filepath.Separator) + target // Join would resolve ".." before links
		}
	}
	return destination{}, errors.New("too many symbolic links")
}
