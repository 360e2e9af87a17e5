package vm

import (
	"bufio"
	"errors"
	"io"

	"lkvm/asm"
	"lkvm/heap"
	"lkvm/vm/internal/graph"
	"lkvm/vm/internal/state"
)

// addInputCode links the programs of which input is made: cons, true and false.
func addInputCode(g *graph.Graph) {
	grab := func(name uint32) asm.Instr { return asm.Instr{Op: asm.Grab, Arg: name} }
	push := func(addr uint32) asm.Instr { return asm.Instr{Op: asm.Push, Arg: addr} }
	access := func(index uint32) asm.Instr { return asm.Instr{Op: asm.Access, Arg: index} }
	g.Add(&asm.Program{Names: []string{"h", "t", "p"}, Code: []asm.Instr{grab(0), grab(1), grab(2), push(7), push(6), access(0), access(2), access(1)}})
	g.Add(&asm.Program{Names: []string{"t", "f"}, Code: []asm.Instr{grab(0), grab(1), access(1)}})
	g.Add(&asm.Program{Names: []string{"t", "f"}, Code: []asm.Instr{grab(0), grab(1), access(0)}})
}

// maxChunk is the most items that are added to the input at once.
const maxChunk = 256

// An input gives a program its input. Each time that the program enters an
// Input cell, it waits for one item, and takes any more that have arrived with it.
type input struct {
	encoding Encoding
	stored   []byte // the start, from the program itself
	in       *bufio.Reader
	flush    func() error
	pair     graph.Node // \p. p h t
	pairCode heap.Word
}

func newInput(m *machine, e Encoding, stored []byte, in io.Reader, flush func() error) *input {
	g := m.graph
	m.held[heldTrue], m.held[heldFalse] = m.closure(g.Entries[2]), m.closure(g.Entries[3])
	buffered, ok := in.(*bufio.Reader)
	if !ok {
		buffered = bufio.NewReaderSize(in, bufferBytes)
	}
	pair := g.Next(g.Next(g.Entries[1]))
	return &input{encoding: e, stored: stored, in: buffered, flush: flush, pair: pair, pairCode: m.core.code(pair)}
}

func (in *input) read() (b byte, err error) {
	if len(in.stored) > 0 {
		b, in.stored = in.stored[0], in.stored[1:]
		return b, nil
	}
	if in.in.Buffered() == 0 {
		if err := in.flush(); err != nil {
			return 0, err
		}
	}
	return in.in.ReadByte()
}

// feed overwrites the Input cell in Self with the next items and a new Input, or with nil.
func (in *input) feed(m *machine) error {
	if err := m.reserve(0); err != nil {
		return err
	}
	switch b, err := in.read(); {
	case err == nil:
		in.addChunk(m, b)
	case errors.Is(err, io.EOF):
		m.heap.Set(m.Self, state.Indirect, m.held[heldFalse])
	case m.ctx.Err() != nil:
		return stopped(m.ctx)
	default:
		return err
	}
	m.enter(m.Self)
	return nil
}

func (in *input) addChunk(m *machine, b byte) {
	for cell, n := m.Self, 1; ; n++ {
		rest := m.heap.Cell(state.Input, 0)
		in.cons(m, cell, in.item(m, b), rest)
		if n == maxChunk || !m.fits(0) || len(in.stored)+in.in.Buffered() == 0 {
			return
		}
		cell = rest
		b, _ = in.read() // it has arrived
	}
}

func (in *input) item(m *machine, b byte) heap.Word {
	bits := [2]heap.Word{m.held[heldTrue], m.held[heldFalse]}
	if in.encoding == Bits {
		return bits[b&1]
	}
	list := &m.held[heldBytes+int(b)]
	if *list == 0 {
		*list = m.held[heldFalse]
		for i := range 8 {
			*list = in.cons(m, m.heap.Cell(state.Input, 0), bits[b>>i&1], *list)
		}
		if m.options.Machine == Tuned && !m.options.Profile { // the others count every transition
			m.tag(*list, state.NoteInput+heap.Word(b))
		}
	}
	return *list
}

// cons overwrites a cell with a pair, and returns it.
func (in *input) cons(m *machine, cell, head, tail heap.Word) heap.Word {
	m.heap.Set(cell, in.pairCode, m.core.pair(in.pair, head, tail))
	return cell
}
