package vm_test

import (
	"flag"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"lkvm/asm"
	"lkvm/internal/meter"
	"lkvm/internal/raw"
	"lkvm/internal/termtest"
	"lkvm/machines"
	"lkvm/term"
	"lkvm/vm"
)

var seeds = flag.Uint64("seeds", termtest.Effort[uint64](20, 60), "the number of random programs in each differential test")

// hotSteps is enough for a run to be sampled many times.
const hotSteps = 200_000 >> (5 * raw.CheckedBit)

// eachRandom gives a test every random program.
func eachRandom(t *testing.T, test func(source string, p *asm.Program)) {
	for seed := range *seeds {
		source := randomProgram(seed)
		test(source, compile(t, source))
	}
}

// agree runs p on every variant, and returns the result that all of them give.
func agree(t *testing.T, source string, p *asm.Program, strategy vm.Strategy, target vm.Target, steps uint64) (first vm.Result) {
	t.Helper()
	for i, v := range variants() {
		v.Strategy, v.Target, v.Limits.MaxSteps = strategy, target, &steps
		r, err := vm.Run(t.Context(), p, v.Options)
		require.NoError(t, err)
		if i == 0 {
			first = r
		}
		same := r.Status == first.Status && r.Transitions.Beta == first.Transitions.Beta &&
			r.Term.IsZero() == first.Term.IsZero() && (r.Term.IsZero() || term.Equal(r.Term, first.Term))
		if !same {
			t.Fatalf("%s, within %d steps:\nkam: %v\n%s: %v", source, steps, first, v.name, r)
		}
	}
	return first
}

func TestARunnerGivesWhatAFreshMachineGives(t *testing.T) {
	var runner vm.Runner
	defer runner.Close()
	eachRandom(t, func(source string, p *asm.Program) {
		for _, v := range variants() {
			for _, v.Strategy = range []vm.Strategy{vm.ByName, vm.ByNeed} {
				v.Target, v.Limits.MaxSteps = vm.Target(v.Strategy), new(uint64(500))
				fresh, err := vm.Run(t.Context(), p, v.Options)
				require.NoError(t, err)
				again, err := runner.Run(t.Context(), p, v.Options)
				require.NoError(t, err)
				require.Equal(t, fresh.Status, again.Status, source)
				require.Equal(t, fresh.Transitions, again.Transitions, source)
				require.Equal(t, fresh.Heap, again.Heap, source)
				require.True(t, fresh.Term.IsZero() || term.Equal(fresh.Term, again.Term), source)
			}
		}
	})
}

func TestEveryStepLimitGivesTheTermOfTheStrategy(t *testing.T) {
	eachRandom(t, func(source string, p *asm.Program) {
		for steps, status := uint64(0), vm.MaxSteps; status == vm.MaxSteps && steps < 30; steps++ {
			got := agree(t, source, p, vm.ByName, vm.WHNF, steps)
			want, err := machines.Run(t.Context(), machines.MAM, p.Term(), machines.Options{Limits: vm.Limits{MaxSteps: &steps}})
			require.NoError(t, err)
			require.Equal(t, want.Status, got.Status, source)
			require.Equal(t, want.Transitions, got.Transitions, source)
			require.True(t, term.Equal(want.Term, got.Term), "%s\nafter %d steps", source, steps)
			status = got.Status
		}
	})
}

func TestMachinesAgreeByNeedAtEveryStepLimit(t *testing.T) {
	eachRandom(t, func(source string, p *asm.Program) {
		for _, target := range []vm.Target{vm.WHNF, vm.NF} {
			for steps := range uint64(20) {
				r := agree(t, source, p, vm.ByNeed, target, steps)
				if r.Status == vm.Done {
					break
				}
				require.Equal(t, steps, r.Transitions.Beta, source)
			}
			agree(t, source, p, vm.ByNeed, target, 2000)
		}
	})
}

func TestNormalFormsAreThoseOfSubstitution(t *testing.T) {
	normal := 0
	eachRandom(t, func(source string, p *asm.Program) {
		steps := uint64(400)
		byName := agree(t, source, p, vm.ByName, vm.NF, steps)
		if byName.Status != vm.Done {
			return
		}
		normal++
		byNeed := agree(t, source, p, vm.ByNeed, vm.NF, steps)
		require.Equal(t, vm.Done, byNeed.Status, source)
		require.LessOrEqual(t, byNeed.Transitions.Beta, byName.Transitions.Beta, source)
		require.True(t, term.Equal(byName.Term, byNeed.Term), source)

		o := machines.Options{Normalize: true, Limits: vm.Limits{MaxMemory: 16 << 20}}
		want, err := machines.Run(t.Context(), machines.Substitution, p.Term(), o)
		require.NoError(t, err)
		if want.Status == vm.Done {
			require.Equal(t, want.Transitions.Beta, byName.Transitions.Beta, source)
			require.True(t, term.Equal(want.Term, byName.Term), source)
		}

		// The weak head normal form by need, with its updated thunks, is the same term.
		weak, err := asm.FromTerm(agree(t, source, p, vm.ByNeed, vm.WHNF, steps).Term)
		require.NoError(t, err)
		for _, v := range variants() {
			v.Limits.MaxSteps = new(100 * steps)
			same, r, err := vm.Equal(t.Context(), p, weak, false, v.Options)
			require.NoError(t, err)
			require.True(t, same, "%s on %s: %s", source, v.name, r.Status)
		}
	})
	require.Greater(t, normal, int(*seeds)/10, "too few of the programs have a normal form")
}

func TestProfilesAddUp(t *testing.T) {
	eachRandom(t, func(source string, p *asm.Program) {
		for _, o := range []vm.Options{
			{}, {Strategy: vm.ByNeed, Target: vm.NF}, {Machine: vm.KAM}, {Machine: vm.KAM, Strategy: vm.ByNeed, Target: vm.NF},
		} {
			o.Limits.MaxSteps = new(uint64(500))
			plain, err := vm.Run(t.Context(), p, o)
			require.NoError(t, err)
			o.Profile = true
			r, err := vm.Run(t.Context(), p, o)
			require.NoError(t, err)
			var sum meter.Cost
			for _, s := range r.Profile.Samples {
				require.LessOrEqual(t, s.Cost.Bytes, r.Heap.AllocatedBytes, source)
				sum.Add(s.Cost)
			}
			require.Equal(t, r.Heap.AllocatedBytes, sum.Bytes, source)
			require.Equal(t, plain.Transitions, r.Transitions, source)
			require.Equal(t, plain.Transitions.Beta, sum.Beta, source)
			if o.Machine == vm.KAM {
				require.Equal(t, sum.Beta+r.Transitions.App+r.Transitions.Var, sum.Transitions, source)
				require.Equal(t, r.Work.Beta+r.Work.App+r.Work.Var, sum.Transitions+sum.EnvWork, source)
			}
		}
	})
}

// Under binders these build stuck applications, in traces too.
func TestHotNormalFormsAgree(t *testing.T) {
	for seed := range *seeds / 2 {
		source := randomTree(seed)
		p := compile(t, source)
		r := agree(t, source, p, vm.ByNeed, vm.NF, 10*hotSteps)
		require.Equal(t, vm.Done, r.Status, source)
		normal, err := asm.FromTerm(r.Term)
		if err != nil { // it shares too much
			continue
		}
		for _, v := range variants() {
			same, _, err := vm.Equal(t.Context(), p, normal, false, v.Options)
			require.NoError(t, err)
			require.True(t, same, "%s on %s", source, v.name)
		}
	}
}

// Equal code is merged in a large program, and that changes no result and no count.
func TestMergedProgramsAgree(t *testing.T) {
	const copies = 1 << 14 >> (10 * raw.CheckedBit)
	padding := "(" + strings.Repeat(`(\x. x x) `, copies) + ")"
	var runner vm.Runner
	defer runner.Close()
	for seed := range *seeds / 10 {
		main := randomProgram(seed)
		definitions := main[:strings.LastIndex(main, "\n")+1]
		main = main[len(definitions):]
		source := definitions + `(\_ f. f ` + main + main + `) ` + padding
		p := compile(t, source)
		agree(t, main, p, vm.ByName, vm.NF, 500)
		agree(t, main, p, vm.ByNeed, vm.NF, 500)

		_, err := runner.Run(t.Context(), p, vm.Options{Limits: vm.Limits{MaxSteps: new(uint64(0))}})
		require.NoError(t, err)
		// The padding has five instructions for each copy, of which merging leaves one.
		require.Less(t, runner.Linked(), len(p.Code)-3*copies, main)
	}
}

func TestConformance(t *testing.T) {
	var runner vm.Runner
	defer runner.Close()
	check := func(source, want string, steps uint64, target vm.Target) {
		p := compile(t, source)
		for _, v := range variants() {
			v.Target = target
			r, err := runner.Run(t.Context(), p, v.Options)
			require.NoError(t, err)
			requireTerm(t, want, r.Term)
			require.Equal(t, steps, r.Transitions.Beta, "%s on %s", source, v.name)
		}
	}
	for _, c := range termtest.Cases(t) {
		if check(c.Term, c.WHNF, c.Beta, vm.WHNF); c.NF != "" {
			check(c.Term, c.NF, c.NFBeta, vm.NF)
		}
	}
	for _, c := range termtest.StrategyCases(t) {
		if c.Head != "" {
			check(c.Term, c.Head, c.HeadBeta, vm.HNF)
		}
	}
}

// \y. y, where y is always c, runs as \y. c does, but is another term.
func TestAConstantVariableReadsBackAsAVariable(t *testing.T) {
	const source = `(\c. (\y. y) c (\y. c)) (\d. d d)`
	for steps := range uint64(3) {
		agree(t, source, compile(t, source), vm.ByName, vm.WHNF, steps)
	}
}
