package viewer

import (
	"unicode/utf16"

	"lkvm/asm"
)

// A span is a part of a file's text. As in JavaScript, offsets count UTF-16 units.
type span struct {
	File  uint32 `json:"file"`
	Start int    `json:"start"`
	End   int    `json:"end"`
}

// A sourceMap gives the text of the subterm at an address, from the spans that the compiler recorded.
type sourceMap struct {
	program *asm.Program
	units   [][]int // by file and by byte, up to the length: the same place in UTF-16
}

func newSourceMap(p *asm.Program, files []file) sourceMap {
	m := sourceMap{program: p}
	for _, f := range files {
		units, count := make([]int, len(f.Text)+1), 0
		for offset, r := range f.Text {
			units[offset], count = count, count+utf16.RuneLen(r)
		}
		units[len(f.Text)] = count
		m.units = append(m.units, units)
	}
	return m
}

// at returns the span of the subterm at an address, or nil if that is not known.
func (m sourceMap) at(addr uint32) *span {
	if len(m.units) == 0 || len(m.program.Spans) == 0 {
		return nil
	}
	file, bytes := m.program.Pos[addr].File, m.program.Spans[addr]
	units := m.units[file]
	if bytes.Start == bytes.End || int(bytes.End) >= len(units) { // the recording may have left the text out
		return nil
	}
	return &span{file, units[bytes.Start], units[bytes.End]}
}
