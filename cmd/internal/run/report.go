package run

import (
	"bytes"
	"fmt"
	"io"
	"math/big"
	"text/tabwriter"
	"time"

	"lkvm/cmd/internal/console"
	"lkvm/heap"
	"lkvm/internal/meter"
)

// A statsTable is what --stats writes: a name and a value in each row.
type statsTable struct {
	text    bytes.Buffer
	columns *tabwriter.Writer
}

// newStatsTable starts a table with the way in which programs were run.
func newStatsTable(c Config) *statsTable {
	t := new(statsTable)
	t.columns = tabwriter.NewWriter(&t.text, 0, 0, 2, ' ', 0)
	machine := string(c.Machine)
	if c.Machine.Bytecode() {
		machine += ", " + heap.Env + " environments"
	}
	if c.Engine == Native {
		machine += ", native code"
	}
	t.row("machine", machine)
	t.row("strategy", c.Describe())
	return t
}

func (t *statsTable) row(name, value string) { fmt.Fprintf(t.columns, "%s\t%s\n", name, value) }

func (t *statsTable) count(name string, n uint64) { t.row(name, console.Count(n)) }

func (t *statsTable) transitions(name string, n, work uint64) {
	t.row(name, fmt.Sprintf("%s\twork %s", console.Count(n), console.Count(work)))
}

func (t *statsTable) time(d time.Duration) { t.row("time", d.Round(time.Microsecond).String()) }

func (t *statsTable) write(w io.Writer) error {
	t.columns.Flush()
	_, err := t.text.WriteTo(w)
	return err
}

// WriteStats writes the table of `exec --stats`.
func (r *Result) WriteStats(w io.Writer) error {
	t := newStatsTable(r.Config)
	t.row("status", string(r.Status))
	t.row("size", console.BigCount(r.programSize()))
	if r.Config.Machine.Tuned() {
		t.count("beta", r.Transitions.Beta)
	} else {
		app := "app (@l)"
		if r.Config.Strategy == ByValue {
			app = "app"
		}
		t.transitions("beta", r.Transitions.Beta, r.Work.Beta)
		t.transitions(app, r.Transitions.App, r.Work.App)
		t.transitions("var", r.Transitions.Var, r.Work.Var)
		for _, other := range r.OtherTallies() {
			t.transitions(other.Key, other.Count, other.Work)
		}
	}
	t.time(r.Elapsed)
	t.row("allocated", console.Bytes(r.Heap.AllocatedBytes))
	t.row("peak memory", console.Bytes(r.Heap.PeakBytes))
	t.count("collections", r.Heap.Collections)
	return t.write(w)
}

// A Measure is what [Totals] keeps of the run of one line.
type Measure struct {
	Line   int
	Status meter.Status // empty after an error
	Beta   uint64
	Size   *big.Int // of the result, or nil if that is not known
	InBits bool     // it counts bits of BLC, and not nodes
}

// ResultNodes returns the nodes of the unfolded result, or nil if none was kept. A huge number may be rough.
func (r *Result) ResultNodes() *big.Int {
	if r.Size == nil && !r.Term.IsZero() {
		return r.Term.RoughSize()
	}
	return r.Size
}

// Totals sum up the runs of many lines.
type Totals struct {
	Terms            uint64
	beta, addend     big.Int // one line can take 2⁶³ steps
	ended            map[meter.Status]uint64
	longest, largest Measure // among the runs that are done, the first of its kind
}

// Add counts a run.
func (t *Totals) Add(m Measure) {
	if t.ended == nil {
		t.ended = map[meter.Status]uint64{}
	}
	t.Terms++
	t.beta.Add(&t.beta, t.addend.SetUint64(m.Beta))
	t.ended[m.Status]++
	if m.Status != meter.Done {
		return
	}
	if t.longest.Status == "" || m.Beta > t.longest.Beta {
		t.longest = m
	}
	if m.Size != nil && (t.largest.Size == nil || m.Size.Cmp(t.largest.Size) > 0) {
		t.largest = m
	}
}

// Write writes the table of `exec --lines --stats`.
func (t *Totals) Write(w io.Writer, c Config, elapsed time.Duration) error {
	table := newStatsTable(c)
	table.count("terms", t.Terms)
	for _, status := range []meter.Status{meter.Done, meter.MaxSteps, meter.MaxMemory, meter.Timeout} {
		table.count(string(status), t.ended[status])
	}
	if n := t.ended[meter.Interrupted]; n > 0 {
		table.count(string(meter.Interrupted), n)
	}
	table.count("errors", t.ended[""])
	table.row("beta", console.BigCount(&t.beta))
	record := func(name, amount string, m Measure) { table.row(name, fmt.Sprintf("%s, at line %d", amount, m.Line)) }
	if t.longest.Status != "" {
		record("most steps", console.Count(t.longest.Beta), t.longest)
	}
	if m := t.largest; m.InBits {
		record("largest result", console.BigCount(m.Size)+" bits", m)
	} else if m.Size != nil {
		record("largest result", console.BigCount(m.Size)+" nodes", m)
	}
	table.time(elapsed)
	return table.write(w)
}
