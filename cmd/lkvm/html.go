package main

import (
	"context"
	"os"

	"lkvm/cmd/internal/rows"
	"lkvm/cmd/internal/viewer"
)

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
