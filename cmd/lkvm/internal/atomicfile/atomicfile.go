// Package atomicfile writes a file whole or not at all.
package atomicfile

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
)

// Warn, if it is set, is told what a write did that its user may not expect.
var Warn func(message string)

// Write calls fill with a buffered writer, and puts what it wrote at path by
// renaming a temporary file. If fill or the rename fails, the old file is as it
// was. On success the data and the name have been flushed to the disk.
//
// A symbolic link is followed. An existing file keeps its permissions, and on
// Linux and Windows its access list. The temporary file never has wider ones.
// A file's other hard links keep the old content, which [Warn] is told: to
// change them too would mean writing in place.
// A device, a pipe or an open descriptor such as /dev/stdout is written in place.
func Write(path string, fill func(io.Writer) error) error {
	return describe(path, write(path, fill))
}

// Check reports the error that Write would meet before its first byte, and
// changes nothing. It lets a command fail before a long computation, not after.
func Check(path string) error {
	dest, err := locate(path)
	if err != nil || dest.inPlace {
		return describe(path, err)
	}
	tmp, err := createBeside(dest)
	if err != nil {
		return describe(path, err)
	}
	defer discard(tmp.Name())
	return describe(path, tmp.Close())
}

func write(path string, fill func(io.Writer) error) error {
	dest, err := locate(path)
	if err != nil {
		return err
	}
	if dest.inPlace {
		return writeInPlace(dest, fill)
	}
	tmp, err := createBeside(dest)
	if err != nil {
		return err
	}
	defer discard(tmp.Name())
	if err = buffered(tmp, fill); err == nil {
		err = tmp.Sync()
	}
	// The old file may have become an input while fill ran.
	if err = cmp.Or(err, tmp.Close(), refuseInput(dest.path)); err != nil {
		return err
	}
	linked := dest.old != nil && hasOtherLinks(dest)
	if err = replace(tmp.Name(), dest.path); err == nil && linked && Warn != nil {
		Warn(path + " had other hard links, which keep the old content")
	}
	return err
}

func writeInPlace(dest destination, fill func(io.Writer) error) error {
	if std := standardStream(dest); std != nil {
		return buffered(std, fill) // opening it again would lose its offset
	}
	f, err := os.OpenFile(dest.path, os.O_WRONLY|os.O_APPEND, 0)
	if err != nil {
		return err
	}
	return cmp.Or(buffered(f, fill), f.Close())
}

func buffered(f *os.File, fill func(io.Writer) error) error {
	w := bufio.NewWriterSize(f, 64<<10)
	if err := fill(w); err != nil {
		return err
	}
	return w.Flush()
}

// describe names the user's path, and not the temporary one, in an error.
func describe(path string, err error) error {
	if err == nil {
		return nil
	}
	if e, ok := errors.AsType[*fs.PathError](err); ok {
		err = e.Err
	} else if e, ok := errors.AsType[*os.LinkError](err); ok {
		err = e.Err
	}
	return fmt.Errorf("cannot write %s: %w", path, err)
}
