package trace

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"iter"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"runtime/debug"
	"slices"
	"strings"
	"testing"
	"unicode"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lkvm/cmd/internal/printer"
	"lkvm/cmd/internal/rows"
	"lkvm/cmd/internal/run"
	"lkvm/internal/family"
	"lkvm/internal/meter"
	"lkvm/internal/termtest"
	"lkvm/term"
)

const (
	omega   = `(\x. x x) (\x. x x)`
	awkward = `(\α β₁ x₁' x'₂'' my_var _ Ω 4k. \число 数 é ñandú ε x² ' ₁₂ newcommand. α β₁ x₁' my_var _ Ω 4k число 数 é ñandú ε x² ' ₁₂ ΑΓ) 40 ß ℕ a|b is-nil? <= % & ^ + * / set!`
)

func write(t *testing.T, source string, o Options) (string, Outcome) {
	t.Helper()
	var text strings.Builder
	outcome, err := Write(t.Context(), &text, compile(t, source), o)
	require.NoError(t, err)
	return text.String(), outcome
}

// A record is a line of JSON. The last has the counts.
type record struct {
	jsonRow
	meter.Counts
}

func records(t *testing.T, text string) (lines []record) {
	for line := range strings.Lines(text) {
		var r record
		require.NoError(t, json.Unmarshal([]byte(line), &r))
		lines = append(lines, r)
	}
	return lines
}

// everyWay yields options for all that the machines can do.
func everyWay(o Options) iter.Seq[Options] {
	return func(yield func(Options) bool) {
		for _, way := range run.Ways() {
			if o.Machine, o.Strategy, o.Target = way.Machine, way.Strategy, way.Target; !yield(o) {
				return
			}
		}
	}
}

func TestEveryMachineShowsItsOwnTransitions(t *testing.T) {
	const source = `(\x. \y. x x y) ((\y. y) (\z. z)) (a b)`
	for o := range everyWay(Options{Format: rows.JSON, Decode: true}) {
		text, outcome := write(t, source, o)
		lines := records(t, text)
		last, made := lines[len(lines)-1], outcome.Transitions
		want, err := run.Exec(t.Context(), compile(t, source), run.Config{Machine: o.Machine, Strategy: o.Strategy, Target: o.Target})
		require.NoError(t, err)
		if o.Machine != run.VM {
			require.Equal(t, want.Transitions, made, o)
		}
		total := made.Beta + made.App + made.Var
		for _, tally := range outcome.Others {
			total += tally.Count
			require.Contains(t, text, fmt.Sprintf(`"%s":%d`, tally.Key, tally.Count))
		}
		require.Len(t, lines, int(total+1), o)
		for _, r := range lines[:total] {
			require.True(t, slices.ContainsFunc(FigureOf(o).Rules, func(rule Rule) bool { return rule.Label == r.Transition }), "%v has no rule %s", o, r.Transition)
		}
		require.Equal(t, meter.Done, last.Status)
		require.Equal(t, made, last.Counts)
		require.Equal(t, "a b", last.Decoded)
		require.True(t, term.Equal(compile(t, source).Term(), compile(t, lines[0].Decoded).Term()))
	}
}

func TestAnUpdateKeepsTheNumberOfItsClosure(t *testing.T) {
	var writes []string
	_, err := Follow(t.Context(), compile(t, `(\x. x x) ((\y. y) (\z. z))`), Options{Strategy: run.ByNeed}, func(r Row) {
		for _, w := range r.Heap {
			writes = append(writes, fmt.Sprint(w.Closure, w.Update, w.SameAs))
		}
	})
	require.NoError(t, err)
	require.Equal(t, []string{
		"{1 (λy.y) (λz.z) 0} false 0", "{2 x 1} false 0", "{3 λz.z 0} false 0", "{1 λz.z 0} true 0", "{2 λz.z 0} true 1",
	}, writes)
}

func TestARenamedVariableKeepsItsNameInEachDecoding(t *testing.T) {
	for o := range everyWay(Options{Format: rows.JSON, Decode: true}) {
		text, _ := write(t, `(\x. \y. x) y`, o)
		lines := records(t, text)
		require.Equal(t, "λy₁.y", lines[len(lines)-1].Decoded, o)
		require.NotContains(t, text, "y1", o)
	}
}

// The MAM makes the KAM's transitions, so where it knows its place that is the KAM's.
func TestPlacesOfTreeMachines(t *testing.T) {
	places := func(machine run.Machine, source string) (addresses []int) {
		_, err := Follow(t.Context(), compile(t, source), Options{Machine: machine}, func(r Row) {
			addresses = append(addresses, int(int32(cmp.Or(r.Place, &Place{Address: math.MaxUint32}).Address)))
		})
		require.NoError(t, err)
		return addresses
	}
	const source = `I = \z. z; (\x. x x) ((\y. y) I) I`
	kam, known := places(run.KAM, source), 0
	for i, address := range places(run.MAM, source) {
		if address >= 0 {
			known++
			require.Equal(t, kam[i], address, "row %d", i+1)
		}
	}
	require.Greater(t, known, len(kam)*3/4)
	require.Equal(t, []int{0, 1, 3, 2, 3}, places(run.CEK, `(\x. x) (\y. y)`))
	require.Equal(t, []int{0, 3, 1, -1, 2, -1, -1}, places(run.SECD, `(\x. x) (\y. y)`))
}

func TestListsAreCutButKeepTheirLength(t *testing.T) {
	for _, machine := range []run.Machine{run.KAM, run.MAM, run.CEK, run.MAD} {
		deepest := 0
		_, err := Follow(t.Context(), compile(t, "f"+strings.Repeat(" a", 50)), Options{Machine: machine, Items: 4}, func(r Row) {
			require.Len(t, r.Stack.Items, min(r.Stack.Len, 4))
			deepest = max(deepest, r.Stack.Len)
		})
		require.NoError(t, err)
		require.Equal(t, 50, deepest, machine)
	}
}

func TestEnvironmentsAreDefinedOnceBeforeUse(t *testing.T) {
	for _, machine := range []run.Machine{run.KAM, run.VM, run.MAM, run.Micro, run.CEK, run.SECD, run.MAD} {
		text, _ := write(t, `2 2 (\x. x) a`, Options{Machine: machine, Format: rows.JSON})
		defined := uint64(0)
		for _, r := range records(t, text) {
			if r.Entry != nil {
				require.LessOrEqual(t, r.Entry.Rest, defined)
				defined++
				require.Equal(t, defined, *r.Env)
			}
			require.LessOrEqual(t, *r.Env, defined)
		}
		require.Greater(t, defined, uint64(5))
	}
}

func TestTheMADPutsNewEntriesBehindTheOneThatItEvaluates(t *testing.T) {
	text, _ := write(t, `(\a x b. x) a ((\y. y) (\z. z)) b`, Options{Machine: run.MAD, Format: rows.JSON})
	entries, order := map[uint64]*jsonEntry{}, []string{}
	for _, r := range records(t, text) {
		if r.Entry != nil {
			entries[*r.Env] = r.Entry
		}
		for _, e := range entries {
			if len(r.Heap) > 0 && r.Heap[0].Variable == e.Variable {
				e.Rest = cmp.Or(r.Heap[0].Rest, e.Rest)
			}
		}
		var variables []string
		for env := *r.Env; env != 0; env = entries[env].Rest {
			variables = append(variables, entries[env].Variable)
		}
		order = append(order, strings.Join(variables, " "))
	}
	require.Equal(t, []string{"", "a₁", "x a₁", "b₁ x a₁", "a₁", "y a₁", "a₁", "y a₁", "b₁ x y a₁"}, slices.Compact(order))
}

func TestLimits(t *testing.T) {
	for _, machine := range run.Machines {
		text, outcome := write(t, omega, Options{Machine: machine, Format: rows.JSON})
		assert.Equal(t, rows.Exhausted, outcome.Status, machine)
		assert.Len(t, records(t, text), rows.Default+1)

		text, outcome = write(t, omega, Options{Machine: machine, Format: rows.JSON, Limits: meter.Limits{MaxSteps: new(uint64(3))}})
		lines := records(t, text)
		assert.Equal(t, meter.MaxSteps, outcome.Status, machine)
		assert.EqualValues(t, 3, outcome.Transitions.Beta)
		assert.NotZero(t, len(lines[len(lines)-1].Code)+len(lines[len(lines)-1].Control), "the state reached")

		_, outcome = write(t, `(\x. x x x) (\x. x x x)`, Options{Machine: machine, Rows: rows.All, Limits: meter.Limits{MaxMemory: 2 << 10}})
		assert.Equal(t, meter.MaxMemory, outcome.Status, machine)
	}
}

func TestMemoryCountsLiveData(t *testing.T) {
	_, outcome := write(t, omega, Options{Machine: run.VM, Rows: 3000, Limits: meter.Limits{MaxMemory: 2 << 10}})
	require.Equal(t, rows.Exhausted, outcome.Status)
}

func TestExactlyEnoughRows(t *testing.T) {
	_, outcome := write(t, `(\x. x) a`, Options{Rows: 3})
	require.Equal(t, meter.Done, outcome.Status)
	_, outcome = write(t, `(\x. x) a`, Options{Rows: 2})
	require.Equal(t, rows.Exhausted, outcome.Status)
}

type writerFunc func([]byte) (int, error)

func (f writerFunc) Write(p []byte) (int, error) { return f(p) }

func TestEndlessTraceStreamsAndStops(t *testing.T) {
	for _, machine := range []run.Machine{run.KAM, run.MAM} {
		o := Options{Machine: machine, Format: rows.LaTeX, Rows: rows.All}
		_, err := Write(t.Context(), writerFunc(func([]byte) (int, error) { return 0, io.ErrClosedPipe }), compile(t, omega), o)
		require.ErrorIs(t, err, io.ErrClosedPipe)

		var text bytes.Buffer
		ctx, cancel := context.WithCancel(t.Context())
		outcome, err := Write(ctx, writerFunc(func(p []byte) (int, error) { cancel(); return text.Write(p) }), compile(t, omega), o)
		require.NoError(t, err)
		require.Equal(t, meter.Interrupted, outcome.Status)
		require.True(t, strings.HasSuffix(text.String(), "\\end{document}\n"))
	}
}

func TestTextFitsTheWidth(t *testing.T) {
	for o := range everyWay(Options{Decode: true, Rows: 30}) {
		for _, o.Width = range []int{1, 50, 120, 20, 80}[:termtest.Effort(3, 5)] {
			for _, source := range []string{awkward, `(\数数数. 数数数 数数数 数数数) (\数数数. 数数数 数数数 数数数)`} {
				text, _ := write(t, source, o)
				for line := range strings.Lines(text) {
					require.LessOrEqual(t, printer.Width(line), o.Width, line)
				}
				if o.Width >= 50 {
					require.Contains(t, text, "Trans")
				}
			}
		}
	}
}

func TestExplosionStaysSmall(t *testing.T) {
	explode, err := family.Source("explode", 45)
	require.NoError(t, err)
	doubling := "d0 = \\x. x\n"
	for i := range 60 {
		doubling += fmt.Sprintf("d%d = d%d d%[2]d\n", i+1, i)
	}
	for source, machine := range map[string]run.Machine{explode: run.MAM, explode + " ": run.KAM, doubling + "d60": run.KAM} {
		text, _ := write(t, source, Options{Machine: machine, Format: rows.JSON, Decode: true, Width: 2000})
		lines := records(t, text)
		require.Contains(t, lines[len(lines)-2].Decoded, "let ")
	}
}

func TestDepthNeedsNoGoStack(t *testing.T) {
	p := compile(t, `(\x. x) 30000`)
	defer debug.SetMaxStack(debug.SetMaxStack(1 << 20))
	for _, machine := range []run.Machine{run.KAM, run.MAM, run.CEK, run.SECD, run.MAD} {
		outcome, err := Write(t.Context(), io.Discard, p, Options{Machine: machine, Format: rows.JSON, Decode: true})
		require.NoError(t, err)
		require.Equal(t, meter.Done, outcome.Status)
	}
}

func TestLaTeXCompiles(t *testing.T) {
	all := []Options{
		{Strategy: run.ByNeed, Target: run.NF, Rows: 60}, {Machine: run.SECD}, {Decode: true},
		{Machine: run.EfficientMAM, Rows: 2}, {Machine: run.Micro, Limits: meter.Limits{MaxMemory: 1}},
		{Machine: run.CEK}, {Machine: run.MAD}, {Strategy: run.Applicative},
	}
	for _, o := range all[:termtest.Effort(2, len(all))] {
		o.Format = rows.LaTeX
		text, _ := write(t, awkward, o)
		require.False(t, strings.ContainsFunc(text, func(r rune) bool { return r > unicode.MaxASCII }))
		if _, err := exec.LookPath("pdflatex"); err != nil {
			t.Skip("there is no pdflatex")
		}
		dir := t.TempDir()
		require.NoError(t, os.WriteFile(filepath.Join(dir, "trace.tex"), []byte(text), 0o600))
		pdflatex := exec.Command("pdflatex", "-halt-on-error", "-interaction=nonstopmode", "-draftmode", "trace.tex")
		pdflatex.Dir = dir
		log, err := pdflatex.CombinedOutput()
		require.NoError(t, err, "%s", log)
		require.NotContains(t, string(log), "Overfull")
	}
}
