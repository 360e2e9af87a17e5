package vm

import (
	"math"

	"lkvm/heap"
	"lkvm/internal/block"
	"lkvm/internal/graph"
	"lkvm/internal/ledger"
	"lkvm/internal/native"
)

// tuned is the core that runs blocks, interpreted or as native code.
type tuned struct {
	*machine
	unit   *block.Unit
	native *native.Engine // nil to interpret
	caller ledger.Stack   // when profiling, the stack before the current block
}

func loadTuned(m *machine) (err error) {
	t := &tuned{machine: m, unit: block.Load(m.graph, m.mode)}
	m.core = t
	// A step may follow as many links as the longest environment has.
	m.slice = max(fuelSlice/uint64(1+t.unit.MaxLinks()/64), block.MaxBeta)
	if m.options.Engine == Native {
		if t.native, err = native.New(t.unit, m.stack, stackWords); err != nil {
			return err
		}
		m.release = t.native.Close
	}
	return m.newHeap(t.unit.MaxStatics, t.unit.Statics)
}

func (t *tuned) run() {
	if t.native != nil && !t.native.Waiting() {
		t.native.Run(&t.Registers, t.heap)
	} else {
		t.interpret()
	}
}

func (t *tuned) serve() error {
	start := t.unit.Table[block.Entry(t.Code, t.Args)]
	if start == 0 {
		return t.compile(math.MaxUint64)
	}
	switch header := t.unit.Code[start]; {
	case uint64(header.K) > t.stepsLeft():
		return t.compile(t.stepsLeft())
	case int64(header.K) > t.Fuel:
		if t.native != nil && t.native.Waiting() {
			if err := t.native.Translate(); err != nil {
				return err
			}
		}
		return t.refuel()
	case t.Top > stackWords:
		return t.spill()
	case t.ledger != nil:
		t.ledger.Fetch(t.frame, start, t.unit.Events[start])
		fallthrough
	default:
		return t.room(int(header.L))
	}
}

// compile makes the block for the registers, of at most so many steps.
func (t *tuned) compile(steps uint64) error {
	statics := len(t.unit.Statics)
	if !t.unit.Compile(t.Code, t.Args, steps) {
		return halt(MaxSteps)
	}
	t.setStatics(statics, t.unit.Statics)
	t.codeSize = t.unit.Bytes()
	if t.native != nil {
		if err := t.translateSoon(); err != nil {
			return err
		}
		t.codeSize += t.native.Bytes()
	}
	return t.charge(0)
}

// translateSoon has the new block translated. Making pages executable costs as
// much as thousands of steps, so a large program's blocks are translated in
// batches, and interpreted until a number of steps have needed no new one.
func (t *tuned) translateSoon() error {
	const singly, quietSteps = 1024, 1 << 15 // instructions, and beta steps
	t.native.Add(t.Code, t.Args)
	if len(t.unit.Code) < singly {
		return t.native.Translate()
	}
	t.grant(quietSteps)
	return nil
}

func (t *tuned) current() (heap.Word, error) {
	if t.Self != 0 {
		return t.Self, nil
	}
	if err := t.room(0); err != nil {
		return 0, err
	}
	return t.heap.Cell(t.Code, t.Env), nil
}

func (t *tuned) open() error {
	t.Code, t.Self = t.unit.CodeOf(block.Source{Node: t.source(t.Code).Node, Role: block.Open}), 0
	return nil
}

func (t *tuned) code(n graph.Node) heap.Word { return t.unit.CodeOf(t.unit.SourceOf(n)) }

func (t *tuned) source(code heap.Word) block.Source { return t.unit.Source(code) }

func (t *tuned) pair(n graph.Node, first, second heap.Word) heap.Word {
	if block.Elided {
		return t.heap.Cell(second, first)
	}
	return t.extendTwice(first, second, t.unit.Extent(n).Room)
}

func (t *tuned) variable(n graph.Node, _ heap.Word, v graph.Node, _ uint32) location {
	constant, index := t.unit.Variable(n, v)
	return location{constant, index, t.unit.Extent(n).Len}
}

// finish counts the instructions that a profiled run executed.
func (t *tuned) finish(r *Result) {
	if t.ledger == nil {
		return
	}
	for start, runs := range t.ledger.Runs() {
		previous := ""
		for _, in := range t.unit.Block(start)[1:] {
			name := in.Op.String()
			r.Profile.Instructions[name] += runs
			if previous != "" {
				r.Profile.Pairs[[2]string{previous, name}] += runs
			}
			previous = name
		}
	}
}
