package compiler

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"iter"
	"slices"
	"strings"

	"lkvm/asm"
	"lkvm/compiler/internal/syntax"
	"lkvm/internal/source"
)

// Lines compiles each line of src that holds a term as a program of its own.
// Other lines may hold imports and definitions, which all the terms can use.
// After an error in a term the sequence goes on; any other error ends it.
func Lines(name string, src []byte, o Options) iter.Seq2[*asm.Program, error] {
	return func(yield func(*asm.Program, error) bool) {
		for lines, err := range ReadLines(name, bytes.NewReader(src), o) {
			if err != nil {
				yield(nil, err)
				return
			}
			for _, line := range lines {
				p, warnings, err := line.Compile()
				for _, w := range warnings {
					o.report(w)
				}
				if !yield(p, err) {
					return
				}
			}
		}
	}
}

// A Line is a line of a stream that holds a term.
type Line struct {
	Number int // from 1
	text   string
	end    uint32 // the offset in the stream at which the text ends
	scope  *lineScope
}

// Text returns the line without its end. A part of a comment that runs over
// several lines is blank, so that the text can be read by itself.
func (l Line) Text() string { return l.text }

// Declarations returns the [Line.Text] of each line whose imports and definitions
// l sees. A later line's list starts with an earlier one's. The caller must not change it.
func (l Line) Declarations() []string { return slices.Clip(l.scope.declared) }

// Compile compiles the line's term. Lines may be compiled in any order, on any
// goroutines. So that the caller can keep warnings in order, they are returned,
// and do not go to [Options.Warn].
func (l Line) Compile() (p *asm.Program, warnings []*Error, err error) {
	s := l.scope
	if s.options.Syntax == BLC {
		w := watch{Options: s.options}
		p, err = w.readBits(source.File{Name: s.name, Skipped: uint32(l.Number - 1)}, []byte(l.text))
		return p, nil, err
	}
	return l.compileSource()
}

func (l Line) compileSource() (p *asm.Program, warnings []*Error, err error) {
	s := l.scope
	loader := newLoader(s.options)
	loader.termsOnly, loader.Warn = true, func(w *Error) { warnings = append(warnings, w) }
	p, u, err := loader.compile(l.file(), s.module)
	if err == nil && p == nil {
		err = u.nothingToRun()
	} else if err == nil {
		s.early.add(u, l.Number)
		u.tree.Release()
	}
	return p, warnings, err
}

func (l Line) file() *source.File {
	return &source.File{Name: l.scope.name, Text: l.text, Skipped: uint32(l.Number - 1), Offset: l.end - uint32(len(l.text))}
}

// ReadLines is [Lines] for a stream, in memory that only its definitions add
// to. It yields the lines that have arrived, in batches that the caller may
// keep, and reads no further until the caller has dealt with each. An error ends
// the sequence.
//
// If r can seek, as a regular file can, it is first searched for definitions
// and imports. Else a term sees those that have arrived, and one that comes too
// late for a term gets a warning.
func ReadLines(name string, r io.Reader, o Options) iter.Seq2[[]Line, error] {
	return func(yield func([]Line, error) bool) {
		d := newDeclarations(name, o)
		if d.scope.options.Syntax == BLC8 {
			yield(nil, fmt.Errorf("%s is packed BLC, which has no lines; write each term as the characters 0 and 1, and use %s", name, o.choose(BLC)))
			return
		}
		declared, err := d.searchAhead(r)
		if err != nil {
			yield(nil, err)
			return
		}
		for lines, err := range d.batches(r, true) {
			var declaring []Line
			if lines, declaring = d.sort(lines); err == nil && !declared {
				err = d.declare(declaring)
			}
			if err != nil {
				yield(nil, err)
				return
			}
			for i := range lines {
				lines[i].scope = d.scope
			}
			if len(lines) > 0 && !yield(lines, nil) {
				return
			}
		}
	}
}

// searchAhead takes in all the declarations of a stream that can seek, and
// reports whether it is one.
func (d *declarations) searchAhead(r io.Reader) (bool, error) {
	seeker, ok := r.(io.Seeker)
	if file, isFile := r.(interface{ Stat() (fs.FileInfo, error) }); isFile && ok {
		info, err := file.Stat()
		ok = err == nil && info.Mode().IsRegular()
	}
	if !ok || d.scope.options.Syntax == BLC {
		return false, nil
	}
	start, err := seeker.Seek(0, io.SeekCurrent)
	if err != nil {
		return false, nil
	}
	var all []Line
	for lines, err := range d.batches(r, false) {
		if err != nil {
			return false, err
		}
		_, declaring := d.sort(lines)
		for _, line := range declaring {
			line.text = strings.Clone(line.text) // and not the whole batch
			all = append(all, line)
			if err := d.hold(lineBytes + int64(len(line.text))); err != nil {
				return false, err
			}
		}
	}
	if _, err := seeker.Seek(start, io.SeekStart); err != nil {
		return false, fmt.Errorf("cannot read %s: %w", d.scope.name, err)
	}
	d.scope.early = nil
	return true, d.declare(all)
}

// batches yields the lines that have a token, as they arrive.
func (d *declarations) batches(r io.Reader, hints bool) iter.Seq2[[]Line, error] {
	return func(yield func([]Line, error) bool) {
		name, notation := d.scope.name, d.scope.options.Syntax.notation()
		number, offset, comment, commented := 0, 0, syntax.Comment{}, Line{}
		for text, err := range source.Stream(r, maxSource) {
			if err == nil {
				err = d.check(0, 0)
			} else {
				err = d.streamError(name, number+1, err)
			}
			if err != nil {
				yield(nil, err)
				return
			}
			lines := make([]Line, 0, strings.Count(text, "\n")+1)
			for raw := range strings.Lines(text) {
				number++
				text = strings.TrimSuffix(raw, "\n")
				line, wasOpen := Line{number, text, uint32(offset + len(text)), d.scope}, comment.IsOpen()
				offset += len(raw)
				if text, comment = syntax.Glance(line.text, notation, comment); comment.IsOpen() && !wasOpen {
					commented = line
				}
				if text != "" {
					lines = append(lines, Line{number, text, line.end, d.scope})
				} else if hints && !wasOpen && syntax.IsDefine(strings.TrimSpace(raw)) {
					d.report(hintAt(line.file(), line.file().PlaceOf(0), defineHint))
				}
			}
			if !yield(lines, nil) {
				return
			}
		}
		if comment.IsOpen() {
			_, _, err := commented.Compile()
			yield(nil, err)
		}
	}
}

func (o *Options) streamError(name string, line int, err error) error {
	switch {
	case errors.Is(err, source.ErrBinary):
		return o.binaryFile(name)
	case errors.Is(err, source.ErrLongLine):
		return fmt.Errorf("%s:%d: the line is too long: the limit is 256 MiB", name, line)
	}
	return fmt.Errorf("cannot read %s: %w", name, err)
}
