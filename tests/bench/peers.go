package main

import (
	"bytes"
	"context"
	"os"
	"path/filepath"
	"slices"
)

// peers are the paths of other implementations, and of checkouts that hold workloads. Any may be empty.
type peers struct {
	kam, uni, blc, ghc, nbench, blam string
	ait, lambdalisp, lambda8cc       string
}

// peer returns the contestant as a list, which is empty if its path was not given.
func peer(name, path string, prepare func(context.Context, *bench, workload) (job, error), targets []target) []contestant {
	if path == "" {
		return nil
	}
	return []contestant{{name: name, prepare: prepare, targets: targets}}
}

// kamC prints the number of beta steps.
func (p peers) kamC(targets ...target) []contestant {
	return peer("kam.c", p.kam, func(ctx context.Context, b *bench, w workload) (job, error) {
		file, err := converted(w.programs[0], ".blc")(ctx, b)
		return job{args: []string{p.kam, file}, want: w.peerWant}, err
	}, targets)
}

// uniC reads its program from the start of its input, in the input's encoding.
func (p peers) uniC(targets ...target) []contestant {
	return peer("uni.c", p.uni, func(ctx context.Context, b *bench, w workload) (job, error) {
		j, format := job{args: append([]string{p.uni}, w.uniFlags...), take: w.take, want: w.want}, ".blc8"
		if slices.Contains(w.args, "bits") {
			j.args, format = append(j.args, "-b"), ".blc"
		}
		file, err := converted(w.programs[0], format)(ctx, b)
		if err != nil {
			return j, err
		}
		code, err := os.ReadFile(file)
		if err != nil {
			return j, err
		}
		if format == ".blc" {
			code = bytes.TrimSpace(code)
		}
		j.stdin, err = b.write("", literal(string(code)), w.input)
		return j, err
	}, targets)
}

// haskell is a folder with a binary for each workload, which streams as lkvm does.
func (p peers) haskell(targets ...target) []contestant {
	return peer("GHC", p.ghc, func(_ context.Context, b *bench, w workload) (job, error) {
		input, err := b.write("", w.input)
		return job{args: []string{filepath.Join(p.ghc, w.name)}, stdin: input, take: w.take, want: w.want}, err
	}, targets)
}

// aitBLC prints a size in bits: that of the normal form for the action nf_size, and of the optimised program for size.
func (p peers) aitBLC(action string) []contestant {
	return peer("blc", p.blc, func(ctx context.Context, b *bench, w workload) (job, error) {
		file, err := w.programs[0](ctx, b)
		return job{args: []string{p.blc, action, file}, want: w.peerWant}, err
	}, nil)
}

// normalizationBench has the terms compiled in. Given a task and a workload's name, it prints what lkvm does.
func (p peers) normalizationBench(task string, targets ...target) []contestant {
	return peer("normalization-bench", p.nbench, func(_ context.Context, _ *bench, w workload) (job, error) {
		return job{args: []string{p.nbench, task, w.name}, want: w.want}, nil
	}, targets)
}

// blamAdjudicate prints a verdict for each line of BLC.
func (p peers) blamAdjudicate(targets ...target) []contestant {
	return peer("blam", p.blam, func(ctx context.Context, b *bench, w workload) (job, error) {
		file, err := w.programs[0](ctx, b)
		return job{args: []string{p.blam, "adjudicate", "--threads", "2", "--file", file}, want: w.peerWant}, err
	}, targets)
}
