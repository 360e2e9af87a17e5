package vm

import (
	"lkvm/heap"
	"lkvm/internal/raw"
	"lkvm/vm/internal/block"
	"lkvm/vm/internal/graph"
	"lkvm/vm/internal/interp"
	"lkvm/vm/internal/optimiser"
	"lkvm/vm/internal/state"
	"lkvm/vm/internal/symbolic"
	"lkvm/vm/internal/trim"
)

// The first samples are firstInterval steps apart, and each gap is one part in
// slowdown longer than the last. The checked build samples at once, so that tests run traces.
const (
	firstInterval = 1 << 11 >> (11 * raw.CheckedBit)
	slowdown      = 256
	// Under binders much is built in few steps. So wordsPerStep words of heap count as
	// a step towards the next sample, and towards native code.
	wordsPerStep = 4
	// stepsPerCollection is what a sample at a collection stands for.
	stepsPerCollection = 1 << 13
	// One head in headInterval that is left to the driver is sampled, and each costs as much as stepsPerHead.
	headInterval = 1 + 30>>(5*raw.CheckedBit)
	stepsPerHead = 64
)

// tuned is the core that runs blocks, interpreted or as native code.
type tuned struct {
	*machine
	*optimiser.Optimiser
	interpreter *interp.Interpreter
	native      nativeTier
	observer    *observer // nil unless someone wants to know about the blocks
	// interval is the number of steps to the next sample. It grows as the hot code becomes known.
	interval uint64
	heads    int // left to the driver since the last sample of one
	// stoppedAt is the code of the block that stopped, which may be a branch, and steps and words are what it needs.
	stoppedAt    heap.Word
	steps, words uint32
	trimmer      *trim.Trimmer
	trimAt       int64 // bytes of live data
}

// loadTuned gives m its core. The graph starts with so many programs of the user.
func loadTuned(m *machine, programs int) error {
	t := &tuned{
		machine: m, Optimiser: optimiser.New(m.graph, m.mode), interpreter: interp.New(m.heap, m.stack, m.ceiling),
		interval: firstInterval, trimAt: min(firstTrim, m.memoryLimit()/16),
	}
	m.core, m.calls, t.interpreter.Ledger = t, &t.interpreter.Calls, m.ledger
	// A step may follow as many links as the longest environment has.
	m.slice = max(fuelSlice/uint64(1+t.Scopes.MaxLinks()/64), symbolic.MaxBeta)
	t.observer = newObserver(t, programs)
	if err := m.resetHeap(t.Codes.MaxStatics, t.Codes.Statics); err != nil {
		return err
	}
	defer t.prepare()
	return t.chooseEngine()
}

func (t *tuned) run() (why state.Stop) {
	if t.native.isRunning {
		why, t.steps = t.native.Run(&t.Registers)
		t.words = uint32(t.nativeReserve())
	} else {
		why = t.interpreter.Run(&t.Registers)
		t.steps, t.words = t.interpreter.Steps, t.interpreter.Words
	}
	// The run goes on from the start of the block's tree, since a branch needs temporaries.
	switch t.stoppedAt = t.Code; {
	case why == state.NoBlock && t.Self != 0: // it has not started
	case t.Owns(t.Code, t.Args):
		t.enter(t.Env)
	default:
		t.Code = t.Root(t.Code)
	}
	return why
}

// prepare tells the engines about new codes, new blocks and a collected heap, and
// how much of it they may fill before the next sample.
func (t *tuned) prepare() {
	table, h := t.Table(), t.heap
	end := heap.Word(min(uint64(h.End), uint64(h.Next)+uint64(2*t.MaxWords)+wordsPerStep*t.interval))
	if t.interpreter.Load(t.Instrs, table, t.MaxReach, end); t.native.Engine != nil {
		t.native.Load(len(table))
		t.native.Prepare(end - min(heap.Word(t.nativeReserve()), end))
	}
}

// age returns how long the run has lasted, in steps.
func (t *tuned) age() uint64 {
	allocated, _, _ := t.heap.Stats()
	return t.beta() + allocated/(4*wordsPerStep)
}

func (t *tuned) serve(why state.Stop) (err error) {
	//exhaustive:enforce
	switch why {
	case state.AtHead:
		if t.heads++; t.heads < headInterval {
			return nil
		}
		t.heads, err = 0, t.tick(headInterval*stepsPerHead)
	case state.NoBlock:
		err = t.supplyBlock()
	case state.NoStack:
		err = t.spill()
	case state.NoHeap:
		if t.fits(int(t.words)) { // it is time for a sample
			err = t.renew()
		} else if err = t.sample(stepsPerCollection); err == nil { // only these stops find a block that takes no step
			err = t.collect(int(t.words))
		}
	case state.NoFuel:
		if uint64(t.steps) > t.stepsLeft() {
			err = t.approachLimit()
		} else {
			err = t.renew()
		}
	case state.FullLog:
		err = t.tick(state.LogWords)
	case state.Uncounted:
		t.interpreter.Fetch()
	}
	if err == nil {
		err = t.drain()
	}
	t.prepare()
	return err
}

// renew grants fuel up to the next sample, and takes this one.
func (t *tuned) renew() error {
	t.grant(uint64(t.steps) + t.interval)
	t.interval = min(t.interval+t.interval/slowdown+1, t.slice)
	return t.tick(t.interval)
}

// tick does what is done from time to time, at a stop that stands for so many steps.
func (t *tuned) tick(steps uint64) error {
	if err := t.sample(steps); err != nil {
		return err
	}
	if err := t.translateIfDue(); err != nil {
		return err
	}
	return t.poll()
}

// sample uses a stop to find hot code.
func (t *tuned) sample(steps uint64) error {
	statics, snapshot := len(t.Codes.Statics), symbolic.Snapshot{Mem: t.heap.Mem, Env: t.Env, Stack: t.stack[:t.Top]}
	if t.Owns(t.Code, t.Args) {
		snapshot.Env = t.Self
	}
	b, isNew := t.Sample(t.stoppedAt, t.Args, snapshot, steps, t.beta())
	if t.setStatics(statics, t.Codes.Statics); !isNew {
		return nil
	}
	t.await(b)
	return t.account(b)
}

// supplyBlock makes the block that the engine lacks, unless only native code lacks it.
func (t *tuned) supplyBlock() error {
	code := t.stoppedAt
	if t.Table()[block.Entry(code, t.Args)] != 0 && (len(t.native.waiting) > 0 || t.Reaches(code, t.Args)) {
		return t.missNative()
	}
	if t.IsFull() {
		return heap.ErrFull
	}
	if t.Drop(t.forgetNative) {
		if code = t.Code; t.native.Engine != nil { // the branches are gone too
			if err := t.native.Reset(); err != nil {
				return err
			}
		}
	}
	b, _ := t.compileWithin(code, symbolic.NoLimit)
	t.await(b)
	if err := t.account(b); err != nil {
		return err
	}
	return t.missNative()
}

// approachLimit replaces the block that would pass the step limit by one that
// stops just before it. That is the interpreter's work.
func (t *tuned) approachLimit() error {
	t.native.isWanted, t.native.isRunning = false, false
	t.forgetNative()
	b, ok := t.compileWithin(t.Code, t.stepsLeft())
	if !ok {
		return halt(MaxSteps)
	}
	t.observer.interpreted(b)
	return t.account(b)
}

func (t *tuned) compileWithin(code heap.Word, steps uint64) (block.Block, bool) {
	statics := len(t.Codes.Statics)
	b, ok := t.Compile(code, t.Args, steps)
	t.setStatics(statics, t.Codes.Statics)
	return b, ok
}

// account tells the profile and the memory limit about a new block.
func (t *tuned) account(b block.Block) error {
	if t.ledger != nil {
		t.interpreter.Add(b, len(t.Instrs))
	}
	if t.codeSize = t.Bytes(); t.native.Engine != nil {
		t.codeSize += t.native.Bytes()
	}
	return t.charge(0)
}

func (t *tuned) finish(r *Result) error {
	if t.ledger != nil {
		t.interpreter.CountInstructions(r.Profile)
	}
	t.forgetNative()
	err := t.observer.finish(r)
	if t.native.Engine != nil {
		t.native.Close()
	}
	return err
}

func (t *tuned) close() (heap.Word, error) {
	if err := t.reserve(0); err != nil {
		return 0, err
	}
	return t.heap.Cell(t.Code, t.Env), nil
}

func (t *tuned) open() error {
	t.Code, t.Self = t.Codes.Of(state.Source{Node: t.source(t.Code).Node, Role: state.Open}), 0
	t.prepare()
	return nil
}

func (t *tuned) code(n graph.Node) heap.Word {
	code := t.Codes.Of(t.Scopes.SourceOf(n))
	t.prepare()
	return code
}

func (t *tuned) source(code heap.Word) state.Source { return t.Codes.Source(code) }

func (t *tuned) pair(n graph.Node, first, second heap.Word) heap.Word {
	return t.heap.Pack(t.Scopes.Extent(n).Room, first, second)
}

func (t *tuned) variable(c openClosure, v graph.Node, _ uint32) location {
	s, n := t.Scopes, c.source.Node
	if constant := s.Constant(v); !constant.IsZero() {
		return location{constant: constant}
	}
	return location{index: s.Index(s.Layout(n), s.Level(v)), length: s.Extent(n).Len}
}

const (
	firstTrim = 256 << 10 // bytes of live data
	// trimEffort is the most steps of trimming for each live byte, and ten times that in a full heap.
	trimEffort = 4
)

// collected trims each time that the live data has doubled. So it costs a constant
// share of the time, and no more than a constant share of the heap is kept in vain.
func (t *tuned) collected(full bool) bool {
	t.interpreter.Moved()
	t.prepare()
	live := t.heap.Live()
	if t.trimAt = min(t.trimAt, max(2*live, firstTrim)); !t.Scopes.AnyLoose() || live < t.trimAt && !full {
		return false
	}
	if t.trimmer == nil {
		t.trimmer = trim.New(t.Scopes, t.Codes)
	}
	budget := trimEffort * max(live, firstTrim)
	if t.trimAt = 2 * live; full {
		budget *= 10
	}
	return t.trimmer.Trim(t.heap.Mem, &t.Registers, t.roots, budget)
}
