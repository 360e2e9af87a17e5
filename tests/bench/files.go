package main

import (
	"bufio"
	"cmp"
	"context"
	"embed"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
)

//go:embed testdata/*.lam
var testdata embed.FS

// A program makes or finds a file, and returns its path.
type program func(context.Context, *bench) (string, error)

// embedded is a program of testdata.
func embedded(name string) program {
	return func(_ context.Context, b *bench) (string, error) {
		source, err := testdata.ReadFile("testdata/" + name + ".lam")
		if err != nil {
			return "", err
		}
		return b.write(".lam", literal(string(source)))
	}
}

func onDisk(path ...string) program {
	return func(context.Context, *bench) (string, error) { return filepath.Join(path...), nil }
}

// packed is a file of packed BLC whose name does not say so.
func packed(path ...string) program {
	return func(_ context.Context, b *bench) (string, error) { return b.write(".blc8", file(path...)) }
}

// bitsOf is the BLC of a source file, as the build writes it.
func (v build) bitsOf(path ...string) text {
	return func(w io.Writer) error {
		bits, err := exec.Command(v.path, "compile", filepath.Join(path...), "--format", "blc", "-o", "-").Output()
		if err != nil {
			return err
		}
		return literal(strings.TrimSpace(string(bits)))(w)
	}
}

func written(source text) program {
	return func(_ context.Context, b *bench) (string, error) { return b.write(".lam", source) }
}

// printedBy is what the subject prints when it is given the arguments.
func printedBy(args ...string) program {
	return func(ctx context.Context, b *bench) (string, error) {
		return b.write(".txt", func(w io.Writer) error {
			cmd := exec.CommandContext(ctx, b.subject.path, args...)
			cmd.Stdout, cmd.Stderr = w, b.log
			return cmd.Run()
		})
	}
}

// compiled is p as the build writes it, in the format that the extension names.
func (v build) compiled(p program, extension string) program {
	return func(ctx context.Context, b *bench) (string, error) {
		source, err := p(ctx, b)
		if err != nil {
			return "", err
		}
		out := b.newFile(extension)
		return out, command(ctx, v.path, "compile", source, "-o", out)
	}
}

// converted is p as the subject compiles it.
func converted(p program, extension string) program {
	return func(ctx context.Context, b *bench) (string, error) { return b.subject.compiled(p, extension)(ctx, b) }
}

// write makes a file of the parts that are not nil.
func (b *bench) write(extension string, parts ...text) (string, error) {
	f, err := os.Create(b.newFile(extension))
	if err != nil {
		return "", err
	}
	w := bufio.NewWriter(f)
	for _, part := range parts {
		if part != nil && err == nil {
			err = part(w)
		}
	}
	return f.Name(), cmp.Or(err, w.Flush(), f.Close())
}

func (b *bench) newFile(extension string) string {
	b.files++
	return filepath.Join(b.dir, fmt.Sprint(b.files, extension))
}
