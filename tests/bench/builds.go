package main

import (
	"cmp"
	"context"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
)

// A build is an lkvm binary.
type build struct {
	name, path string
	native     bool // it has a native engine here
}

// builds are the binaries of lkvm that are timed.
type builds struct {
	subject build   // the one that is judged. It also converts programs for the peers
	tagged  []build // of -tags
	with    []build // of -with
}

// findBuilds builds or finds the binaries that the options name.
func (b *bench) findBuilds(ctx context.Context) (err error) {
	if b.lkvm == "" {
		b.subject, err = b.buildCheckout(ctx, "")
	} else {
		b.subject, err = probe(ctx, "lkvm", b.lkvm)
	}
	if err != nil {
		return err
	}
	for _, tag := range b.tags {
		v, err := b.buildCheckout(ctx, tag)
		if err != nil {
			return err
		}
		b.tagged = append(b.tagged, v)
	}
	for _, path := range b.others {
		v, err := probe(ctx, filepath.Base(path), path)
		if err != nil {
			return err
		}
		b.with = append(b.with, v)
	}
	return nil
}

func (b *bench) buildCheckout(ctx context.Context, tag string) (build, error) {
	name, path := cmp.Or(tag, "lkvm"), b.newFile(".exe")
	fmt.Fprintln(b.log, "building", name)
	if err := command(ctx, "go", "build", "-tags", tag, "-o", path, "lkvm/cmd/lkvm"); err != nil {
		return build{}, err
	}
	return probe(ctx, name, path)
}

func probe(ctx context.Context, name, path string) (build, error) {
	if err := command(ctx, path, "exec", "-e", "x"); err != nil {
		return build{}, err
	}
	return build{name, path, command(ctx, path, "exec", "-e", "x", "--engine", "native") == nil}, nil
}

// on returns the build as a contestant. It gets no --engine flag if engine is empty, or one that it lacks.
func (v build) on(engine string) contestant {
	if engine == "native" && !v.native {
		engine = ""
	}
	return contestant{name: strings.TrimSpace(v.name + " " + engine), prepare: func(ctx context.Context, b *bench, w workload) (j job, err error) {
		j = job{args: append([]string{v.path}, w.args...), take: w.take, want: w.want, exit: w.exit}
		if engine != "" {
			j.args = append(j.args, "--engine", engine)
		}
		if w.readBy != nil {
			j.saveAs = b.newFile("")
			j.want = func(output) error {
				_, err := job{args: append([]string{v.path}, w.readBy...), stdin: j.saveAs, want: w.want}.run(ctx, b.timeout)
				return err
			}
		}
		for _, p := range w.programs {
			if !w.asGiven {
				p = v.compiled(p, ".lkb")
			}
			path, err := p(ctx, b)
			if err != nil {
				return j, err
			}
			j.args = append(j.args, path)
		}
		j.stdin, err = b.write("", w.input)
		return j, err
	}}
}

// profiling returns the build as a contestant that runs `profile` in place of `exec`.
func (v build) profiling() contestant {
	return contestant{name: "profile", prepare: func(ctx context.Context, b *bench, w workload) (job, error) {
		w.args = append([]string{"profile"}, w.args[1:]...)
		return v.on("").prepare(ctx, b, w)
	}}
}

// plain returns the build as a contestant that runs the machine kam.
func (v build) plain(targets ...target) contestant {
	return contestant{name: "kam", targets: targets, prepare: func(ctx context.Context, b *bench, w workload) (job, error) {
		w.args = slices.Concat(w.args, []string{"--machine", "kam"})
		return v.on("").prepare(ctx, b, w)
	}}
}
