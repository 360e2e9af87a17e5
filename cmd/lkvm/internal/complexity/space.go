package complexity

import (
	"context"
	"errors"

	"lkvm/asm"
	"lkvm/cmd/internal/run"
	"lkvm/compiler"
	"lkvm/internal/meter"
)

// liveData is the quantity of the space experiment.
const liveData = "peak live data"

const liveDataIs = "Live data is the least --max-memory with which the run takes its steps."

// A spaceClaim says how the live data of a machine grows with the steps.
type spaceClaim struct {
	machine  run.Machine
	strategy run.Strategy
	claim    claim
}

func spaceExperiment() Experiment {
	const w = `(\w. \a. w w ((\z. z) a))`
	flat, linear := shaped(Constant), unbounded{}
	return Experiment{
		Description: Description{
			Name: "space", Title: "what a run keeps alive", Variable: "β", Quantity: liveData,
			Paper: "The paper has no bound on space, so these claims come from the rules. On omega, the MAM and the KAM keep a chain of renamings, " +
				"and the SECD a dump entry for each call. The accumulator passes on an argument that it never uses, " +
				"so only call-by-value evaluates it and lets it go. " + liveDataIs,
		},
		groups: []group{loop("omega", `(\x. x x) (\x. x x)`, []spaceClaim{
			{run.MAM, run.ByName, linear}, {run.KAM, run.ByName, linear}, {run.EfficientMAM, run.ByName, flat}, {run.VM, run.ByName, flat},
			{run.MAD, run.ByNeed, flat}, {run.CEK, run.ByValue, flat}, {run.SECD, run.ByValue, linear},
		}), loop("accumulator", w+" "+w+` (\z. z)`, []spaceClaim{
			{run.Substitution, run.ByName, linear}, {run.VM, run.ByName, linear}, {run.MAD, run.ByNeed, linear}, {run.VM, run.ByNeed, linear},
			{run.Substitution, run.ByValue, flat}, {run.CEK, run.ByValue, flat},
		})},
	}
}

// loop returns the family of a term that never ends: its runs, of more and more steps.
func loop(name, source string, known []spaceClaim) group {
	claims := map[run.Way]claim{}
	g := group{name: name, claim: byWay(claims), members: stagesTo(loopSteps, name, func() (*asm.Program, error) {
		return compiler.Compile(name, []byte(source), compiler.Options{})
	})}
	for _, c := range known {
		w := run.Way{Machine: c.machine, Strategy: c.strategy, Target: run.WHNF}
		g.ways, claims[w] = append(g.ways, w), c.claim
	}
	return g
}

// A loop is measured up to loopSteps steps. The first stage of a run is one part in firstStage of it.
const loopSteps, firstStage = 2048, 8

// stagesTo returns runs of one program, each twice as long as the last, up to so many steps.
func stagesTo(last uint64, name string, load func() (*asm.Program, error)) (members []member) {
	for part := uint64(firstStage); part > 0; part /= 2 {
		members = append(members, member{name: name, n: float64(last / part), load: load, steps: new(last / part)})
	}
	return members
}

// measureSpace finds by bisection the least memory in which p takes a member's steps.
// The peak that a run reports would not do, since that includes garbage.
func (m member) measureSpace(ctx context.Context, p *asm.Program, w run.Way, limits Limits) (Point, meter.Status, error) {
	const first, precision = 256, 64 // in bytes, and as a part of the answer
	point, fails, fits := Point{Member: m.name, N: m.n, Size: p.Term().Size()}, int64(0), int64(0)
	for memory := min(first, limits.Memory); fits == 0 || fits-fails > max(fits/precision, 1); {
		timed, cancel := context.WithTimeout(ctx, limits.Timeout)
		r, err := run.Exec(timed, p, configure(w, meter.Limits{MaxSteps: m.steps, MaxMemory: memory}))
		cancel()
		switch {
		case err != nil || ctx.Err() != nil:
			return point, "", errors.Join(err, ctx.Err())
		case r.Status == meter.Done || r.Status == meter.MaxSteps:
			fits, point.Beta, point.Seconds = memory, r.Transitions.Beta, r.Elapsed.Seconds()
		case r.Status == meter.MaxMemory && memory < limits.Memory:
			fails = memory
		default:
			return point, r.Status, nil
		}
		if memory = (fails + fits) / 2; fits == 0 {
			memory = min(4*fails, limits.Memory)
		}
	}
	if fits == 1 { // the least limit that can be set: the run allocates nothing
		fits = 0
	}
	point.Fitted = new(uint64(fits))
	return point, meter.Done, nil
}

// fitSpace calls live data constant if it hardly grows, since the moment of a collection moves it a little.
func fitSpace(xs, ys []float64) *Fit {
	bytes := make([]float64, len(ys))
	for i, y := range ys {
		bytes[i] = max(y, 1) // zero has no logarithm
	}
	f := fitAs(Power, xs, bytes)
	if f != nil && f.Exponent <= tolerance {
		f.Shape = Constant
	}
	return f
}

// unbounded claims live data in proportion to the steps. A machine's fixed needs
// flatten the curve of a short run, so any exponent above one half will do.
type unbounded struct{}

func (unbounded) String() string { return "β" }

func (unbounded) holds(space Fit, _ []Point) bool {
	return space.Shape == Power && 0.5 < space.Exponent && space.Exponent < 1.5
}
