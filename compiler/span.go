package compiler

import "lkvm/asm"

// cellSpan returns the text from the start of one cell of d to the end of another.
// It is empty if d was read without [Options.Spans], as a [Scope] may have done.
func (d *definition) cellSpan(first, last uint32) asm.Span {
	if !d.tree.HasExtents() {
		return asm.Span{}
	}
	return asm.Span{Start: d.file.Offset + d.tree.Extent(first).Start, End: d.file.Offset + d.tree.Extent(last).End}
}

// nameSpan is cellSpan for one name, without the brackets around it.
func (d *definition) nameSpan(cell uint32) asm.Span {
	if !d.tree.HasExtents() {
		return asm.Span{}
	}
	return asm.Span{Start: d.file.Offset + d.tree.Place(cell).Offset, End: d.file.Offset + d.tree.Extent(cell).NameEnd}
}

// cover gives a span to the instructions that have none yet, if spans are kept.
func (l *linker) cover(s asm.Span) {
	for l.program.Spans != nil && len(l.program.Spans) < len(l.program.Code) {
		l.program.Spans = append(l.program.Spans, s)
	}
}
