package compiler

import (
	"lkvm/asm"
	"lkvm/compiler/internal/syntax"
	"lkvm/internal/source"
)

// An emitter is the state of a linker within one part, which it emits in prefix order.
type emitter struct {
	*part
	fileID  uint32
	depths  []uint32 // by level: the number of Grabs above the scope of that binder
	waiting []argument
	memory  int64 // that the whole program takes
}

// An argument has its Push at an address, and waits for its code. The arguments
// in the cells after it wait too: each has the Push before.
type argument struct {
	cell, push   uint32
	depth, level uint32
}

// fixedPoint is \f. (\x. x x) (\x. f (x x)), with its names numbered f, x.
var fixedPoint = [...]asm.Instr{
	{Op: asm.Grab, Arg: 0}, {Op: asm.Push, Arg: 6},
	{Op: asm.Grab, Arg: 1}, {Op: asm.Push, Arg: 5}, {Op: asm.Access, Arg: 0}, {Op: asm.Access, Arg: 0},
	{Op: asm.Grab, Arg: 1}, {Op: asm.Push, Arg: 9}, {Op: asm.Access, Arg: 1},
	{Op: asm.Push, Arg: 11}, {Op: asm.Access, Arg: 0}, {Op: asm.Access, Arg: 0},
}

func (l *linker) here() uint32 { return uint32(len(l.program.Code)) }

func (l *linker) pos(at source.Place) asm.Pos {
	return asm.Pos{File: l.fileID, Line: at.Line, Column: at.Column}
}

// cellPos returns the position of a cell, or none if its tree has no places.
func (l *linker) cellPos(cell uint32) asm.Pos {
	if !l.tree.HasPlaces() {
		return asm.Pos{}
	}
	return l.pos(l.tree.Place(cell))
}

func (l *linker) emitAt(op asm.Op, arg uint32, pos asm.Pos) {
	if l.program.Code = append(l.program.Code, asm.Instr{Op: op, Arg: arg}); l.program.Pos != nil {
		l.program.Pos = append(l.program.Pos, pos)
	}
}

// emit emits an instruction that comes from a cell.
func (l *linker) emit(op asm.Op, arg, cell uint32) {
	if l.program.Code = append(l.program.Code, asm.Instr{Op: op, Arg: arg}); l.program.Pos != nil {
		l.program.Pos = append(l.program.Pos, l.cellPos(cell))
	}
}

// define records that the code which comes next has a name.
func (l *linker) define(name string, pos asm.Pos) {
	l.program.Defs = append(l.program.Defs, asm.Def{Addr: l.here(), Pos: pos})
	l.defNames = append(l.defNames, name)
}

func (l *linker) emitPart(p *part) error {
	l.part, l.fileID, p.addr = p, l.files.ID(p.file.Name), l.here()
	pos := l.pos(p.at)
	if p.name != "" {
		l.define(p.name, pos)
	}
	switch {
	case p.code != nil:
		l.emitCode(p.code.Code, p.code.Names, pos)
	case p.bytes != nil:
		l.emitString(*p.bytes, pos)
	case p.tree == nil:
		l.emitNumeral(p.numeral, pos)
	default:
		return l.emitBody()
	}
	l.cover(p.span)
	return nil
}

func (l *linker) emitCode(code []asm.Instr, names []string, pos asm.Pos) {
	base := l.here()
	for _, in := range code {
		switch in.Op {
		case asm.Push, asm.Jump:
			in.Arg += base
		case asm.Grab, asm.Free:
			in.Arg = l.names.ID(names[in.Arg])
		case asm.Access:
		}
		l.emitAt(in.Op, in.Arg, pos)
	}
}

func (l *linker) emitBody() error {
	cells := l.tree.Cells
	l.emitList(l.item.Root, 0, 0)
	for count := 1; len(l.waiting) > 0; count++ {
		next := &l.waiting[len(l.waiting)-1]
		a, c := *next, cells[next.cell]
		if c.IsAtom() && !c.IsLast() {
			next.cell, next.push = a.cell+1, a.push-1
		} else {
			l.waiting = l.waiting[:len(l.waiting)-1]
		}
		l.emitArgument(a, c)
		if count%watchInterval == 0 {
			done := float64(len(l.program.Code)) / float64(cap(l.program.Code))
			if err := l.check(parsing+(1-parsing)*done, l.memory); err != nil {
				return err
			}
		}
	}
	return nil
}

func (l *linker) emitArgument(a argument, c syntax.Cell) {
	name := c
	if c.Form() == syntax.Self && l.tree.Cells[a.cell+1].IsLast() { // let a = name
		name = l.tree.Cells[a.cell+1]
	}
	if name.Form() == syntax.Name && l.targets[name.Value()] != nil {
		l.use(a.push, l.targets[name.Value()])
		return
	}
	l.program.Code[a.push].Arg = l.here()
	switch c.Form() {
	case syntax.Name, syntax.Variable:
		l.emitHead(a.cell, a.depth)
	case syntax.Group:
		l.emitList(c.Value(), a.depth, a.level)
	case syntax.Self:
		l.define(l.binderName(a.cell), l.cellPos(a.cell))
		fallthrough
	default: // a last argument with no parentheses
		l.emitList(a.cell, a.depth, a.level)
	}
}

// emitList emits a list down to its head, and leaves its arguments waiting.
func (l *linker) emitList(i, depth, level uint32) {
	cells := l.tree.Cells
	for {
		c := cells[i]
		if c.IsAtom() {
			l.emitPushes(i, depth, level)
			if c.Form() != syntax.Group {
				l.emitHead(i, depth)
				return
			}
			i = c.Value()
			continue
		}
		if l.emitBinder(i, depth, level) {
			depth++
		}
		if l.program.Spans != nil {
			l.cover(l.cellSpan(i, i))
		}
		l.depths = append(l.depths[:level], depth)
		i, level = i+1, level+1
	}
}

// emitPushes emits a Push for each argument of the atom in a cell.
func (l *linker) emitPushes(head, depth, level uint32) {
	cells, end := l.tree.Cells, head
	for ; cells[end].IsAtom() && !cells[end].IsLast(); end++ {
		l.emit(asm.Push, 0, head)
	}
	for last := end; last > head && l.program.Spans != nil; last-- {
		l.program.Spans = append(l.program.Spans, l.cellSpan(head, last))
	}
	if end > head {
		l.waiting = append(l.waiting, argument{head + 1, l.here() - 1, depth, level})
	}
}

// emitBinder emits a cell that is no atom, and reports whether that took a Grab.
func (l *linker) emitBinder(i, depth, level uint32) bool {
	c := l.tree.Cells[i]
	switch c.Form() {
	case syntax.Nameless:
		l.emit(asm.Grab, l.names.ID(source.NameAtDepth(int(depth))), i)
		return true
	case syntax.Let:
		l.waiting = append(l.waiting, argument{c.Value(), l.here(), depth, level})
		l.emit(asm.Push, 0, i)
		c = l.tree.Cells[c.Value()]
	case syntax.Self:
		if !isRecursive(c) {
			return false
		}
		l.emit(asm.Push, l.here()+1+uint32(len(fixedPoint)), i)
		l.emitCode(fixedPoint[:], []string{"f", "x"}, l.cellPos(i))
	default:
	}
	l.emit(asm.Grab, l.names.ID(l.tree.Names[c.Value()]), i)
	return true
}

// emitHead emits a variable or a reference.
func (l *linker) emitHead(i, depth uint32) {
	switch c := l.tree.Cells[i]; {
	case c.Form() == syntax.Variable:
		l.emit(asm.Access, depth-l.depths[c.Value()], i)
	case l.targets[c.Value()] == nil:
		l.emit(asm.Free, l.names.ID(l.refs[c.Value()].name), i)
	default:
		l.use(l.here(), l.targets[c.Value()])
		l.emit(asm.Jump, 0, i)
	}
	if l.program.Spans != nil {
		l.cover(l.nameSpan(i))
	}
}
