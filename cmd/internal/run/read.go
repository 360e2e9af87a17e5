package run

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"lkvm/asm"
	"lkvm/cmd/internal/console"
	"lkvm/compiler"
	"lkvm/internal/meter"
)

// The most that is read as one program, so that an endless or a mistaken input
// is refused. Source has a limit of its own, which the compiler applies.
const (
	maxFileBytes   = 1 << 30
	maxStreamBytes = 256 << 20 // of a pipe or a device, whose size is not known beforehand
)

// Open opens a program file, or returns an error that says what to do.
func Open(path string) (*os.File, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, readError(path, err)
	}
	if info, err := f.Stat(); err == nil && info.IsDir() {
		f.Close()
		return nil, fmt.Errorf("%s is a folder; name a program file in it", path)
	}
	return f, nil
}

// ReadFile returns the bytes of a program file, or an error that says what to do.
func ReadFile(path string) ([]byte, error) {
	f, err := Open(path)
	if err != nil {
		return nil, err
	}
	defer f.Close()
	return ReadAll(path, f, Memory(meter.Limits{}))
}

// ReadAll returns the bytes of a program. If they are more than memory, the error is [compiler.ErrMemory].
func ReadAll(name string, r io.Reader, memory int64) ([]byte, error) {
	limit, what, read := int64(maxStreamBytes), "a program from a pipe or a device", io.ReadAll
	size, known := regularSize(r)
	if known {
		limit, what = maxFileBytes, "a program file"
		read = func(r io.Reader) ([]byte, error) {
			data := bytes.NewBuffer(make([]byte, 0, size+bytes.MinRead))
			_, err := data.ReadFrom(r)
			return data.Bytes(), err
		}
	} else {
		memory /= 2 // the pieces are joined at the end
	}
	if size <= min(limit, memory) {
		data, err := read(io.LimitReader(r, min(limit, memory)+1))
		if err != nil {
			return nil, readError(name, err)
		}
		if size = int64(len(data)); size <= min(limit, memory) {
			return data, nil
		}
	}
	if size <= limit {
		return nil, compiler.ErrMemory
	}
	return nil, fmt.Errorf("%s is too long: the limit is %s for %s", name, console.Bytes(uint64(limit)), what)
}

// regularSize returns the length of r, if it is a regular file.
func regularSize(r io.Reader) (size int64, ok bool) {
	if f, isFile := r.(*os.File); isFile {
		if info, err := f.Stat(); err == nil && info.Mode().IsRegular() {
			return info.Size(), true
		}
	}
	return 0, false
}

// IsSource reports whether a program file is source text, and no other format.
func IsSource(path string, data []byte) bool {
	return !IsBytecode(path, data) && compiler.SyntaxOf(path) == compiler.ByExtension
}

// IsBytecode reports whether a file that starts with data is bytecode or its assembly.
func IsBytecode(path string, data []byte) bool {
	extension := strings.ToLower(filepath.Ext(path))
	return asm.IsBytecode(data) || extension == ".lkb" || extension == ".lka"
}

func readError(name string, err error) error {
	if e, ok := errors.AsType[*fs.PathError](err); ok {
		err = e.Err
	}
	if errors.Is(err, fs.ErrNotExist) {
		if _, statErr := os.Stat(name + ".lam"); statErr == nil {
			return fmt.Errorf("cannot read %s: %w; did you mean %s.lam?", name, err, name)
		}
	}
	return fmt.Errorf("cannot read %s: %w", name, err)
}

// Readable returns w, changed to refuse more than [ReadFile] would read back.
func Readable(w io.Writer) io.Writer { return &readable{w, maxFileBytes} }

type readable struct {
	w    io.Writer
	room int64
}

func (r *readable) Write(p []byte) (int, error) {
	if r.room -= int64(len(p)); r.room < 0 {
		return 0, fmt.Errorf("it would be longer than %s, the limit for a program file", console.Bytes(maxFileBytes))
	}
	return r.w.Write(p)
}
