package main

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"
	"text/tabwriter"
)

// A table is the outcome of a suite. The first contestant is the subject.
type table struct {
	suite
	contestants []contestant
	runs        int
	cells       [][]cell // by workload, then by contestant
}

func (t table) failed() bool {
	return slices.ContainsFunc(slices.Concat(t.cells...), func(c cell) bool { return c.err != nil })
}

// ratio returns the subject's median time over a column's, as the geometric mean over some workloads,
// and the range of that mean from round to round. There is none if a workload failed or was left out.
func (t table) ratio(column int, workloads ...string) (ratio figure, ok bool) {
	root := 1 / float64(len(workloads))
	median, rounds := 1.0, slices.Repeat([]float64{1}, t.runs)
	for _, name := range workloads {
		row := slices.Index(t.workloadNames(), name)
		if row < 0 {
			return ratio, false
		}
		ours, theirs := t.cells[row][0], t.cells[row][column]
		if ours.err != nil || theirs.err != nil {
			return ratio, false
		}
		median *= math.Pow(ours.seconds().median/theirs.seconds().median, root)
		for i := range rounds {
			rounds[i] *= math.Pow(ours.samples[i].time.Seconds()/theirs.samples[i].time.Seconds(), root)
		}
	}
	return figure{median, slices.Min(rounds), slices.Max(rounds)}, true
}

func (t table) rows() [][]string {
	head, means := []string{"workload"}, []string{"geometric mean"}
	for i, c := range t.contestants {
		head, means = append(head, c.name, "peak"), append(means, "", "")
		if i > 0 {
			head, means = append(head, "ratio"), append(means, formatRatio(t.ratio(i, t.workloadNames()...)))
		}
	}
	rows := [][]string{head}
	for r, w := range t.workloads {
		row := []string{w.name}
		for i, c := range t.cells[r] {
			if c.err != nil {
				row = append(row, "failed", "-")
			} else {
				row = append(row, formatTime(c.seconds()), formatMemory(c.peak()))
			}
			if i > 0 {
				row = append(row, formatRatio(t.ratio(i, w.name)))
			}
		}
		rows = append(rows, row)
	}
	if len(t.contestants) > 1 && len(t.workloads) > 1 {
		rows = append(rows, means)
	}
	return rows
}

// notes says what failed, and how the subject stands to the targets.
func (t table) notes() (notes []string) {
	for r, w := range t.workloads {
		for i, c := range t.cells[r] {
			if c.err != nil {
				notes = append(notes, fmt.Sprintf("%s FAILED on %s: %v", t.contestants[i].name, w.name, c.err))
			}
		}
		if c, bound := t.cells[r][0], float64(w.maxPeak); bound > 0 && c.err == nil && c.peak() > 0 {
			notes = append(notes, verdict("peak of "+w.name, formatMemory(c.peak()), formatMemory(bound), c.peak() <= bound))
		}
		if small := slices.Index(t.workloadNames(), w.tenfold); w.tenfold != "" && small >= 0 && t.cells[r][0].err == nil && t.cells[small][0].err == nil {
			bound := cmp.Or(w.maxGrowth, 100)
			growth := t.cells[r][0].seconds().median / t.cells[small][0].seconds().median
			notes = append(notes, verdict("time of "+w.name+" over "+w.tenfold, fmt.Sprintf("%.1f", growth), fmt.Sprint(bound), growth <= bound))
		}
	}
	for i, c := range t.contestants {
		for _, goal := range c.targets {
			if what, ratio, ok := t.judge(i, goal); ok {
				notes = append(notes, verdict(what+" against "+c.name, formatRatio(ratio, true), fmt.Sprint(goal.bound), ratio.median <= goal.bound))
			}
		}
	}
	return notes
}

// judge returns the ratio that a target bounds, and says what it is of.
func (t table) judge(column int, goal target) (what string, ratio figure, ok bool) {
	names := goal.of
	if names == nil {
		names = t.workloadNames()
	}
	if len(names) == 1 || !goal.each {
		ratio, ok = t.ratio(column, names...)
		return strings.Join(names, ", "), ratio, ok
	}
	for _, name := range names {
		one, measured := t.ratio(column, name)
		if !measured {
			return "", ratio, false
		}
		if one.median > ratio.median {
			what, ratio = name+", the worst,", one
		}
	}
	return what, ratio, true
}

func verdict(what, value, target string, met bool) string {
	word := "MISSED"
	if met {
		word = "met"
	}
	return fmt.Sprintf("%s: %s, target %s: %s", what, value, target, word)
}

func (t table) write(w io.Writer, markdown bool) {
	if len(t.workloads) == 0 {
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

// formatTime gives the spread as half of the range.
func formatTime(seconds figure) string {
	spread := 50 * (seconds.greatest - seconds.least) / seconds.median
	if seconds.median < 0.1 {
		return fmt.Sprintf("%.1f ms ±%.0f%%", seconds.median*1000, spread)
	}
	return fmt.Sprintf("%.3f s ±%.0f%%", seconds.median, spread)
}

func formatMemory(bytes float64) string {
	if bytes == 0 {
		return "-"
	}
	return fmt.Sprintf("%.0f MiB", bytes/mebibyte)
}

func formatRatio(r figure, ok bool) string {
	if !ok {
		return "-"
	}
	digits := 2
	if r.median < 0.2 {
		digits = 3
	}
	return fmt.Sprintf("%.*f (%.*f–%.*f)", digits, r.median, digits, r.least, digits, r.greatest)
}
