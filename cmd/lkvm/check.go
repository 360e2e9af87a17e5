package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"
	"time"

	"lkvm/cmd/internal/check"
	"lkvm/cmd/internal/console"
	"lkvm/cmd/internal/run"
	"lkvm/compiler"
)

func init() {
	register("check", "Check the claims of some files: derivations, or tests of a program.", &checkCmd{})
}

type checkCmd struct {
	Files []string `arg:"" optional:"" name:"file" help:"A source file with claims, or - for standard input."`
	Expr  *string  `short:"e" placeholder:"TEXT" help:"The claims as source text, in place of a file."`
	sourceFlags
	limitFlags
	JSON bool `name:"json" group:"output" help:"Write a line of JSON for each claim, with the verdict of each step."`
}

func (*checkCmd) Help() string {
	return `A claim is "eval NAME :", a term, and steps that each lead to another term. The last must be a normal form, unless the claim starts with "conf".

	=a>  renaming              =n>  =p>   one leftmost-outermost or -innermost step
	=d>  unfolding             =n*> =p*>  any number of those
	=b>  one beta step         =*>        any number of beta steps
	=e>  one eta step          =~>        the normal form

The limits are for each claim, and --timeout is 10s unless it is given. The exit code is 2 if a file cannot be read or has no claims, else 1 if a claim fails, else 3 if a limit left one undecided, and else 0.

	lkvm check --prelude -e 'eval product : mul 6 7 =~> 42'
	lkvm check answers/*.lc --imports none --json`
}

// A checking is a run of the command.
type checking struct {
	*app
	flags  checkCmd
	screen *console.Console
	counts map[check.Verdict]uint64 // of the claims
	unread uint64                   // files
	worst  check.Verdict
}

var exitCodes = map[check.Verdict]int{check.Holds: exitOK, check.Fails: exitNo, check.Error: exitUsage, check.Undecided: exitLimit}

func (c *checkCmd) Run(a *app) error {
	var files []programFlags
	for _, file := range c.Files {
		files = append(files, programFlags{File: file, sourceFlags: c.sourceFlags})
	}
	if c.Expr != nil {
		files = append(files, programFlags{Expr: c.Expr, sourceFlags: c.sourceFlags})
	}
	if len(files) == 0 {
		return errors.New("name a file with claims, or - for standard input, or give them with -e")
	}
	k := &checking{app: a, flags: *c, screen: console.New(os.Stdout), counts: map[check.Verdict]uint64{}, worst: check.Holds}
	k.flags.Timeout = cmp.Or(c.Timeout, timeLimit(check.DefaultTimeout))
	limitGoHeap(c.limits())
	for _, file := range files {
		if err := k.file(file); err != nil {
			return err
		}
	}
	if !c.JSON {
		if err := k.write(k.summary); err != nil {
			return err
		}
	}
	return exitSilently(exitCodes[k.worst])
}

// file checks the claims of a file. Its error ends the command.
func (k *checking) file(file programFlags) error {
	claims, err := k.read(file)
	if k.ctx.Err() != nil {
		return k.ctx.Err()
	} else if err != nil {
		unread := check.NotRead(file.name(), err)
		k.unread++
		k.note(unread.Verdict)
		if _, isLimit := errors.AsType[*run.Stop](err); isLimit {
			err = fmt.Errorf("%s: %w", unread.File, err)
		}
		if k.report(err); k.flags.JSON {
			return k.write(unread.WriteJSON)
		}
	}
	for _, claim := range claims {
		found := check.Check(k.ctx, claim, check.Options{
			Limits: k.flags.limits(), Timeout: time.Duration(k.flags.Timeout), Progress: run.ShowProgress(k.stderr, ""),
		})
		if k.stderr.ClearStatus(); k.ctx.Err() != nil {
			return k.ctx.Err()
		}
		k.counts[found.Verdict]++
		k.note(found.Verdict)
		write := func(w io.Writer) error { _, err := io.WriteString(w, found.Text(k.screen)); return err }
		if k.flags.JSON {
			write = found.WriteJSON
		}
		if err := k.write(write); err != nil {
			return err
		}
	}
	return nil
}

// read reads a file within limits of its own, which are those of a claim.
func (k *checking) read(file programFlags) ([]compiler.Claim, error) {
	ctx, cancel := k.flags.context(k.ctx)
	defer cancel()
	l := file.loader(ctx, k.app, k.flags.limitFlags)
	name, text, err := l.read()
	if err != nil {
		return nil, err
	}
	claims, err := console.Await(ctx, func() ([]compiler.Claim, error) { return check.Read(name, text, l.options) })
	return claims, l.explain(err)
}

func (k *checking) note(v check.Verdict) {
	if v.IsWorse(k.worst) {
		k.worst = v
	}
}

// write goes on after a closed pipe, since the exit code must still tell of every claim.
func (k *checking) write(to func(io.Writer) error) error { return unlessClosedPipe(to(k.stdout)) }

func (k *checking) summary(w io.Writer) error {
	var total uint64
	for _, count := range k.counts {
		total += count
	}
	if total == 0 {
		return nil
	}
	parts := []string{fmt.Sprintf("%d of %s held", k.counts[check.Holds], console.Plural(total, "claim"))}
	for _, part := range []struct {
		count uint64
		what  string
	}{
		{k.counts[check.Fails], "failed"}, {k.counts[check.Undecided], "undecided"}, {k.counts[check.Error], "not checked"},
	} {
		if part.count > 0 {
			parts = append(parts, fmt.Sprint(part.count, " ", part.what))
		}
	}
	if k.unread > 0 {
		parts = append(parts, console.Plural(k.unread, "file")+" not read")
	}
	_, err := fmt.Fprintln(w, strings.Join(parts, ", "))
	return err
}
