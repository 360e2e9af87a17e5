package asm

import (
	"encoding/binary"
	"hash/crc32"
	"slices"

	"lkvm/internal/source"
)

// Version is the version of the binary and text forms that this package
// writes, and the newest that it reads.
const Version = 1

// A .lkb file is a header, a body and a checksum. Integers are little-endian.
//
//	magic (4)  version (4)  length of the body (8)  body  CRC-32 of all before (4)
const (
	magic        = "\x89LKB"
	versionAt    = 4
	lengthAt     = 8
	headerSize   = 16
	checksumSize = 4
	opBits       = 3 // the low bits of an encoded instruction
)

// The tags of an encoded position, which say what differs from the one before.
const (
	samePos   = 0
	newColumn = 1
	newLine   = 2 // and column
	newFile   = 3 // and line and column
	tagBits   = 2
)

// Encode returns p as a .lkb file. Programs that differ only in how they number
// their names give the same bytes. If p does not pass [Verify], neither will
// the file.
func Encode(p *Program) []byte {
	w := writer{program: p, ids: make([]uint32, len(p.Names))}
	w.data = binary.LittleEndian.AppendUint32([]byte(magic), Version)
	w.data = binary.LittleEndian.AppendUint64(w.data, 0)
	w.code()
	w.positions()
	w.defs()
	w.strings(w.names.Names)
	w.strings(p.Files)
	w.data = append(w.data, p.Input...)
	binary.LittleEndian.PutUint64(w.data[lengthAt:], uint64(len(w.data)-headerSize))
	return binary.LittleEndian.AppendUint32(w.data, crc32.ChecksumIEEE(w.data))
}

type writer struct {
	program *Program
	data    []byte
	names   source.Table
	ids     []uint32 // by the program's number of a name: the file's, plus 1
}

func (w *writer) number(n uint64) { w.data = binary.AppendUvarint(w.data, n) }

// zigzag encodes to-from, modulo 2³², so that a small difference is a small number.
func zigzag(from, to uint32) uint64 {
	d := int32(to - from)
	return uint64(uint32(d<<1 ^ d>>31))
}

func (w *writer) name(id uint32) uint64 {
	if id >= uint32(len(w.ids)) {
		return uint64(id)
	}
	if w.ids[id] == 0 {
		w.ids[id] = w.names.ID(w.program.Names[id]) + 1
	}
	return uint64(w.ids[id] - 1)
}

func (w *writer) code() {
	w.number(uint64(len(w.program.Code)))
	for addr, in := range w.program.Code {
		arg := uint64(in.Arg)
		if in.Op.hasTarget() {
			arg = zigzag(uint32(addr), in.Arg)
		} else if in.Op.hasName() {
			arg = w.name(in.Arg)
		}
		w.number(arg<<opBits | uint64(min(in.Op, Jump+1)))
	}
}

func (w *writer) positions() {
	list := w.program.Pos
	if !slices.ContainsFunc(list, func(pos Pos) bool { return pos != Pos{} }) {
		list = nil
	}
	w.number(uint64(len(list)))
	var last Pos
	for _, pos := range list {
		w.position(last, pos)
		last = pos
	}
}

func (w *writer) position(last, pos Pos) {
	switch {
	case pos == last:
		w.number(samePos)
	case pos.File != last.File:
		w.number(uint64(pos.File)<<tagBits | newFile)
		w.number(uint64(pos.Line))
		w.number(uint64(pos.Column))
	case pos.Line != last.Line:
		w.number(zigzag(last.Line, pos.Line)<<tagBits | newLine)
		w.number(uint64(pos.Column))
	default:
		w.number(zigzag(last.Column, pos.Column)<<tagBits | newColumn)
	}
}

func (w *writer) defs() {
	w.number(uint64(len(w.program.Defs)))
	var last Pos
	for _, def := range w.program.Defs {
		w.number(uint64(def.Addr))
		w.number(w.name(def.Name))
		w.position(last, def.Pos)
		last = def.Pos
	}
}

func (w *writer) strings(list []string) {
	w.number(uint64(len(list)))
	for _, s := range list {
		w.number(uint64(len(s)))
		w.data = append(w.data, s...)
	}
}
