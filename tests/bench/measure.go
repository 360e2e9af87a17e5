package main

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"slices"
	"time"
)

// A bench is one invocation: its options, binaries and temporary files.
type bench struct {
	options
	dir    string
	files  int
	builds []build
	log    io.Writer
}

// A cell is all the runs of one contestant on one workload.
type cell struct {
	samples []sample
	err     error
}

func (b *bench) measure(ctx context.Context, s suite) (table, error) {
	for _, w := range s.workloads {
		if w.needs != "" {
			fmt.Fprintf(b.log, "%s is left out: it needs %s\n", w.name, w.needs)
		}
	}
	s = s.without(func(w workload) bool { return w.needs != "" })
	t := table{suite: s, contestants: b.contestants(s), runs: b.runs * max(s.repeat, 1)}
	for _, w := range s.workloads {
		row, jobs := make([]cell, len(t.contestants)), make([]job, len(t.contestants))
		for i, c := range t.contestants {
			jobs[i], row[i].err = c.prepare(ctx, b, w)
		}
		for round := range t.runs {
			for turn := range jobs {
				i := (round + turn) % len(jobs)
				if c := &row[i]; c.err == nil {
					var cost sample
					cost, c.err = jobs[i].run(ctx, b.timeout)
					c.samples = append(c.samples, cost)
				}
				if err := ctx.Err(); err != nil {
					return t, err
				}
			}
		}
		t.cells = append(t.cells, row)
	}
	return t, nil
}

func (c cell) time() time.Duration {
	return median(c.samples, func(s sample) time.Duration { return s.time })
}
func (c cell) peak() int64 { return median(c.samples, func(s sample) int64 { return s.peak }) }

func median[T ~int64](samples []sample, of func(sample) T) T {
	order := slices.SortedFunc(slices.Values(samples), func(a, b sample) int { return cmp.Compare(of(a), of(b)) })
	return (of(order[(len(order)-1)/2]) + of(order[len(order)/2])) / 2
}
