package vm

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"io"
	"time"

	"lkvm/asm"
	"lkvm/heap"
	"lkvm/term"
	"lkvm/vm/internal/state"
)

const (
	// flushEvery is the longest that output waits in the buffer of a running program.
	flushEvery  = 10 * time.Millisecond
	bufferBytes = 64 << 10
)

// An OutputError reports output that is no list of the encoding.
type OutputError struct {
	Want string    // such as "a list" or "a bit"
	Got  term.Term // what came in its place, evaluated no further; zero if too large
	Free string    // the free variable on which it is stuck, if there is one
}

func (e *OutputError) Error() string {
	return "the program's output has something that is not " + e.Want
}

// Stream applies p to its input as a lazy list, and writes the list that it
// gives to out, as the binary lambda calculus tools do. A list is
// \p. p head tail or \t f. f; bit 0 is \t f. t and bit 1 is \t f. f. As in those
// tools, the output may also end in another way, such as \d. d: see docs/streams.md.
//
// The input is p.Input, then in. It is read only when the program needs it, and
// out is flushed before that and many times a second. A read that blocks is not
// interrupted when ctx ends: give a reader that is. With an error of in or out,
// or an [*OutputError], the result still holds the counts.
func Stream(ctx context.Context, p *asm.Program, e Encoding, in io.Reader, out io.Writer, o Options) (Result, error) {
	var r Runner
	defer r.Close()
	return r.Stream(ctx, p, e, in, out, o)
}

// Stream is like the function [Stream].
func (r *Runner) Stream(ctx context.Context, p *asm.Program, e Encoding, in io.Reader, out io.Writer, o Options) (Result, error) {
	if err := check(o, p); err != nil {
		return Result{}, err
	}
	if e > Bytes || o.Target != WHNF {
		return Result{}, errors.New("a stream is of bits or of bytes, and has no other target")
	}
	s := &stream{encoding: e, out: bufio.NewWriterSize(out, bufferBytes), flushed: time.Now()}
	return r.run(ctx, o, job{programs: []*asm.Program{p}, support: addInputCode, isStream: true, nameless: true, work: func(m *machine) error {
		s.machine, m.held = m, make([]heap.Word, heldWords)
		m.input, m.onPoll = newInput(m, e, p.Input, in, s.flush), s.flushIfDue
		err := s.copy()
		return cmp.Or(s.flush(), err)
	}})
}

// The cells that a stream holds.
const (
	heldFirst = iota // the two variables, to which a list or a bit is applied to see which it chooses
	heldSecond
	heldProbed // what is not as it should be
	heldFalse
	heldTrue
	heldBytes // each byte that the input has had, as a list
	heldWords = heldBytes + 256
)

type stream struct {
	*machine
	encoding Encoding
	out      *bufio.Writer
	flushed  time.Time
	bits     byte   // the last eight
	text     []byte // for read
}

func (s *stream) flush() error {
	s.flushed = time.Now()
	return cmp.Or(s.drain(), s.out.Flush())
}

func (s *stream) flushIfDue() error {
	if s.out.Buffered()+len(s.Log) > 0 && time.Since(s.flushed) >= flushEvery {
		return s.flush()
	}
	return nil
}

// copy writes out the program's output.
func (s *stream) copy() error {
	s.held[heldFirst], s.held[heldSecond] = s.heap.Cell(state.First, 0), s.heap.Cell(state.Second, 0)
	s.push(s.heap.Cell(state.Input, 0))
	list, err := s.eval(s.closure(s.graph.Entries[0]))
	if err != nil {
		return err
	}
	if s.encoding == Bytes {
		s.probe(state.ByteList, list)
	} else {
		s.probe(state.BitList, list)
	}
	return s.walk(s)
}
