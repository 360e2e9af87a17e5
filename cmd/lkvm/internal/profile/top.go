package profile

import (
	"cmp"
	"fmt"
	"io"
	"maps"
	"path/filepath"
	"slices"
	"strings"
	"time"

	pprof "github.com/google/pprof/profile"

	"lkvm/cmd/internal/console"
	"lkvm/cmd/internal/rows"
	"lkvm/internal/source"
)

// A tally is the cost of one function.
type tally struct {
	function  *pprof.Function
	flat, cum int64         // in the function itself, and with all that it calls
	counted   *pprof.Sample // the last sample in cum, since Go's stacks repeat functions
}

// tallies holds a tally for each name of a function.
type tallies map[string]*tally

// add adds a column of p, times a sign, and returns the column's sum.
func (all tallies) add(p Profile, column int, sign int64) (total int64) {
	unknown := &pprof.Function{Name: "(unknown)"}
	byFunction := map[*pprof.Function]*tally{} // spares hashing a name for each frame
	of := func(f *pprof.Function) *tally {
		t := byFunction[f]
		if t == nil {
			t = cmp.Or(all[f.Name], &tally{function: f})
			all[f.Name], byFunction[f] = t, t
		}
		return t
	}
	for _, s := range p.data.Sample {
		value := s.Value[column]
		if total += value; value == 0 {
			continue
		}
		leaf := unknown
		if len(s.Location) > 0 && len(s.Location[0].Line) > 0 {
			leaf = s.Location[0].Line[0].Function
		}
		of(leaf).flat += sign * value
		count := func(t *tally) {
			if t.counted != s {
				t.cum, t.counted = t.cum+sign*value, s
			}
		}
		count(of(leaf))
		for _, l := range s.Location {
			for _, line := range l.Line {
				count(of(line.Function))
			}
		}
	}
	return total
}

// WriteTop writes the costliest functions: all of them if rows is zero.
func (v View) WriteTop(w io.Writer, rows int) error {
	column, baseColumn, err := v.columns()
	if err != nil {
		return err
	}
	kind, all := v.data.SampleType[column], tallies{}
	total := all.add(v.Profile, column, 1)
	heading := fmt.Sprintf("%s: %s in all", source.WithoutControls(kind.Type), amount(total, kind.Unit))
	if v.Base != nil {
		total = all.add(*v.Base, baseColumn, -1)
		heading += fmt.Sprintf(", and %s in the base; rows are differences, as shares of the base", amount(total, kind.Unit))
	}
	maps.DeleteFunc(all, func(_ string, t *tally) bool { return t.flat == 0 && t.cum == 0 })
	order := slices.SortedFunc(maps.Values(all), func(a, b *tally) int {
		return cmp.Or(cmp.Compare(abs(b.flat), abs(a.flat)), cmp.Compare(abs(b.cum), abs(a.cum)), cmp.Compare(a.function.Name, b.function.Name))
	})
	t := table{heading: heading, numbers: 4, rows: [][]string{{"flat", "flat%", "cum", "cum%", "name", "place"}}}
	for _, f := range order {
		t.rows = append(t.rows, []string{
			amount(f.flat, kind.Unit), share(f.flat, total), amount(f.cum, kind.Unit), share(f.cum, total), f.function.Name, shortPlace(f.function),
		})
	}
	return t.write(w, rows)
}

func shortPlace(f *pprof.Function) string {
	if f.Filename == "" || f.StartLine == 0 {
		return ""
	}
	return fmt.Sprintf("%s:%d", filepath.Base(f.Filename), f.StartLine)
}

func abs(n int64) int64 { return max(n, -n) }

func amount(n int64, unit string) string {
	sign := ""
	if n < 0 {
		sign = "-"
	}
	switch unit {
	case "nanoseconds":
		return time.Duration(n).Round(time.Microsecond).String()
	case "bytes":
		return sign + console.Bytes(uint64(abs(n)))
	}
	return sign + console.Count(uint64(abs(n)))
}

func share(n, total int64) string {
	if total == 0 {
		return "-"
	}
	return fmt.Sprintf("%.1f%%", 100*float64(n)/float64(total))
}

// A table has a row of titles, and columns of numbers before those of names.
type table struct {
	heading string
	numbers int
	rows    [][]string
}

// write writes at most limit rows below the titles, or all if limit is zero.
func (t table) write(w io.Writer, limit int) error {
	if len(t.rows) == 1 {
		_, err := fmt.Fprintln(w, t.heading)
		return err
	}
	shown := t.rows
	if limit > 0 && limit < len(shown)-1 {
		shown = shown[:1+limit]
	}
	for _, row := range shown {
		for i, cell := range row {
			row[i] = source.WithoutControls(cell)
		}
	}
	layout := rows.Table{End: t.numbers}
	layout.Fit(shown...)
	var text strings.Builder
	text.WriteString(t.heading + "\n" + layout.Lines("  ", shown))
	if left := len(t.rows) - len(shown); left > 0 {
		fmt.Fprintf(&text, "  and %s more; --top 0 shows all\n", console.Count(uint64(left)))
	}
	_, err := io.WriteString(w, text.String())
	return err
}
