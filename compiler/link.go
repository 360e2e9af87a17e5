package compiler

import (
	"errors"
	"path/filepath"
	"sync"

	"lkvm/asm"
	"lkvm/internal/raw"
	"lkvm/internal/source"
)

// A linker emits the code of a term, and once each the code of the definitions
// and literals that it uses, in the order in which they are met.
type linker struct {
	*watch
	isolated bool // definitions stay free variables
	program  asm.Program
	names    source.Table
	files    source.Table
	defNames []string // of program.Defs

	parts  []*part // all that the program needs
	partOf map[*definition]*part
	queue  []*part
	uses   []use
	free   []freeUse // if the options ask about them
	literals
	emitter
}

// A part is a definition's share of a program.
type part struct {
	*definition
	targets []*part // by reference; nil for a free variable
	addr    uint32
	queued  bool
}

// A use is a Push or a Jump that waits for the address of a part.
type use struct {
	addr uint32
	of   *part
}

// linkers keeps the stacks of linkers, for the sake of short programs.
var linkers sync.Pool

// link returns the program that runs main. Its first file is the named one.
func (w *watch) link(name string, main *definition) (*asm.Program, error) {
	l, _ := linkers.Get().(*linker)
	if l == nil {
		l = new(linker)
	}
	l.watch = w
	p, err := l.link(name, main)
	if len(l.program.Code) < 1<<12 {
		clear(l.parts)
		clear(l.queue)
		*l = linker{parts: l.parts[:0], queue: l.queue[:0], emitter: emitter{waiting: l.waiting[:0], depths: l.depths[:0]}}
		linkers.Put(l)
	}
	return p, err
}

func (l *linker) link(name string, main *definition) (*asm.Program, error) {
	first := &part{definition: main, queued: true}
	l.parts, l.queue = append(l.parts, first), append(l.queue, first)
	if err := l.gather(); err != nil {
		return nil, err
	}
	l.files.Names = make([]string, 0, 1)
	l.files.ID(name)
	for i := 0; i < len(l.queue); i++ {
		if err := l.emitPart(l.queue[i]); err != nil {
			return nil, err
		}
	}
	p := l.program
	for _, u := range l.uses {
		p.Code[u.addr].Arg = u.of.addr
	}
	for i, name := range l.defNames {
		p.Defs[i].Name = l.names.ID(name)
	}
	p.Names, p.Files = l.names.Names, l.files.Names
	for i, file := range p.Files {
		p.Files[i] = relativeName(name, file)
	}
	return l.closed(name, &p, l.free)
}

// gather finds the parts, and makes room for their code.
func (l *linker) gather() error {
	size, positions := 0, true
	for i := 0; i < len(l.parts); i++ {
		p := l.parts[i]
		if size += p.length(); size > asm.MaxCode {
			return errTooLong
		}
		positions = positions && (p.tree == nil || p.tree.HasPlaces())
		p.targets = make([]*part, len(p.refs))
		for j, ref := range p.refs {
			var err error
			if p.targets[j], err = l.target(p.definition, ref); err != nil {
				return err
			} else if p.targets[j] == nil && l.Free != AllowFree {
				l.free = append(l.free, freeUse{p.definition, ref})
			}
		}
	}
	if size += l.sharedLength(); size > asm.MaxCode {
		return errTooLong
	}
	if l.memory = instrBytes * int64(size); positions {
		l.memory += posBytes * int64(size)
	}
	if positions && l.Spans {
		l.memory += spanBytes * int64(size)
	}
	if err := l.check(0, l.memory); err != nil {
		return err
	}
	if l.program.Code = raw.Dense[asm.Instr](size)[:0]; positions {
		l.program.Pos = raw.Dense[asm.Pos](size)[:0]
	}
	if positions && l.Spans {
		l.program.Spans = make([]asm.Span, 0, size)
	}
	return nil
}

// target returns the part that a reference of from stands for, or nil for a free variable.
func (l *linker) target(from *definition, ref reference) (*part, error) {
	d, err := l.meaning(from, ref)
	if d == nil {
		return nil, err
	} else if l.partOf == nil {
		l.partOf = map[*definition]*part{}
	}
	if l.partOf[d] == nil {
		l.partOf[d] = &part{definition: d}
		l.parts = append(l.parts, l.partOf[d])
	}
	return l.partOf[d], nil
}

// meaning returns what a reference of from stands for, or nil for a free variable.
func (l *linker) meaning(from *definition, ref reference) (*definition, error) {
	if d := from.home.lookup(ref.name); d != nil && !l.isolated {
		return d, nil
	} else if d == nil && isLiteral(ref.name) {
		return l.literal(from, ref)
	}
	return nil, nil
}

// use has the instruction at addr target p.
func (l *linker) use(addr uint32, p *part) {
	l.uses = append(l.uses, use{addr, p})
	if !p.queued {
		p.queued, l.queue = true, append(l.queue, p)
	}
}

// relativeName returns the name of file as seen from the folder of first, in a
// form that is the same in every working directory and on every system.
func relativeName(first, file string) string {
	if file == first {
		file = filepath.Base(file)
	} else if file != preludeFile {
		dir, dirErr := filepath.Abs(filepath.Dir(first))
		path, pathErr := filepath.Abs(file)
		if relative, err := filepath.Rel(dir, path); errors.Join(dirErr, pathErr, err) == nil {
			file = relative
		}
	}
	return source.WithoutControls(filepath.ToSlash(file))
}
