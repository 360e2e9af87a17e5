package native

import (
	"lkvm/heap"
	"lkvm/vm/internal/block"
	"lkvm/vm/internal/native/cpu"
	"lkvm/vm/internal/state"
)

type stubKind uint8

const (
	toBlock    stubKind = iota // go through the table to the block for code and args
	toAnyArity                 // the same, for as many arguments as Args has
	toStop                     // return to Go before this block, and say why
	toRemember                 // the write barrier, for an old cell
	toJoin                     // point Self to the thunk of the frame on top
)

// A stub is code that lies apart from its block, and that a jump leads to.
type stub struct {
	kind      stubKind
	site      cpu.Site
	layout    int // of its block
	offset    int // once it is written
	back      int // where it goes on
	code      heap.Word
	args      int
	why       state.Stop
	steps     uint32
	owns      bool // the block's Share has not yet given it its cell
	cell      cpu.Register
	allocated int32
	keepsSelf bool // so it uses Args as scratch
}

func (t *translator) later(s stub) {
	s.layout = len(t.layouts)
	t.stubs = append(t.stubs, s)
}

// leadTo has a jump go to the block for a code and an arity.
func (t *translator) leadTo(site cpu.Site, code heap.Word, arity int) {
	t.later(stub{kind: toBlock, site: site, code: code, args: arity})
}

func (t *translator) stopIf(site cpu.Site, why state.Stop) {
	t.later(stub{kind: toStop, site: site, why: why})
}

// bind has a jump lead to an offset in its own batch.
func (t *translator) bind(site cpu.Site, offset int) {
	t.Link(t.Bytes()[site:], int64(offset-int(site)))
}

func (t *translator) writeStubs() {
	for i := range t.stubs {
		s := &t.stubs[i]
		l := &t.layouts[s.layout]
		if s.offset = t.Label(); l.stubEnd == 0 {
			l.stubs = s.offset
		}
		t.writeStub(s, l.Block)
		t.bind(s.site, s.offset)
		l.stubEnd = len(t.Bytes())
	}
}

func (t *translator) writeStub(s *stub, b block.Block) {
	//exhaustive:enforce
	switch s.kind {
	case toBlock:
		t.describe(s.code, s.args)
		t.DispatchBranch(s.args)
	case toAnyArity:
		t.describe(s.code, block.MaxArity)
		t.DispatchOnArgs()
	case toStop:
		if s.steps != 0 {
			t.StoreConstant(cpu.Steps, heap.Word(s.steps))
		}
		if s.owns {
			t.Move(cpu.Env, cpu.Self)
		}
		t.stop(b, s.why)
	case toRemember:
		scratch := cpu.Self
		if s.keepsSelf {
			scratch = cpu.Args
		}
		t.remember(s.cell, scratch, s.allocated)
		t.bind(t.Jump(), s.back)
	case toJoin:
		t.StoreConstant(word(cpu.Self, 0), state.Indirect)
		t.Store(word(cpu.Self, 1), cpu.Top)
		old := t.JumpIfAtLeast(cpu.Self, cpu.Old)
		t.bind(t.Jump(), s.back)
		t.bind(old, t.Label())
		t.remember(cpu.Self, cpu.Code, 0)
		t.bind(t.Jump(), s.back)
	}
}

// stop returns to Go, with the registers at the start of a block.
func (t *translator) stop(b block.Block, why state.Stop) {
	t.StoreConstant(cpu.Stop, heap.Word(why))
	t.describe(b.Code, b.Arity)
	t.Return()
}

// describe sets the registers to a closure that has no cell.
func (t *translator) describe(code heap.Word, arity int) {
	t.Set(cpu.Code, code)
	t.Set(cpu.Self, 0)
	if arity < block.MaxArity {
		t.Set(cpu.Args, heap.Word(arity))
	}
}

// remember is heap.Remember for the second word of a cell. Its entry comes after
// what the block has allocated so far, and the rest of that moves up with Next.
func (t *translator) remember(cell, scratch cpu.Register, allocated int32) {
	t.Add(scratch, cell, 1)
	t.Store(word(cpu.Next, allocated), scratch)
	t.Load(scratch, cpu.Remembered)
	t.Store(word(cpu.Next, allocated+1), scratch)
	t.Add(scratch, cpu.Next, allocated)
	t.Store(cpu.Remembered, scratch)
	t.Add(cpu.Next, cpu.Next, block.BarrierWords)
}
