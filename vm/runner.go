package vm

import (
	"cmp"
	"context"
	"errors"
	"time"

	"lkvm/asm"
	"lkvm/heap"
	"lkvm/internal/meter"
	"lkvm/internal/raw"
	"lkvm/vm/internal/block"
	"lkvm/vm/internal/graph"
	"lkvm/vm/internal/ledger"
	"lkvm/vm/internal/optimiser"
	"lkvm/vm/internal/state"
)

// A Runner is a machine that is used again. It keeps its memory from run to
// run, and with the engine [Auto] a run of a few steps costs about a microsecond.
// Its results stay valid. The zero value is ready to use, by one goroutine at a time.
type Runner struct {
	heap              heap.Heap
	stack, trialStack []heap.Word
	graph             graph.Graph
	machine           machine
	kam               kam
}

// Close gives the machine's memory back to the system. It can then be used again.
func (r *Runner) Close() {
	r.heap.Close()
	raw.Unmap(r.stack)
	*r = Runner{}
}

// largeProgram is the number of instructions from which equal code is merged.
// The checked build merges most programs, so that tests do.
const largeProgram = 1 << 16 >> (10 * raw.CheckedBit)

// A job is what a run is to do.
type job struct {
	programs []*asm.Program // the user's, verified
	// support, if not nil, links the run time's own code after them.
	support func(*graph.Graph)
	// isStream says that work has effects, and so cannot be started again.
	isStream bool
	nameless bool // no name of a binder matters
	work     func(*machine) error
}

// run does a job, first as a trial if it can.
func (r *Runner) run(ctx context.Context, o Options, j job) (Result, error) {
	started, m := time.Now(), &r.machine
	defer m.clear()
	for how := firstTier(o, j); ; how = asAsked {
		// The KAM and a profile go by address, so they get every instruction.
		if err := r.link(ctx, j, meter.Memory(o.Limits), how == asAsked && o.Machine == Tuned && !o.Profile); err != nil {
			return outcome(Result{Elapsed: time.Since(started)}, err)
		}
		m.heap, m.graph, m.ctx, m.options, m.started, m.slice, m.isTrial = &r.heap, &r.graph, ctx, o, started, fuelSlice, how == trial
		m.mode = state.Mode{
			Lazy: o.Strategy == ByNeed, Identity: o.Strategy == ByNeed && o.Target == NF,
			Profile: o.Profile, Nameless: j.nameless,
		}
		// The plain bytecode keeps more alive than blocks do, so they may fit where it does not.
		if err := r.attempt(m, j, how); how == asAsked || !errors.Is(err, errLong) && !errors.Is(err, heap.ErrFull) {
			return outcome(m.result, err)
		}
		m.clear()
	}
}

// link makes the graph. With merge, it merges the equal code of a large program, within so many bytes.
func (r *Runner) link(ctx context.Context, j job, limit int64, merge bool) error {
	poll := func(bytes int64) error {
		if bytes-freeCode > limit {
			return heap.ErrFull
		}
		return stopped(ctx)
	}
	r.graph.Reset()
	for _, p := range j.programs {
		if !merge || len(p.Code) < largeProgram {
			r.graph.Add(p)
		} else if _, err := r.graph.AddMerged(p, !j.nameless, poll); err != nil {
			return err
		}
	}
	if j.support != nil {
		j.support(&r.graph)
	}
	return nil
}

// attempt gives m its stack and its core, does the work, and completes m.result.
func (r *Runner) attempt(m *machine, j job, how tier) (err error) {
	isPlain := how != asAsked || m.options.Machine == KAM
	if !isPlain {
		if m.tableBytes = optimiser.TableBytes(len(m.graph.Code)); m.tableBytes-freeCode > m.memoryLimit() {
			return heap.ErrFull
		}
	}
	if err := r.giveStack(m); err != nil {
		return err
	}
	if m.options.Profile {
		m.ledger = ledger.New(m.graph, j.programs[0])
	}
	if isPlain {
		err = r.kam.load(m)
	} else {
		err = loadTuned(m, len(j.programs))
	}
	defer func() { err = cmp.Or(m.completeResult(), err) }()
	if err != nil {
		return err
	}
	return j.work(m)
}

// completeResult adds the time and the counts of the run to m.result.
func (m *machine) completeResult() error {
	m.stopClock()
	result := &m.result
	result.Transitions.Beta = m.beta()
	allocated, peak, collections := m.heap.Stats()
	h := &result.Heap // after an explosion, it has the figures of a second heap
	h.AllocatedBytes, h.PeakBytes, h.Collections = h.AllocatedBytes+allocated, h.PeakBytes+peak, h.Collections+collections
	if m.ledger != nil {
		result.Profile = m.ledger.Profile(result.Heap.AllocatedBytes)
	}
	return m.core.finish(result)
}

func (r *Runner) giveStack(m *machine) (err error) {
	stack, ceiling, headroom := &r.stack, stackWords, block.Headroom
	if m.isTrial {
		stack, ceiling, headroom = &r.trialStack, trialStackWords, 2*state.FrameWords
	}
	if *stack == nil {
		if *stack, err = raw.Map[heap.Word](ceiling + headroom); err != nil {
			return heap.ErrFull
		}
	}
	m.stack, m.ceiling, m.Top = *stack, ceiling, state.FrameWords
	return nil
}

// outcome turns a limit from an error into a status.
func outcome(r Result, err error) (Result, error) {
	if r.Status = Done; err == nil {
		return r, nil
	}
	if h, ok := errors.AsType[halt](err); ok {
		r.Status, err = Status(h), nil
	} else if errors.Is(err, heap.ErrFull) {
		r.Status, err = MaxMemory, nil
	}
	return r, err
}
