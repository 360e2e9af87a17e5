// Package optimiser compiles bytecode to the tuned machine's blocks, each when a
// run first needs it, and compiles the hot ones again as traces.
// docs/optimiser.md follows a program through it.
//
// Package scope analyses the whole program once. Each block then passes the
// [stages], and is run by package interp or translated by package native.
package optimiser

import (
	"fmt"
	"slices"

	"lkvm/asm"
	"lkvm/heap"
	"lkvm/internal/raw"
	"lkvm/vm/internal/block"
	"lkvm/vm/internal/codes"
	"lkvm/vm/internal/emit"
	"lkvm/vm/internal/graph"
	"lkvm/vm/internal/scope"
	"lkvm/vm/internal/state"
	"lkvm/vm/internal/symbolic"
)

// stages lists what happens to a block, in order. One that reports false ends it.
// The checked build verifies what each leaves.
var stages = [...]struct {
	name   string
	run    func(*Optimiser) bool
	verify func(*Optimiser) error
}{
	{"symbolic run", func(o *Optimiser) bool { return o.machine.Run(o.task) }, verifyValues},
	{"escape analysis", always(func(o *Optimiser) { o.machine.Escape() }), func(o *Optimiser) error { return o.machine.VerifyEscape() }},
	{"branching", (*Optimiser).branch, (*Optimiser).verifyBranches},
	{"instruction selection", always(func(o *Optimiser) { o.emitter.Select(&o.machine.Outcome, o.emission) }), verifySteps},
	{"slot allocation", always(func(o *Optimiser) { o.emitter.Allocate() }), verifyInstrs},
	{"fusion", always(func(o *Optimiser) { o.emitter.Fuse() }), verifyInstrs},
}

func always(stage func(*Optimiser)) func(*Optimiser) bool {
	return func(o *Optimiser) bool { stage(o); return true }
}

func verifyValues(o *Optimiser) error { return o.machine.Verify() }
func verifySteps(o *Optimiser) error  { return o.emitter.VerifySteps() }
func verifyInstrs(o *Optimiser) error { return o.emitter.Verify() }

// An Optimiser holds the blocks that have been compiled for one run.
type Optimiser struct {
	Scopes *scope.Scopes
	Codes  *codes.Table
	// Instrs holds the blocks, after a Missing at index 0.
	Instrs []block.Instr
	// MaxWords is the most heap words that any of them allocates.
	MaxWords int
	// MaxReach is the furthest that any of them reaches into a list.
	MaxReach int
	// Events says whether blocks come with their events. A profile needs them.
	Events bool

	graph  *graph.Graph
	mode   state.Mode
	table  []uint32       // the index in Instrs of each block, by block.Entry
	traces map[int]*trace // by entry
	cache  cache
	cuts   []block.Block // those that stop at the step limit

	// The block that is being compiled.
	task     symbolic.Task
	snapshot symbolic.Snapshot
	emission emit.Task
	trace    *trace // nil for a block that assumes nothing
	machine  *symbolic.Machine
	emitter  *emit.Emitter
}

// New analyses g in time linear in its size. It compiles nothing yet.
func New(g *graph.Graph, mode state.Mode) *Optimiser {
	scopes := scope.Analyse(g, mode)
	table := codes.New(g, scopes, mode)
	return &Optimiser{
		Scopes: scopes, Codes: table, Instrs: make([]block.Instr, 1), Events: mode.Profile,
		graph: g, mode: mode, traces: map[int]*trace{},
		machine: symbolic.New(g, scopes, table, mode), emitter: emit.New(g),
	}
}

// Table returns the index in Instrs of each block, by [block.Entry]. It has every code so far.
func (o *Optimiser) Table() []uint32 {
	if o.Codes.Len()*state.CodeSpacing > len(o.table) {
		o.growTable()
	}
	return o.table
}

func (o *Optimiser) growTable() {
	o.table = append(o.table, make([]uint32, 2*o.Codes.Len()*state.CodeSpacing-len(o.table))...)
}

// bytesPerNode is what the analysis and the table of codes keep for each node.
const bytesPerNode = 28

// TableBytes returns the memory that an optimiser needs for so many nodes, before it has any block.
func TableBytes(nodes int) int64 { return bytesPerNode * int64(nodes) }

// Bytes returns the memory that the compiled blocks take.
func (o *Optimiser) Bytes() int64 {
	return 16*int64(cap(o.Instrs)) + 4*int64(cap(o.table)) + o.Codes.Bytes()
}

// Reaches reports whether the block for a code and so many arguments has a Reach.
func (o *Optimiser) Reaches(code heap.Word, args int) bool {
	for _, in := range o.Instrs[o.table[block.Entry(code, args)]:] {
		if in.Op == block.Reach || in.Op.Ends() {
			return in.Op == block.Reach
		}
	}
	return false
}

// IsFull reports whether the codes, or the indices of blocks, are about to run out.
func (o *Optimiser) IsFull() bool { return max(len(o.table), len(o.Instrs)) > 1<<28 }

// IsValue reports whether a code is an abstraction's, or Tagged.
func (o *Optimiser) IsValue(code heap.Word) bool {
	return code == state.Tagged || o.Codes.IsAbstraction(o.Codes.Source(code))
}

// Owns reports whether the block for a code and so many arguments starts by taking
// its cell in place of its environment. That of a stuck term does, and that of a
// value which thunks are pointed to. Its branches and its stops have the cell too.
func (o *Optimiser) Owns(code heap.Word, args int) bool {
	switch s := o.Codes.Source(code); {
	case code == state.Indirect:
		return false
	case o.IsValue(code):
		return args == 0 && (code == state.Tagged || o.mode.UpdatesByReference())
	default:
		return s.IsZero() || o.graph.Op(s.Node) == asm.Free
	}
}

// Compile makes the block for a code entered with so many arguments, and puts
// it in the table. The block stops just before beta step limit + 1. If that is
// at its very start, there is no block, and Compile reports false.
func (o *Optimiser) Compile(code heap.Word, args int, limit uint64) (block.Block, bool) {
	b, s := block.Block{Code: code, Arity: min(args, block.MaxArity)}, o.Codes.Source(code)
	switch {
	case code == state.Input:
		return o.install(b, block.Instr{Op: block.Own}, block.Instr{Op: block.Leave}), true
	case code == state.Indirect:
		return o.forward(b), true
	case code == state.Tagged && b.Arity > 0:
		return o.forward(b, block.Instr{Op: block.Head, To: block.EnvSlot, A: block.EnvSlot}), true
	case s.Role == state.Thunk: // its body sees no argument
		b.Code, b.Arity = o.Codes.Of(state.Source{Node: s.Node, Role: state.Plain}), 0
	}
	t := o.traces[block.Entry(b.Code, b.Arity)]
	if limit != symbolic.NoLimit { // a block that must stop at the step limit assumes nothing
		t, b.IsCut = nil, true
	}
	return o.compile(b, t, limit, nil)
}

// forward installs a block that enters the cell which another stands for.
func (o *Optimiser) forward(b block.Block, find ...block.Instr) block.Block {
	if o.mode.Profile {
		find = slices.Insert(find, 0, block.Instr{Op: block.Count, K: uint32(len(o.Instrs))})
	}
	return o.install(b, append(find, block.Instr{Op: block.Enter, A: block.EnvSlot})...)
}

func (o *Optimiser) compile(b block.Block, t *trace, limit uint64, snapshot *symbolic.Snapshot) (block.Block, bool) {
	s := o.Codes.Source(b.Code)
	o.trace, o.task = t, symbolic.Task{Code: b.Code, Arity: b.Arity, Limit: limit, Snapshot: snapshot, Events: o.Events}
	o.emission = emit.Task{Node: s.Node, IsThunk: b.Arity == 0 && s.Role == state.Plain && o.Scopes.SourceOf(s.Node) != s}
	if t != nil {
		o.task.Code, o.task.Assumed, o.emission.Proved = t.root, t.path, t.proved
	}
	o.task.Owns = o.Owns(o.task.Code, b.Arity)
	if o.mode.Profile {
		o.emission.Count = uint32(len(o.Instrs))
	}
	for _, stage := range stages {
		if !stage.run(o) {
			return b, false
		}
		if raw.Checked {
			if err := stage.verify(o); err != nil {
				panic(fmt.Sprintf("optimiser: after %s: %v", stage.name, err))
			}
		}
	}
	b.Events, b.Proved = o.machine.Events, o.emission.Proved
	instrs := o.emitter.Instrs
	switch {
	case b.Code != o.task.Code: // a branch starts after its root's first instruction
	case o.emission.IsThunk:
		b.Thunk = o.Codes.Of(o.Scopes.SourceOf(s.Node))
	case o.task.Owns && b.Arity > 0:
		instrs = slices.Insert(instrs, 0, block.Instr{Op: block.Own})
	case o.task.Owns:
		instrs = slices.Insert(instrs, 0, block.Instr{Op: block.Share})
	case b.Arity == 0 && o.IsValue(b.Code):
		instrs = slices.Insert(instrs, 0, block.Instr{Op: block.Update})
	}
	return o.install(b, instrs...), true
}

// install gives b its instructions, and puts it in the table.
func (o *Optimiser) install(b block.Block, instrs ...block.Instr) block.Block {
	if cap(o.Instrs)-len(o.Instrs) <= len(instrs) {
		o.Instrs = slices.Grow(o.Instrs, len(o.Instrs)+len(instrs)+256)
	}
	table, start := o.Table(), len(o.Instrs)
	if b.Thunk != 0 {
		for args := range block.MaxArity + 1 {
			table[block.Entry(b.Thunk, args)] = uint32(start)
		}
		o.Instrs = append(o.Instrs, block.Instr{Op: block.Force, K: uint32(b.Code)})
	}
	table[block.Entry(b.Code, b.Arity)] = uint32(len(o.Instrs))
	o.Instrs = append(o.Instrs, instrs...)
	for _, in := range instrs {
		if in.Op == block.Begin {
			o.MaxWords = max(o.MaxWords, int(in.L))
		} else if in.Op == block.Reach {
			o.MaxReach = max(o.MaxReach, int(in.K))
		}
	}
	o.cache.compiled++
	if b.Instrs = o.Instrs[start:]; b.IsCut {
		o.cuts = append(o.cuts, b)
	}
	return b
}
