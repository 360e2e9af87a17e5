package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"lkvm/asm"
	"lkvm/cmd/internal/console"
	"lkvm/cmd/internal/run"
	"lkvm/cmd/lkvm/internal/atomicfile"
	"lkvm/compiler"
	"lkvm/term"
)

func init() {
	register("compile", "Translate a program to bytecode, or to another format.", &compileCmd{})
}

type compileCmd struct {
	programFlags
	Output string `short:"o" placeholder:"OUT" help:"The file to write, or - for bytecode on standard output. By default, the program's name with the extension .lkb."`
}

func (*compileCmd) Help() string {
	return `The extension of OUT names the format: .lka is assembly, .blc and .bitblc are binary lambda calculus as characters, .blc8 and .Blc the same packed, .lam is source with its definitions unfolded, and any other is bytecode. OUT is written whole or not at all.

	lkvm compile prog.lam && lkvm exec prog.lkb
	lkvm compile prog.lam -o prog.blc8
	lkvm compile -e '\x. x' -o id.lkb`
}

func (c *compileCmd) Run(a *app) error {
	if err := c.checkOne(); err != nil {
		return err
	}
	out, err := c.outputPath()
	if err != nil {
		return err
	}
	if out != "-" {
		if err := c.checkOutput(out); err != nil {
			return err
		}
	}
	p, err := c.load(a)
	if err != nil {
		return err
	}
	write := func(w io.Writer) error { return writeProgram(a.ctx, console.Until(a.ctx, w), p, out) }
	if out == "-" {
		return write(a.stdout)
	}
	if err := atomicfile.Write(out, write); err != nil {
		return err
	}
	if extension(out) == ".lam" && len(p.Input) > 0 {
		a.stderr.Notef("the input that follows the term is not in %s: source has no place for it", out)
	}
	return nil
}

func (c *compileCmd) outputPath() (string, error) {
	switch {
	case c.Output == "-" && console.IsTerminal(os.Stdout):
		return "", errors.New("bytecode is not for a terminal; name a file after -o, or use lkvm disasm")
	case c.Output != "":
		return c.Output, nil
	case c.Expr != nil || c.File == "-":
		return "", errors.New("the program has no file name to go by; name the output, as in -o prog.lkb")
	}
	return strings.TrimSuffix(c.File, filepath.Ext(c.File)) + ".lkb", nil
}

// maxUnfolded is the most nodes that are written in a format with no sharing:
// what can be read back as a program.
const maxUnfolded = 1 << 26

// writeProgram writes p in the format that the extension of a path names.
func writeProgram(ctx context.Context, w io.Writer, p *asm.Program, path string) error {
	switch {
	case extension(path) == ".lka":
		return asm.Disassemble(w, p)
	case extension(path) == ".lam" || compiler.SyntaxOf(path) != compiler.ByExtension:
		return writeUnfolded(ctx, run.Readable(w), p, path)
	}
	_, err := w.Write(asm.Encode(p))
	return err
}

func writeUnfolded(ctx context.Context, w io.Writer, p *asm.Program, path string) error {
	t := p.Term()
	if size := t.RoughSize(); !size.IsUint64() || size.Uint64() > maxUnfolded {
		return fmt.Errorf("%s has no definitions, and with them unfolded the program has %s nodes; the limit is %s, so use .lkb or .lka",
			filepath.Ext(path), console.BigCount(size), console.Count(maxUnfolded))
	}
	if syntax := compiler.SyntaxOf(path); syntax != compiler.ByExtension {
		return t.WriteBLC(w, syntax == compiler.BLC8, p.Input)
	}
	printErr := t.Print(ctx, w, term.Source, 0)
	_, err := io.WriteString(w, "\n")
	return cmp.Or(printErr, err)
}
