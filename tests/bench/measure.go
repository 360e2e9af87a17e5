package main

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"math"
	"slices"
)

// A bench is one invocation: its options, binaries and temporary files.
type bench struct {
	options
	builds
	dir   string
	files int
	log   io.Writer
}

// A cell is all the runs of one contestant on one workload, a sample for each round.
type cell struct {
	samples []sample
	err     error
}

// contestants returns the columns of a suite: the subject, its other engines and builds, and the rivals.
func (b *bench) contestants(s suite) []contestant {
	if s.subject.name != "" {
		return append([]contestant{s.subject}, s.rivals...)
	}
	all := []contestant{b.subject.on(b.engines[0])}
	for _, engine := range b.engines[1:] {
		all = append(all, b.subject.on(engine))
	}
	for _, v := range b.tagged {
		all = append(all, v.on(b.engines[0]))
	}
	return append(all, s.rivals...)
}

func (b *bench) measure(ctx context.Context, s suite) (table, error) {
	for _, w := range s.workloads {
		if w.needs != "" {
			fmt.Fprintf(b.log, "%s/%s is left out: it needs %s\n", s.name, w.name, w.needs)
		}
	}
	s = s.without(func(w workload) bool { return w.needs != "" })
	t := table{suite: s, contestants: b.contestants(s), runs: int(math.Ceil(float64(b.runs) * cmp.Or(s.share, 1)))}
	for _, w := range s.workloads {
		t.cells = append(t.cells, b.race(ctx, t.contestants, w, t.runs))
		if err := ctx.Err(); err != nil {
			return t, err
		}
	}
	return t, nil
}

// race has the contestants take turns at a workload.
func (b *bench) race(ctx context.Context, contestants []contestant, w workload, rounds int) []cell {
	row, jobs := make([]cell, len(contestants)), make([]job, len(contestants))
	for i, c := range contestants {
		jobs[i], row[i].err = c.prepare(ctx, b, w)
	}
	for round := range rounds {
		for turn := range jobs {
			i := (round + turn) % len(jobs)
			if c := &row[i]; c.err == nil {
				var cost sample
				cost, c.err = jobs[i].run(ctx, b.timeout)
				c.samples = append(c.samples, cost)
			}
		}
	}
	return row
}

// A figure is a median, with the least and the greatest value of any round.
type figure struct{ median, least, greatest float64 }

func figureOf(values []float64) figure {
	order := slices.Sorted(slices.Values(values))
	n := len(order)
	return figure{(order[(n-1)/2] + order[n/2]) / 2, order[0], order[n-1]}
}

func (c cell) figure(of func(sample) float64) figure {
	values := make([]float64, len(c.samples))
	for i, s := range c.samples {
		values[i] = of(s)
	}
	return figureOf(values)
}

func (c cell) seconds() figure { return c.figure(func(s sample) float64 { return s.time.Seconds() }) }
func (c cell) peak() float64 {
	return c.figure(func(s sample) float64 { return float64(s.peak) }).median
}
