package main

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"strings"

	"lkvm/asm"
	"lkvm/cmd/internal/console"
	"lkvm/cmd/internal/run"
	"lkvm/cmd/lkvm/internal/atomicfile"
	"lkvm/compiler"
	"lkvm/compiler/shrink"
	"lkvm/term"
)

func init() {
	register("compile", "Translate a program to bytecode, or to another format.", &compileCmd{})
}

type compileCmd struct {
	programFlags
	Output    string        `short:"o" placeholder:"OUT" help:"The file to write, or - for standard output. By default, the program's name with the format's extension."`
	Format    programFormat `enum:",lkb,lka,lam,blc,blc8" default:"" placeholder:"NAME" help:"lkb, lka, lam, blc or blc8: the format to write, whatever the extension of OUT."`
	Shrink    bool          `help:"Write a beta-eta-equal term that takes fewer bits of binary lambda calculus, if one is found. That changes step counts."`
	MaxMemory byteSize      `group:"limits" placeholder:"SIZE" help:"Bound the load, and then the shrinking (default 4GiB, or what the system allows)."`
	Timeout   timeLimit     `group:"limits" placeholder:"DURATION" help:"Bound the load and the shrinking together, as in 500ms, 10s or 2m."`
}

func (*compileCmd) Help() string {
	return `Unless --format is given, the extension of OUT names the format: .lka is assembly, .blc and .bitblc are binary lambda calculus as characters, .blc8 and .Blc the same packed, .lam is source with its definitions unfolded, and any other is bytecode. OUT is written whole or not at all.

	lkvm compile prog.lam && lkvm exec prog.lkb
	lkvm compile prog.lam --shrink -o prog.blc8
	lkvm compile -e '\x. x' --format blc -o -`
}

// A programFormat is named as its usual extension is.
type programFormat string

const (
	formatBytecode programFormat = "lkb"
	formatAssembly programFormat = "lka"
	formatSource   programFormat = "lam"
	formatBLC      programFormat = "blc"
	formatPacked   programFormat = "blc8"
)

// formatOf returns the format that the extension of a path names.
func formatOf(path string) programFormat {
	switch syntax := compiler.SyntaxOf(path); {
	case syntax == compiler.BLC:
		return formatBLC
	case syntax == compiler.BLC8:
		return formatPacked
	case extension(path) == ".lka":
		return formatAssembly
	case extension(path) == ".lam":
		return formatSource
	}
	return formatBytecode
}

func (c *compileCmd) Run(a *app) error {
	if err := c.checkOne(); err != nil {
		return err
	}
	format := cmp.Or(c.Format, formatOf(c.Output))
	out, err := c.outputPath(format)
	if err != nil {
		return err
	}
	limits := limitFlags{MaxMemory: c.MaxMemory, Timeout: c.Timeout}
	ctx, cancel := limits.context(a.ctx)
	defer cancel()
	l := c.loader(ctx, a, limits)
	l.options.Positions = !c.Shrink
	p, err := l.load()
	if err == nil && c.Shrink {
		p, err = l.shrink(p, format)
	}
	if err != nil {
		return err
	}
	write := func(w io.Writer) error { return writeProgram(a.ctx, console.Until(a.ctx, w), p, format) }
	if out != "-" {
		err = atomicfile.Write(out, write)
	} else if err = write(a.stdout); err == nil && format == formatBLC && console.IsTerminal(os.Stdout) {
		_, err = io.WriteString(a.stdout, "\n") // anywhere else it could be taken for the program's input
	}
	if err == nil && format == formatSource && len(p.Input) > 0 {
		a.stderr.Notef("the input that follows the term is not in the output: source has no place for it")
	}
	return err
}

// outputPath returns the file to write, or "-". It fails before any work if that cannot be written.
func (c *compileCmd) outputPath(format programFormat) (string, error) {
	out := c.Output
	switch {
	case out != "":
	case c.Expr == nil && c.File != "-":
		out = strings.TrimSuffix(c.File, filepath.Ext(c.File)) + "." + string(format)
	case c.Format == "":
		return "", errors.New("the program has no file name to go by; name the output, as in -o prog.lkb")
	default:
		out = "-"
	}
	switch {
	case out != "-":
		return out, c.checkOutput(out)
	case format == formatBytecode && console.IsTerminal(os.Stdout):
		return "", errors.New("bytecode is not for a terminal; name a file after -o, or use lkvm disasm")
	case format == formatPacked && console.IsTerminal(os.Stdout):
		return "", errors.New("packed BLC is not for a terminal; name a file after -o, or use --format blc")
	}
	return out, nil
}

// shrink returns p made shorter, within the limits of its load, and tells by how much.
func (l *loader) shrink(p *asm.Program, format programFormat) (*asm.Program, error) {
	l.stderr.Statusf("shrinking; Ctrl-C stops")
	r, err := console.Await(l.ctx, func() (shrink.Result, error) { return shrink.Program(l.ctx, p, l.options.MaxMemory) })
	l.stderr.ClearStatus()
	if status := run.StatusOf(err); status != "" {
		stop := l.limits.stop(status, 0)
		stop.Shrinking = true
		return nil, stop
	} else if err != nil {
		return nil, err
	}
	before := console.Count(r.Before)
	if r.Before == math.MaxUint64 {
		before = "at least " + before
	}
	fmt.Fprintf(l.stderr, "%s bits before, %s after\n", before, console.Count(r.After))
	if rest := uint64(len(p.Input)); format == formatBLC && rest > 0 && len(bytes.Trim(p.Input, "01")) == 0 &&
		(r.Before+rest)%8 == 0 && (r.After+rest)%8 != 0 {
		l.stderr.Notef("with the bits that follow the term, the output no longer makes whole bytes, so --io bytes will not read it as packed")
	}
	return r.Program, nil
}

// maxUnfolded is the most nodes that are written in a format with no sharing:
// what can be read back as a program.
const maxUnfolded = 1 << 26

func writeProgram(ctx context.Context, w io.Writer, p *asm.Program, format programFormat) error {
	switch format {
	case formatAssembly:
		return asm.Disassemble(w, p)
	case formatBytecode:
		_, err := w.Write(asm.Encode(p))
		return err
	default:
		return writeUnfolded(ctx, run.Readable(w), p, format)
	}
}

func writeUnfolded(ctx context.Context, w io.Writer, p *asm.Program, format programFormat) error {
	t := p.Term()
	if size := t.RoughSize(); !size.IsUint64() || size.Uint64() > maxUnfolded {
		return fmt.Errorf(".%s has no definitions, and with them unfolded the program has %s nodes; the limit is %s, so use .lkb or .lka, or --shrink",
			format, console.BigCount(size), console.Count(maxUnfolded))
	}
	if format != formatSource {
		return t.WriteBLC(w, format == formatPacked, p.Input)
	}
	printErr := t.Print(ctx, w, term.Source, 0)
	_, err := io.WriteString(w, "\n")
	return cmp.Or(printErr, err)
}
