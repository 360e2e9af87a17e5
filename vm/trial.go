package vm

import (
	"errors"

	"lkvm/internal/meter"
	"lkvm/internal/raw"
)

// A run that is short beside its program would spend most of its time on
// analysing and compiling. So with Auto it is first tried on the plain bytecode.
// The trial ends at any of these bounds, and the run then starts again.
const (
	trialSteps = 1 << 11
	trialBytes = 1 << 20 // allocated
	// A larger program is allowed so many steps for each instruction, which take somewhat
	// longer than optimising it does. So a run never takes much longer than on the KAM.
	trialStepsPerInstr = 32 >> (5 * raw.CheckedBit)
	trialBytesPerStep  = 32
	trialLinksPerStep  = 8

	trialStackWords = 1 << 13
	// optimisingBytes is about the most memory that the optimiser needs for an instruction.
	optimisingBytes = 64
)

// errLong ends a trial.
var errLong = errors.New("the run is not short")

// A tier is a way to make one attempt at a run.
type tier uint8

const (
	asAsked tier = iota // on the machine that the options name
	trial               // on the plain bytecode, within the bounds above
	plain               // on the plain bytecode to the end, as the optimiser's tables might not fit the memory limit
)

func firstTier(o Options, j job) tier {
	instrs := 0
	for _, p := range j.programs {
		instrs += len(p.Code)
	}
	switch {
	case o.Engine != Auto || o.Machine != Tuned || o.Profile || o.Blocks != nil || j.isStream:
		return asAsked
	case optimisingBytes*int64(instrs)-freeCode > meter.Memory(o.Limits):
		return plain
	}
	return trial
}

func (m *machine) trialSteps() uint64 {
	return max(trialSteps, trialStepsPerInstr*uint64(len(m.graph.Code)))
}

// hasOutgrownTrial is asked before each collection. The checked build collects
// at once, and ends its trials early so that tests run what comes after them.
func (m *machine) hasOutgrownTrial() bool {
	allocated, _, collections := m.heap.Stats()
	return allocated >= max(trialBytes, trialBytesPerStep*m.trialSteps()) || raw.Checked && collections >= 2
}

func (k *kam) hasOutlastedTrial() bool {
	return k.beta() >= k.trialSteps() && k.stepsLeft() > 0 || k.work.Var > max(workSlice, trialLinksPerStep*k.trialSteps())
}
