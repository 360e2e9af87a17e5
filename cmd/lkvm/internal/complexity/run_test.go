package complexity

import (
	"context"
	"encoding/csv"
	"encoding/xml"
	"io"
	"math"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lkvm/asm"
	"lkvm/cmd/internal/run"
	"lkvm/compiler"
	"lkvm/internal/meter"
)

var roomy = Limits{Memory: 1 << 30, Timeout: time.Minute}

// fake is a build whose KAM takes 7 steps and has the given @l work for a term's size. Any edit is applied last.
func fake(env string, work func(size uint64) uint64, edits ...func(*run.Record)) Build {
	return Build{Name: env, Env: env, measure: func(_ context.Context, p *asm.Program, w run.Way, _ Limits) (sample, error) {
		r := run.Record{Machine: w.Machine, Env: env, Status: meter.Done, Size: p.Term().Size(), Beta: 7}
		r.Seconds = float64(work(r.Size.Uint64())) / 1e6
		if w.Machine != run.VM {
			r.Work = &meter.Counts{App: work(r.Size.Uint64())}
		}
		for _, edit := range edits {
			edit(&r)
		}
		return sample{Record: r}, nil
	}}
}

func linear(size uint64) uint64    { return size }
func quadratic(size uint64) uint64 { return size * size }

func report(t *testing.T, e Experiment, builds ...Build) Report {
	t.Helper()
	o, err := e.Run(t.Context(), builds, roomy, func(string) {})
	require.NoError(t, err)
	return Report{builds, []Outcome{o}}
}

func files(t *testing.T, nameAndSource ...string) (all []File) {
	t.Helper()
	for i := 0; i < len(nameAndSource); i += 2 {
		p, err := compiler.Compile("test", []byte(nameAndSource[i+1]), compiler.Options{})
		require.NoError(t, err)
		all = append(all, File{nameAndSource[i], p})
	}
	return all
}

func TestVerdicts(t *testing.T) {
	wide, _ := Named("wide")
	wide, err := wide.On([]run.Machine{run.KAM})
	require.NoError(t, err)
	limited := func(r *run.Record) {
		if r.Size.Uint64() > 2000 {
			r.Status = meter.Timeout
		}
	}
	for want, other := range map[string]Build{
		"Counted work bears out every claim (2).":             fake("array", quadratic),
		"Counted work breaks a claim: wide on kam, array.":    fake("array", linear),
		"Counted work breaks a claim: wide on kam, skew.":     fake("skew", linear, func(r *run.Record) { r.Beta++ }),
		"A limit left a claim undecided: wide on kam, array.": fake("array", quadratic, limited),
		"Counted work bears out every claim (1).":             fake("unheard-of", quadratic),
	} {
		assert.Equal(t, want, report(t, wide, fake("list", linear), other).Summary())
	}
}

func TestTimeDecidesNothing(t *testing.T) {
	wide, _ := Named("wide")
	r := report(t, wide, fake("array", quadratic, func(r *run.Record) { r.Seconds = 0 }))
	assert.Equal(t, []string{"wide on kam, array"}, r.With(Holds))
	assert.Equal(t, []string{"wide on vm, array"}, r.With(TimedOnly))
	assert.NoError(t, r.WriteJSON(io.Discard))
	assert.NoError(t, r.WriteHTML(io.Discard))
}

func TestAFamilyIsHeldAgainstTheBound(t *testing.T) {
	e, err := Family{Files: files(t, "b", "1000", "a", "500"), Machines: []run.Machine{run.KAM, run.Micro}}.Work(t.Context())
	require.NoError(t, err)
	r := report(t, e, fake("list", quadratic), fake("array", quadratic))
	assert.Equal(t, []float64{1003, 2003}, r.Experiments[0].Ns)
	assert.Equal(t, []string{"files on kam, list"}, r.With(Broken))
	assert.Equal(t, []string{"files on kam, array"}, r.With(Holds))
	assert.Equal(t, []string{"files on micro"}, r.With(NoClaim))
}

func TestFamiliesThatCannotBeFitted(t *testing.T) {
	for want, c := range map[string]struct {
		axis  Axis
		files []File
	}{
		"two files or more":              {BySize, files(t, "a", "x")},
		"a and b both have |t0| = 1":     {BySize, files(t, "a", "x", "b", "y")},
		"b.blc8: --against name needs":   {ByName, files(t, "a1", "x", "b.blc8", "y")},
		"from 1 to 2^53, and this has 0": {ByName, files(t, "a1", "x", "a0", "y")},
	} {
		_, err := Family{Files: c.files, Axis: c.axis}.Work(t.Context())
		assert.ErrorContains(t, err, want)
	}
}

func TestText(t *testing.T) {
	e, err := Family{Files: files(t, "f1", "1", "f2", "2", "f3", "3"), Axis: ByName, Machines: []run.Machine{run.KAM, run.MAM, run.VM}}.Work(t.Context())
	require.NoError(t, err)
	e.Paper = "The claim."
	stopped := func(r *run.Record) {
		if r.Machine == run.MAM && r.Size.Uint64() > 5 {
			r.Status = meter.MaxMemory
		}
	}
	r := report(t, e, fake("list", func(size uint64) uint64 { return 500 * (size - 3) / 2 }, stopped))
	var text strings.Builder
	require.NoError(t, r.Experiments[0].WriteText(&text))
	assert.Equal(t, `files: your family
The claim.

  total work     N=1         N=2     N=3  claim        measured  verdict
  kam, list      500       1,000   1,500  |t0|·(β²+1)  N^1.00    holds
  mam            500  max-memory          |t0|·(β²+1)            undecided

  time           N=1         N=2     N=3  claim        measured  verdict
  kam, list   500 µs        1 ms  1.5 ms               N^1.00
  mam         500 µs  max-memory
  vm, list    500 µs        1 ms  1.5 ms               N^1.00    timed only

`, text.String())
}

func TestNamesStayText(t *testing.T) {
	const markup = `<script>&"`
	e, err := Family{Files: files(t, "=SUM(1,2)", "1", "b", "2")}.Work(t.Context())
	require.NoError(t, err)
	b := fake(markup, linear)
	b.Path = markup
	r := report(t, e, b)

	var table, page, svg strings.Builder
	require.NoError(t, r.WriteCSV(&table))
	rows, err := csv.NewReader(strings.NewReader(table.String())).ReadAll()
	require.NoError(t, err)
	assert.Equal(t, []string{"files", "kam", markup, "'=SUM(1,2)", "5", "5", "7", "0", "5", "0", "0.000005", "holds", "name", "", "whnf"}, rows[3])

	require.NoError(t, r.WriteHTML(&page))
	assert.NotContains(t, page.String(), "<script")
	assert.NotRegexp(t, ` (src|href)=|url\(`, page.String(), "the page is self-contained")

	require.NoError(t, r.Experiments[0].WriteSVG(&svg))
	var drawing struct {
		Labels []string `xml:"g>text"`
	}
	require.NoError(t, xml.Unmarshal([]byte(svg.String()), &drawing))
	assert.Subset(t, drawing.Labels, []string{"files: total work, counted", "|t0|", "kam, " + markup + ": |t0|^1.00"})
}

func TestTimesAreFittedOnlyWhereTheyAreLongEnough(t *testing.T) {
	fit := func(steps func(n float64) float64, microseconds ...float64) *Fit {
		s := Series{Machine: run.VM}
		for i, time := range microseconds {
			n := float64(2 * (i + 1))
			s.Points = append(s.Points, Point{N: n, Beta: uint64(steps(n)), Seconds: time / 1e6})
		}
		s.fit()
		return s.Time
	}
	assert.Equal(t, "too short", fit(math.Exp2, 43, 71, 87, 134, 164).in("N"))
	assert.Equal(t, "too short", fit(math.Exp2, 43, 71, 87, 300, 1200).in("N"))
	assert.Equal(t, "2.00^N", fit(math.Exp2, 90, 100, 400, 1600, 6400).in("N"))
	assert.Equal(t, "N^1.00", fit(math.Abs, 240, 500, 750, 1000).in("N"))
}

func TestTheReportSaysWhichBuildsItLacks(t *testing.T) {
	wide, _ := Named("wide")
	page := func(builds ...Build) string {
		var text strings.Builder
		require.NoError(t, report(t, wide, builds...).WriteHTML(&text))
		return text.String()
	}
	assert.Contains(t, page(fake("list", linear)), "<code>go build -tags env_array -o lkvm-array ./cmd/lkvm</code>, and add <code>--with lkvm-array</code>")
	assert.NotRegexp(t, "<h2>.*array", page(fake("list", linear)))
	assert.NotContains(t, page(fake("list", linear), fake("array", quadratic)), "--with")
}
