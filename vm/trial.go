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
	trialSteps      = 1 << 11
	trialBytes      = 1 << 20 // allocated
	trialStackWords = 1 << 13
	// A larger program is allowed a step and so many bytes for each instruction.
	// One pass over it then fits, as over a long numeral.
	trialBytesPerInstr = 16

	trialProgram = 1 << 22 // the most instructions that are tried
	// trialMargin is the multiple of its bytes that a trial cannot need as memory.
	trialMargin = 16
)

// errLong ends a trial.
var errLong = errors.New("the run is not short")

func allowsTrial(o Options, j job) bool {
	instrs := 0
	for _, p := range j.programs {
		instrs += len(p.Code)
	}
	return o.Engine == Auto && o.Machine == Tuned && !o.Profile && o.Blocks == nil && !j.isStream &&
		instrs <= trialProgram && uint64(meter.Memory(o.Limits)) >= trialMargin*trialAllowance(instrs)
}

// trialAllowance returns the bytes that the trial of so many instructions may allocate.
func trialAllowance(instrs int) uint64 { return max(trialBytes, trialBytesPerInstr*uint64(instrs)) }

// hasOutgrownTrial is asked before each collection. The checked build collects
// at once, and ends its trials early so that tests run what comes after them.
func (m *machine) hasOutgrownTrial() bool {
	allocated, _, collections := m.heap.Stats()
	return allocated >= trialAllowance(len(m.graph.Code)) || raw.Checked && collections >= 2
}

func (k *kam) hasOutlastedTrial() bool {
	steps := uint64(max(trialSteps, len(k.graph.Code)))
	return k.beta() >= steps && k.stepsLeft() > 0 || k.work.Var > k.pollAt
}
