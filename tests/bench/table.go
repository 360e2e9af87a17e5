package main

import (
	"fmt"
	"io"
	"math"
	"slices"
	"strings"
	"text/tabwriter"
	"time"
)

// A table is the outcome of a suite. Ratios are of times, to the first contestant's.
type table struct {
	suite
	contestants []contestant
	runs        int
	cells       [][]cell // by workload, then by contestant
}

func (t table) failed() bool {
	return slices.ContainsFunc(slices.Concat(t.cells...), func(c cell) bool { return c.err != nil })
}

// ratio is NaN if either run failed.
func (t table) ratio(row, column int) float64 {
	ours, theirs := t.cells[row][column], t.cells[row][0]
	if ours.err != nil || theirs.err != nil {
		return math.NaN()
	}
	return float64(ours.time()) / float64(theirs.time())
}

// summary returns the geometric mean and the greatest of a column's ratios.
func (t table) summary(column int) (mean, worst float64) {
	logs := 0.0
	for row := range t.cells {
		logs += math.Log(t.ratio(row, column))
		worst = max(worst, t.ratio(row, column))
	}
	return math.Exp(logs / float64(len(t.cells))), worst
}

func (t table) rows() [][]string {
	head, means := []string{"workload"}, []string{"geometric mean"}
	for i, c := range t.contestants {
		head, means = append(head, c.name, "peak"), append(means, "", "")
		if mean, _ := t.summary(i); i > 0 {
			head, means = append(head, "ratio"), append(means, formatRatio(mean))
		}
	}
	rows := [][]string{head}
	for r, w := range t.workloads {
		row := []string{w.name}
		for i, c := range t.cells[r] {
			if c.err != nil {
				row = append(row, "failed", "-")
			} else {
				row = append(row, formatTime(c.time()), formatMemory(c.peak()))
			}
			if i > 0 {
				row = append(row, formatRatio(t.ratio(r, i)))
			}
		}
		rows = append(rows, row)
	}
	if len(t.contestants) > 1 && len(t.workloads) > 1 {
		rows = append(rows, means)
	}
	return rows
}

// notes says what failed, and how each contestant stands to the targets.
func (t table) notes() []string {
	var notes []string
	for i, c := range t.contestants {
		judge := func(what, value, target string, met bool) {
			verdict := "MISSED"
			if met {
				verdict = "met"
			}
			notes = append(notes, fmt.Sprintf("%s: %s %s, target %s: %s", c.name, what, value, target, verdict))
		}
		for r, w := range t.workloads {
			switch x := t.cells[r][i]; {
			case x.err != nil:
				notes = append(notes, fmt.Sprintf("%s FAILED on %s: %v", c.name, w.name, x.err))
			case t.targets.time > 0:
				judge("time", formatTime(x.time()), formatTime(t.targets.time), x.time() < t.targets.time)
			case t.targets.peak > 0 && x.peak() > 0:
				judge("peak", formatMemory(x.peak()), formatMemory(t.targets.peak), x.peak() < t.targets.peak)
			}
		}
		mean, worst := t.summary(i)
		if t.contestants[0].engine != "" || math.IsNaN(mean) {
			continue
		}
		if target, ok := t.targets.mean[c.engine]; ok {
			judge("geometric mean", formatRatio(mean), formatRatio(target), mean <= target)
		}
		if target, ok := t.targets.worst[c.engine]; ok {
			judge("worst ratio", formatRatio(worst), formatRatio(target), worst <= target)
		}
	}
	return notes
}

func (t table) write(w io.Writer, markdown bool) {
	if len(t.workloads) == 0 || len(t.contestants) == 0 {
		return
	}
	fmt.Fprintf(w, "%s (medians of %d)\n\n", t.title, t.runs)
	rows := t.rows()
	if markdown {
		rule := append([]string{"---"}, slices.Repeat([]string{"---:"}, len(rows[0])-1)...)
		for _, row := range slices.Insert(rows, 1, rule) {
			fmt.Fprintf(w, "| %s |\n", strings.Join(row, " | "))
		}
	} else {
		aligned := tabwriter.NewWriter(w, 0, 0, 2, ' ', tabwriter.AlignRight)
		for _, row := range rows {
			fmt.Fprintln(aligned, strings.Join(row, "\t")+"\t")
		}
		aligned.Flush()
	}
	fmt.Fprintln(w)
	if notes := t.notes(); len(notes) > 0 {
		fmt.Fprintf(w, "- %s\n\n", strings.Join(notes, "\n- "))
	}
}

func formatTime(d time.Duration) string {
	if d < 100*time.Millisecond {
		return fmt.Sprintf("%.1f ms", d.Seconds()*1000)
	}
	return fmt.Sprintf("%.3f s", d.Seconds())
}

func formatMemory(bytes int64) string {
	if bytes == 0 {
		return "-"
	}
	return fmt.Sprintf("%.0f MiB", float64(bytes)/(1<<20))
}

func formatRatio(r float64) string {
	if math.IsNaN(r) {
		return "-"
	}
	return fmt.Sprintf("%.2f", r)
}
