package compiler

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"

	"lkvm/asm"
	"lkvm/internal/blc"
	"lkvm/internal/raw"
	"lkvm/internal/source"
)

// Binary lambda calculus is in prefix order, as bytecode is, so each of its
// nodes becomes an instruction as it is read.

var errTooLong = fmt.Errorf("the program is too long: the limit is %d instructions", asm.MaxCode)

// maxBLC is the most bytes of a program that are taken from a stream.
const maxBLC = 1 << 30

// ReadBLC reads a program in binary lambda calculus from the start of a stream,
// and leaves in r what follows, which is by custom the program's input. The
// program is packed if the options' syntax is [BLC8], and else characters; a
// line end that has arrived with the last of those goes with them.
func ReadBLC(name string, r *bufio.Reader, o Options) (*asm.Program, error) {
	w := &watch{Options: o}
	if o.Syntax != BLC8 {
		w.Syntax = BLC
	}
	var data []byte
	var extent blc.Extent
	for ended := false; !ended; {
		if _, err := r.Peek(1); err == io.EOF {
			break
		} else if err != nil {
			return nil, fmt.Errorf("cannot read %s: %w", name, err)
		} else if len(data) > maxBLC {
			return nil, fmt.Errorf("%s is too long: the limit is 1 GiB of BLC", name)
		} else if err := w.check(0, int64(cap(data))); err != nil {
			return nil, err
		}
		arrived, _ := r.Peek(r.Buffered())
		var n int
		n, ended = termBytes(&extent, arrived, w.Syntax == BLC8)
		data = append(data, arrived[:n]...)
		r.Discard(n)
	}
	if bytes.HasPrefix(data, []byte{0xff}) || bytes.HasPrefix(data, []byte{0xfe}) || w.Syntax == BLC && bytes.IndexByte(data, 0) >= 0 {
		return nil, fmt.Errorf("%s is not BLC as a stream holds it; if it is text in UTF-16 or UTF-32, name it as a file, and if it is packed, use %s", name, w.choose(BLC8))
	}
	w.held = int64(cap(data))
	return w.loadBLC(name, data, w.Syntax)
}

// termBytes returns how many of the bytes belong to a term, and whether it ends with them.
func termBytes(extent *blc.Extent, data []byte, packed bool) (n int, ended bool) {
	for i, c := range data {
		switch {
		case packed:
			for shift := 7; shift >= 0; shift-- {
				if extent.Add(c >> shift & 1) {
					return i + 1, true
				}
			}
		case c&^1 == '0':
			if extent.Add(c & 1) {
				rest := bytes.TrimPrefix(bytes.TrimPrefix(data[i+1:], []byte("\r")), []byte("\n"))
				return len(data) - len(rest), true
			}
		case ' ' < c && c <= '~' || c == 0: // no space, so the term is broken here
			return i + 1, true
		}
	}
	return len(data), false
}

// loadBLC reads a file of BLC or BLC8.
func (w *watch) loadBLC(name string, data []byte, syntax Syntax) (*asm.Program, error) {
	// No packed term starts as the characters do: that would be an open one.
	isText := len(data) > 0 && (data[0]&^1 == '0' || data[0] >= 0xef)
	if syntax == BLC8 && !(isText && w.Syntax <= Auto && filepath.Ext(name) == ".Blc") {
		r := blc.Packed(data)
		p, err := w.compileBLC(&r)
		if _, wrong := errors.AsType[*blc.Fault](err); wrong && isText {
			return nil, fmt.Errorf("%s: %w; if it is the characters 0 and 1, use %s", name, err, w.choose(BLC))
		} else if err != nil {
			return nil, fmt.Errorf("%s: %w", name, err)
		}
		p.Input = r.Input()
		return p, nil
	}
	text, ok := source.DecodeBytes(data)
	if !ok {
		return nil, fmt.Errorf("%s is a binary file, not the characters 0 and 1; packed BLC belongs in a .blc8 file, or takes %s", name, w.choose(BLC8))
	}
	return w.readBits(source.File{Name: name}, text)
}

// readBits reads BLC as characters. The file only says where the text stands.
func (w *watch) readBits(f source.File, text []byte) (*asm.Program, error) {
	r := blc.Text(text)
	p, err := w.compileBLC(&r)
	if fault, wrong := errors.AsType[*blc.Fault](err); wrong {
		f.Text = string(text)
		e := errorAt(&f, f.PlaceOf(uint32(fault.Offset)), "%v", fault)
		if fault.MayBePacked {
			e.Message += ", or takes " + w.choose(BLC8)
		}
		return nil, e
	} else if err != nil {
		return nil, fmt.Errorf("%s: %w", f.Name, err)
	}
	if w.Syntax == Auto && w.ByteInput && r.AsPacked() {
		w.report(note(&f, "the bits after the term make whole bytes, so they are read as in a packed file; for each character as a byte of input, use %s", w.choose(BLC)))
	}
	p.Input = r.Input()
	return p, nil
}

// compileBLC returns the code of the term that r starts with.
func (w *watch) compileBLC(r *blc.Reader) (*asm.Program, error) {
	type argument struct{ push, depth uint32 }
	var (
		code           []asm.Instr
		waiting        = make([]argument, 0, 32)
		depth, deepest uint32
		pause          int // the length of code at which to see to room and the watch
		bits           = r.Left()
	)
	for {
		if len(code) == pause {
			var err error
			if code, err = w.roomForBLC(code, r.Left(), bits); err != nil {
				return nil, err
			}
			pause = min(cap(code), pause+watchInterval)
		}
		switch node := r.Next(); {
		case node == blc.Abstraction:
			code = append(code, asm.Instr{Op: asm.Grab, Arg: depth % source.DepthNames})
			depth++
		case node == blc.Application:
			waiting = append(waiting, argument{uint32(len(code)), depth})
			code = append(code, asm.Instr{Op: asm.Push})
		case node == blc.End || node >= int(depth):
			return nil, r.Fault(node, int(depth))
		default:
			code, deepest = append(code, asm.Instr{Op: asm.Access, Arg: uint32(node)}), max(deepest, depth)
			if len(waiting) == 0 {
				return programOfBLC(code, int(deepest)), nil
			}
			next := waiting[len(waiting)-1]
			code[next.push].Arg, depth, waiting = uint32(len(code)), next.depth, waiting[:len(waiting)-1]
		}
	}
}

// roomForBLC returns code with room for more. The bits that are left may be
// nearly all input, so only a term that proves long gets room for all of them.
func (w *watch) roomForBLC(code []asm.Instr, left, total int64) ([]asm.Instr, error) {
	length := int64(len(code))
	if length == asm.MaxCode {
		return nil, errTooLong
	} else if err := w.check(1-float64(left)/float64(total+1), instrBytes*(length+1)); err != nil || len(code) < cap(code) {
		return code, err
	}
	size := min(length+left/2+1, asm.MaxCode, w.room()/instrBytes)
	if length == 0 {
		size = min(size, watchInterval)
	}
	return append(raw.Dense[asm.Instr](int(size))[:0], code...), nil
}

func programOfBLC(code []asm.Instr, depth int) *asm.Program {
	if cap(code) > 2*len(code)+64 {
		code = slices.Clone(code)
	}
	p := &asm.Program{Code: code, Names: make([]string, min(depth, source.DepthNames))}
	for i := range p.Names {
		p.Names[i] = source.NameAtDepth(i)
	}
	return p
}
