package main

import (
	"cmp"
	"context"
	"os"

	"lkvm/cmd/internal/console"
	"lkvm/cmd/internal/rows"
	"lkvm/cmd/internal/viewer"
)

// This file has what the commands that show rows, steps and trace, have in common.

// htmlFormat is the --format of a page that steps through a run.
const htmlFormat = "html"

// loadForPage is loadWithin, and keeps the sources that a page shows.
func (f programFlags) loadForPage(ctx context.Context, a *app, limits limitFlags, format rows.Format) (p viewer.Program, err error) {
	l := f.loader(ctx, a, limits)
	l.options.Spans, p.ReadFile = format == htmlFormat, readAgain
	if p.Name, p.Data, err = l.read(); err == nil {
		p.Program, err = l.compile(p.Name, p.Data)
	}
	return p, err
}

// readAgain reads an imported file, unless it is a pipe or a device, which would not give the same text twice.
func readAgain(path string) ([]byte, error) {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return nil, err
	}
	return os.ReadFile(path)
}

// A rowCount is a number, or all, which may also be written 0.
type rowCount uint64

func (n *rowCount) UnmarshalText(text []byte) error {
	if *n = rows.All; string(text) == "all" {
		return nil
	}
	value, err := console.ParseCount(string(text))
	*n = cmp.Or(rowCount(value), *n)
	return err
}

// within returns the most rows to show. Unless they are chosen, a limit on steps takes their place.
func (n rowCount) within(limits limitFlags) uint64 {
	if n == 0 && limits.MaxSteps != nil {
		return rows.All
	}
	return uint64(n)
}

// rowWidth returns the width that was chosen, or else for text that of the terminal.
func rowWidth(chosen uint32, format rows.Format) int {
	if chosen == 0 && format == rows.Text {
		return console.Width(os.Stdout)
	}
	return int(chosen)
}

// outOfRows ends a command that has shown as many rows as it may.
func (a *app) outOfRows(count uint64, what string) error {
	a.stderr.Notef("stopped after %s; --rows N or --rows all shows more", console.Plural(count, what))
	return exitSilently(exitLimit)
}
