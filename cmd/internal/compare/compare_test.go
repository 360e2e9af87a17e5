package compare

import (
	"context"
	"encoding/json"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lkvm/asm"
	"lkvm/cmd/internal/run"
	"lkvm/compiler"
	"lkvm/internal/family"
	"lkvm/internal/meter"
	"lkvm/internal/termtest"
	"lkvm/vm"
)

const patience = time.Minute

func compile(t *testing.T, source string) *asm.Program {
	p, err := compiler.Compile("test.lam", []byte(source), compiler.Options{})
	require.NoError(t, err)
	return p
}

func text(t *testing.T, r Report) string {
	var out strings.Builder
	require.NoError(t, r.WriteText(&out))
	return out.String()
}

func TestMachinesAgreeWithinTheBounds(t *testing.T) {
	for seed := range termtest.Effort[uint64](25, 150) {
		p, err := asm.FromTerm(termtest.Random(seed, 40, seed%2 == 0))
		require.NoError(t, err)
		o := Options{Limits: meter.Limits{MaxSteps: new(seed % 25)}, Timeout: patience}
		require.Contains(t, text(t, compare(t, p, o)), "Every bound holds, and 7 machines agree", "seed %d", seed)
		for _, o.Strategy = range []run.Strategy{run.ByNeed, run.ByValue, All} {
			require.Empty(t, compare(t, p, o).Faults(), "seed %d", seed)
		}
	}
}

func compare(t *testing.T, p *asm.Program, o Options) Report {
	report, err := Run(t.Context(), p, o)
	require.NoError(t, err)
	return report
}

func TestEveryMachineHasItsPlace(t *testing.T) {
	require.ElementsMatch(t, run.Machines, order[:])
}

func TestUnfoldingIsNoDisagreement(t *testing.T) {
	o := Options{Strategy: run.ByNeed, Timeout: patience}
	report := compare(t, compile(t, `import "prelude"; let go = \n. iszero n false (go (pred n)) in go 2 b (go 2) c`), o)
	require.Empty(t, report.Faults())
	require.Regexp(t, `(?s)\nkam .* unfolds again\nvm .* agrees\n.*no disagreement: here it takes \d+ more beta steps?`, text(t, report))

	report = compare(t, compile(t, `(\x. x x) ((\y. y) (\z. z))`), o)
	require.NotContains(t, text(t, report), "unfold")
	require.Contains(t, text(t, report), "3 machines agree")
}

func TestSECDPassesOtherTerms(t *testing.T) {
	p, o := compile(t, `(\x. x) a ((\y. y) b)`), Options{Strategy: run.ByValue, Timeout: patience}
	require.Contains(t, text(t, compare(t, p, o)), "3 machines agree on this term: a b")
	o.Limits.MaxSteps = new(uint64(1))
	require.Contains(t, text(t, compare(t, p, o)), "max-steps, argument first")
}

func TestWhichStrategiesEnd(t *testing.T) {
	const omega, growing = `((\x. x x) (\x. x x))`, `((\x. x x x) (\x. x x x))`
	for source, want := range map[string]string{ // whnf, hnf and nf by name and by need; whnf and nf by value; applicative
		`(\x. y) ` + omega:            "yyyyyyLLL",
		`(\x. y) (\z. ` + omega + `)`: "yyyyyyyyL",
		`\z. ` + omega:                "yLLyLLyLL",
		`a ` + omega:                  "yyLyyLLLL",
		`(\x. y) ` + growing:          "yyyyyy???",
	} {
		got := ""
		report := compare(t, compile(t, source), Options{Strategy: All, Limits: meter.Limits{MaxSteps: new(uint64(50))}, Timeout: patience})
		for _, e := range report.(*strategiesReport).endings {
			got += map[[2]bool]string{{true, false}: "y", {false, true}: "L", {false, false}: "?"}[[2]bool{e.Status == meter.Done, e.Loops}]
		}
		assert.Equal(t, want, got, source)
	}
}

func TestNormalFormsMustAgree(t *testing.T) {
	var report strategiesReport
	report.add(t.Context(), made(t, run.Way{Machine: run.VM, Strategy: run.ByName, Target: run.NF}, "a", meter.Counts{}), false)
	report.add(t.Context(), made(t, run.Way{Machine: run.Substitution, Strategy: run.ByValue, Target: run.NF}, "b", meter.Counts{}), false)
	require.Contains(t, text(t, &report), "FAULT: the normal forms by name and by value differ.")
}

// made returns a made-up result, since no real machine is faulty.
func made(t *testing.T, way run.Way, result string, transitions meter.Counts) run.Result {
	return run.Result{
		Config: run.Config{Machine: way.Machine, Strategy: way.Strategy, Target: way.Target},
		Result: vm.Result{Status: meter.Done, Term: compile(t, result).Term(), Transitions: transitions},
	}
}

func TestMoreStepsWithoutRecursionAreAFault(t *testing.T) {
	report := &machinesReport{Options: Options{Strategy: run.ByNeed}, program: compile(t, `(\x. x) a`)}
	report.add(made(t, run.Way{Machine: run.MAD}, "a", meter.Counts{Beta: 1}))
	report.add(made(t, run.Way{Machine: run.KAM}, "a", meter.Counts{Beta: 3}))
	require.Equal(t, []string{"kam and mad differ in their result or their beta steps"}, report.Faults())
}

func TestALimitStopsOnlyItsMachine(t *testing.T) {
	source, err := family.Source("explode", 40)
	require.NoError(t, err)
	report, err := Run(t.Context(), compile(t, source), Options{Limits: meter.Limits{MaxMemory: 8 << 20}, Timeout: patience})
	require.NoError(t, err)
	require.True(t, report.Finished())
	require.Contains(t, text(t, report), "Stopped by --max-memory 8MiB: substitution, searching.\nEvery bound holds, and 5 machines agree")

	var lines strings.Builder
	require.NoError(t, report.WriteJSON(&lines))
	for line := range strings.Lines(lines.String()) {
		var rec record
		require.NoError(t, json.Unmarshal([]byte(line), &rec))
		if rec.Machine == run.Substitution || rec.Machine == run.Searching {
			require.Equal(t, meter.MaxMemory, rec.Status)
			require.Nil(t, rec.Agrees)
		} else {
			require.EqualValues(t, 40, rec.Beta)
			require.True(t, *rec.Agrees)
		}
	}
}

func TestEachMachineHasItsOwnTimeout(t *testing.T) {
	report, err := Run(t.Context(), compile(t, `(\x. x x) (\x. x x)`), Options{Timeout: time.Millisecond})
	require.NoError(t, err)
	require.False(t, report.Finished())
	require.Len(t, report.(*machinesReport).rows, 7)
	require.Contains(t, text(t, report), "no machine reached a result")
}

func TestInterruptKeepsTheRowsSoFar(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	report, err := Run(ctx, compile(t, `(\x. x) a`), Options{Timeout: patience, Progress: func(m run.Machine, _ uint64) {
		if m == run.Micro {
			cancel()
		}
	}})
	require.NoError(t, err)
	rows := report.(*machinesReport).rows
	require.Len(t, rows, 3)
	require.Equal(t, meter.Interrupted, rows[2].Status)
}

func TestFaults(t *testing.T) {
	for _, c := range []struct {
		machine     run.Machine
		result      string
		made        meter.Counts
		fault, cell string
	}{
		{run.VM, "b", meter.Counts{Beta: 1}, "vm and mam differ in their result or their beta steps", "DIFFERS"},
		{run.VM, "a", meter.Counts{Beta: 2}, "vm and mam differ in their result or their beta steps", "DIFFERS"},
		{run.KAM, "a", meter.Counts{Beta: 1, App: 2, Var: 1}, "kam and mam differ in their numbers of transitions", "FAULT"},
		{run.Micro, "a", meter.Counts{Beta: 1, Var: 2}, "micro breaks the bound var ≤ β²", "BROKEN"},
		{run.Searching, "a", meter.Counts{Beta: 1, App: 9}, "searching breaks the bound @l ≤ |t0|·(β²+1)", "BROKEN"},
		{run.EfficientMAM, "a", meter.Counts{Beta: 1, Var: 5}, "efficient-mam breaks the bound var ≤ 3β+1", "BROKEN"},
		{run.EfficientMAM, "a", meter.Counts{Beta: 1, App: 5}, "efficient-mam breaks the bound @l ≤ |t0|·(var+1)", "BROKEN"},
	} {
		report := &machinesReport{Options: Options{Strategy: run.ByName, Target: run.WHNF}, size: compile(t, `(\x. x) a`).Term().Size()}
		report.add(made(t, run.Way{Machine: run.MAM}, "a", meter.Counts{Beta: 1, App: 1, Var: 1}))
		report.add(made(t, run.Way{Machine: c.machine}, c.result, c.made))
		assert.Equal(t, []string{c.fault}, report.Faults())
		assert.Contains(t, text(t, report), c.cell)
		assert.NotContains(t, text(t, report), "Every bound holds")
	}
}

func TestTableFitsWithoutLosingDigits(t *testing.T) {
	for width, want := range map[int]string{
		0:  "a  1,000  b, c\n",
		14: "a  1,000  b, c\n",
		13: "a 1,000 b, c\n",
		5:  "a 1000 b, c\n",
	} {
		assert.Equal(t, want, layOut([][]string{{"a", "1,000", "b, c"}}, 1, width))
	}
}
