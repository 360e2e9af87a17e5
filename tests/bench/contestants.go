package main

import (
	"bytes"
	"cmp"
	"context"
	"embed"
	"fmt"
	"os"
	"path/filepath"
	"slices"
)

//go:embed testdata/*.lam
var testdata embed.FS

// A contestant is a column of a table: a way to run a workload.
type contestant struct {
	name   string
	engine string // empty for a yardstick
	// prepare does what is not timed: compiling, and writing the input.
	prepare func(context.Context, *bench, workload) (job, error)
}

// A peer is another implementation, and the yardstick of a suite.
type peer struct {
	path string // empty if it was not given
	contestant
}

// A build is an lkvm binary.
type build struct {
	name, path string
	engines    []string // those asked for that it has
}

// findBuilds builds or finds the binaries to time. The first also compiles for the peers.
func (b *bench) findBuilds(ctx context.Context) error {
	tags := b.tags
	if b.lkvm == "" {
		tags = append([]string{""}, tags...)
	} else {
		b.builds = append(b.builds, build{name: "lkvm", path: b.lkvm})
	}
	for _, tag := range tags {
		v := build{name: cmp.Or(tag, "lkvm"), path: b.newFile(".exe")}
		fmt.Fprintln(b.log, "building", v.name)
		if err := command(ctx, "go", "build", "-tags", tag, "-o", v.path, "lkvm/cmd/lkvm"); err != nil {
			return err
		}
		b.builds = append(b.builds, v)
	}
	for _, path := range b.with {
		b.builds = append(b.builds, build{name: filepath.Base(path), path: path})
	}
	for i := range b.builds {
		v := &b.builds[i]
		for _, engine := range b.engines {
			if err := command(ctx, v.path, "exec", "-e", `\x.x`, "--engine", engine); err == nil {
				v.engines = append(v.engines, engine)
			} else if engine == "interp" {
				return err
			} else {
				fmt.Fprintf(b.log, "%s has no %s engine here\n", v.name, engine)
			}
		}
	}
	return nil
}

// contestants returns the columns of a suite, with its yardstick first if it has one.
func (b *bench) contestants(s suite) []contestant {
	var all []contestant
	if s.profiled {
		v := b.builds[0]
		plain := v.contestant("exec", "exec", "interp")
		plain.engine = ""
		return append(all, plain, v.contestant("profile", "profile", "interp"))
	}
	if s.peer.path != "" {
		all = append(all, s.peer.contestant)
	}
	for _, v := range b.builds {
		for _, engine := range v.engines {
			name := v.name
			if len(b.engines) > 1 {
				name += " " + engine
			}
			all = append(all, v.contestant(name, "exec", engine))
		}
	}
	return all
}

func (v build) contestant(name, verb, engine string) contestant {
	return contestant{name, engine, func(ctx context.Context, b *bench, w workload) (job, error) {
		j := job{args: slices.Concat([]string{v.path, verb, "--engine", engine}, w.flags), take: w.take, want: w.want}
		if w.source != "" {
			program, err := b.compile(ctx, v, w, ".lkb")
			if err != nil {
				return j, err
			}
			j.args = append(j.args, program)
		}
		var err error
		j.stdin, err = b.write("", w.input)
		return j, err
	}}
}

func kam(path string) peer {
	return peer{path, contestant{name: "kam.c", prepare: func(ctx context.Context, b *bench, w workload) (job, error) {
		program, err := b.compile(ctx, b.builds[0], w, ".blc")
		return job{args: []string{path, program}, want: w.peerWant}, err
	}}}
}

// uni reads its program from the start of its input, in the input's encoding.
func uni(path string) peer {
	return peer{path, contestant{name: "uni.c", prepare: func(ctx context.Context, b *bench, w workload) (job, error) {
		j, format := job{args: append([]string{path}, w.uniFlags...), take: w.take, want: w.want}, ".blc8"
		if slices.Contains(w.flags, "bits") {
			j.args, format = append(j.args, "-b"), ".blc"
		}
		compiled, err := b.compile(ctx, b.builds[0], w, format)
		if err != nil {
			return j, err
		}
		program, err := os.ReadFile(compiled)
		if err != nil {
			return j, err
		}
		if format == ".blc" {
			program = bytes.TrimSpace(program)
		}
		j.stdin, err = b.write("", literal(string(program)), w.input)
		return j, err
	}}}
}

func blc(path string) peer {
	return peer{path, contestant{name: "blc", prepare: func(_ context.Context, b *bench, w workload) (job, error) {
		source, err := b.source(w)
		return job{args: []string{path, "nf_size", source}, want: w.peerWant}, err
	}}}
}

// source returns the path of a workload's program.
func (b *bench) source(w workload) (string, error) {
	data, err := testdata.ReadFile("testdata/" + w.source)
	if err != nil {
		return w.source, nil
	}
	return b.write(".lam", literal(string(data)))
}

func (b *bench) compile(ctx context.Context, v build, w workload, extension string) (string, error) {
	source, err := b.source(w)
	if err != nil {
		return "", err
	}
	out := b.newFile(extension)
	return out, command(ctx, v.path, "compile", source, "-o", out)
}

// write makes a file of the parts that are not nil.
func (b *bench) write(extension string, parts ...text) (string, error) {
	f, err := os.Create(b.newFile(extension))
	if err != nil {
		return "", err
	}
	defer f.Close()
	for _, part := range parts {
		if part != nil {
			if err := part(f); err != nil {
				return "", err
			}
		}
	}
	return f.Name(), f.Close()
}

func (b *bench) newFile(extension string) string {
	b.files++
	return filepath.Join(b.dir, fmt.Sprint(b.files, extension))
}
