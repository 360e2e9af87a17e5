package repl

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"iter"
	"os"
	"path/filepath"
	"strings"
	"time"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"lkvm/cmd/internal/console"
	"lkvm/cmd/lkvm/internal/editor"
)

const (
	longestLine = 8 << 20 // bytes
	// pipeDelay is how long an entry waits for a pipe's next line, which might continue it.
	// It cannot wait for ever, since the writer may itself be waiting for the answer.
	pipeDelay = 100 * time.Millisecond
)

// A lineReader gives the lines of standard input.
type lineReader interface {
	// readLine returns io.EOF at the end of the lines, and context.Canceled for Ctrl-C.
	readLine(ctx context.Context, prompt string) (string, error)
	// ahead yields the next lines without taking them, as far as they have arrived.
	ahead(ctx context.Context) iter.Seq[string]
	// interrupted drops what a person has pasted or typed ahead.
	interrupted()
	close()
}

func newLineReader(s *Session) lineReader {
	if s.Interactive() && s.screen.Terminal() && os.Getenv("TERM") != "dumb" {
		return terminalReader{editor.New(os.Stdin, os.Stdout, historyFile(), s.complete)}
	}
	r := &plainReader{prompts: io.Discard, isTerminal: s.Interactive(), batches: make(chan []string)}
	if r.isTerminal {
		r.prompts = s.Stderr
	}
	if info, err := os.Stdin.Stat(); err == nil {
		r.isFile = info.Mode().IsRegular()
	}
	go r.scan(os.Stdin)
	return r
}

// A terminalReader has line editing, history and completion.
type terminalReader struct{ *editor.Editor }

func (r terminalReader) readLine(_ context.Context, prompt string) (string, error) {
	return r.ReadLine(prompt)
}
func (r terminalReader) ahead(context.Context) iter.Seq[string] {
	return strings.SplitSeq(r.Ahead(), "\n")
}
func (r terminalReader) interrupted() { r.Discard() }
func (r terminalReader) close()       { r.Release() }

func historyFile() string {
	if path, ok := os.LookupEnv("LKVM_HISTORY"); ok {
		return path
	}
	dir, err := os.UserConfigDir()
	if err != nil {
		return ""
	}
	return filepath.Join(dir, "lkvm", "history")
}

// A plainReader reads from a pipe, a file, or a terminal that cannot edit lines.
type plainReader struct {
	prompts    io.Writer
	isTerminal bool
	isFile     bool          // so the next line is always at hand
	batches    chan []string // of lines that arrived together
	err        error         // set before batches is closed
	lines      []string      // received, and not yet read
}

func (r *plainReader) scan(input io.Reader) {
	defer close(r.batches)
	buffered := bufio.NewReader(input)
	input = buffered
	// Looking for a byte-order mark waits for three bytes, which a first line may not have.
	if first, _ := buffered.Peek(1); len(first) == 1 && first[0] >= 0xEF {
		input = transform.NewReader(input, unicode.BOMOverride(transform.Nop))
	}
	scanner := bufio.NewScanner(input)
	scanner.Buffer(nil, longestLine+len("\r\n"))
	scanner.Split(wholeLines)
	for lineEnds := strings.NewReplacer("\r\n", "\n", "\r", "\n"); scanner.Scan(); {
		r.batches <- strings.Split(strings.TrimSuffix(lineEnds.Replace(scanner.Text()), "\n"), "\n")
	}
	switch err := scanner.Err(); {
	case err == nil:
		r.err = io.EOF
	case errors.Is(err, bufio.ErrTooLong):
		r.err = fmt.Errorf("a line is too long: the limit is %s of source", console.Bytes(longestLine))
	default:
		r.err = err
	}
}

// wholeLines is a [bufio.SplitFunc] whose token is all the lines that are complete.
func wholeLines(data []byte, atEOF bool) (int, []byte, error) {
	end := bytes.LastIndexByte(data, '\n') + 1
	if atEOF {
		end = len(data)
	}
	if end == 0 {
		return 0, nil, nil
	}
	return end, data[:end], nil
}

// receive waits for more lines. It returns context.DeadlineExceeded if patience runs out first.
func (r *plainReader) receive(ctx context.Context, patience <-chan time.Time) error {
	select {
	case batch, ok := <-r.batches:
		if r.lines = append(r.lines, batch...); !ok {
			return r.err
		}
		return nil
	case <-patience:
		return context.DeadlineExceeded
	case <-ctx.Done():
		return ctx.Err()
	}
}

func (r *plainReader) readLine(ctx context.Context, prompt string) (string, error) {
	io.WriteString(r.prompts, prompt)
	err := ctx.Err()
	if err == nil && len(r.lines) == 0 {
		err = r.receive(ctx, nil)
	}
	if err != nil {
		io.WriteString(r.prompts, "\n")
		return "", err
	}
	line := r.lines[0]
	if r.lines = r.lines[1:]; r.isTerminal && console.IsCut(len(line)) {
		return "", console.ErrCutLine
	}
	return line, nil
}

func (r *plainReader) ahead(ctx context.Context) iter.Seq[string] {
	return func(yield func(string) bool) {
		var patience <-chan time.Time
		if !r.isFile {
			patience = time.After(pipeDelay)
		}
		for i := 0; (i < len(r.lines) || r.receive(ctx, patience) == nil) && yield(r.lines[i]); i++ {
		}
	}
}

func (*plainReader) interrupted() {}
func (*plainReader) close()       {}
