package console

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"runtime"
)

// ErrCutLine is the error of a line that is as long as a terminal can hold.
var ErrCutLine = errors.New("the terminal keeps only 4,095 bytes of a line, and has probably dropped the rest; break the line, or put it in a file")

// IsCut reports whether a line, without its end, has filled the buffer of a
// terminal that gathers lines. Linux then drops the rest of it in silence.
func IsCut(length int) bool { return runtime.GOOS == "linux" && length == 4095 }

// Typed returns a terminal's input, changed to fail at a line that was cut.
// It relies on a terminal giving one line to each Read, if there is room for it.
func Typed(terminal io.Reader) io.Reader { return bufio.NewReaderSize(typed{terminal}, BufferSize) }

type typed struct{ terminal io.Reader }

func (t typed) Read(p []byte) (int, error) {
	n, err := t.terminal.Read(p)
	if IsCut(bytes.IndexByte(p[:n], '\n')) {
		return 0, ErrCutLine
	}
	return n, err
}
