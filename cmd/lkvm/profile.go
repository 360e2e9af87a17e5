package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"regexp"
	"slices"

	"lkvm/cmd/internal/run"
	"lkvm/cmd/lkvm/internal/atomicfile"
	"lkvm/cmd/lkvm/internal/profile"
	"lkvm/compiler"
)

func init() {
	register("profile", "Show which definitions a program spends its steps in.", &profileCmd{})
}

type profileCmd struct {
	execFlags
	Output       string      `short:"o" group:"Profile:" placeholder:"FILE" help:"Save the profile, in pprof's format."`
	HTTP         httpAddress `name:"http" group:"Profile:" help:"Open pprof's web interface: on a free port of localhost, or with --http=[HOST]:PORT."`
	Top          *uint16     `group:"Profile:" placeholder:"N" help:"Print the N costliest definitions, or all for 0 (default 15)."`
	List         string      `group:"Profile:" placeholder:"REGEXP" help:"Print the source of the definitions that match, with the cost of each line."`
	Instructions bool        `group:"Profile:" help:"Print the share of each instruction of the machine, and the commonest pairs."`
	Sample       string      `group:"Profile:" placeholder:"TYPE" help:"The cost to show: beta (the default), transitions, env_work or bytes."`
	DiffBase     string      `group:"Profile:" aliases:"diff_base" placeholder:"FILE" help:"Show the difference from a saved profile."`
}

func (*profileCmd) Help() string {
	return `Runs the program as exec does, and counts every cost exactly. In place of a program, the file may be a saved profile, also one from exec --cpuprofile or --memprofile.

	lkvm profile prog.lam
	lkvm profile prog.lam --strategy need --list add
	lkvm profile prog.lam -o before.pprof
	lkvm profile prog.lam --diff-base before.pprof --http
	lkvm exec prog.lam --cpuprofile cpu.pprof && lkvm profile cpu.pprof`
}

func (c *profileCmd) Run(a *app) error {
	view, err := c.prepare()
	if err != nil {
		return err
	}
	if c.Expr == nil && profile.IsSaved(c.File) {
		if c.execFlags != (execFlags{programFlags: c.programFlags}) {
			return fmt.Errorf("%s is a saved profile and nothing is run, so the flags of a run do not apply", c.File)
		}
		if view.Profile, err = readProfile(c.File); err != nil {
			return err
		}
		return c.show(a, view, "")
	}

	builder := profile.NewBuilder(cmp.Or(c.File, exprName))
	view.Profile = builder.Profile()
	if err := view.Check(); err != nil {
		return err
	}
	if c.Engine == run.Native && cmp.Or(c.Machine, run.VM) == run.VM {
		c.Engine = run.Interp
		a.stderr.Notef("profiling on the interpreter: native code takes the same steps, but does not record where")
	}
	ran := false
	outcome := c.execute(a, func(r run.Result) {
		builder.Add(r.Program, r.Result)
		ran = true
	})
	if !ran {
		return outcome
	}
	// A run that was stopped has a profile too.
	a.rearm()
	code, gap := a.report(outcome), "\n"
	if c.Print == run.None {
		gap = ""
	}
	view.Profile = builder.Profile()
	return cmp.Or(c.show(a, view, gap), exitSilently(code))
}

// prepare checks the flags that would otherwise fail after a long run, and returns a view that lacks only its profile.
func (c *profileCmd) prepare() (profile.View, error) {
	view := profile.View{Sample: c.Sample, Sources: map[string]string{"<prelude>": compiler.Prelude()}}
	if c.Expr != nil {
		view.Sources[exprName] = *c.Expr
	}
	if _, err := regexp.Compile(c.List); err != nil {
		return view, fmt.Errorf("--list: %w", err)
	}
	atomicfile.Protect(c.DiffBase)
	if c.Output != "" {
		if slices.Contains(c.files(), filepath.Clean(c.Output)) {
			return view, errors.New("-o, --stopped, --blocks, --cpuprofile and --memprofile need a file each")
		}
		if err := c.checkOutput(c.Output); err != nil {
			return view, err
		}
	}
	if c.DiffBase == "" {
		return view, nil
	}
	if c.Instructions {
		return view, errors.New("--instructions cannot go with --diff-base: it shows one run")
	}
	base, err := readProfile(c.DiffBase)
	view.Base = &base
	return view, err
}

func readProfile(path string) (profile.Profile, error) {
	data, err := run.ReadFile(path)
	if err != nil {
		return profile.Profile{}, err
	}
	return profile.Parse(path, data)
}

// show does all that the flags ask with a profile. The gap sets a report off from the program's output.
func (c *profileCmd) show(a *app, view profile.View, gap string) error {
	if err := view.Check(); err != nil {
		return err
	}
	if c.Output != "" {
		if err := atomicfile.Write(c.Output, view.Write); err != nil {
			return err
		}
	}
	out := a.stdout
	if c.JSON {
		out, gap = a.stderr, ""
	}
	for _, report := range c.reports(a, view) {
		if _, err := io.WriteString(out, gap); err != nil {
			return err
		}
		if err := report(out); err != nil {
			return err
		}
		gap = "\n"
	}
	if c.HTTP == "" {
		return nil
	}
	return c.HTTP.serve(a, view)
}

// reports returns the tables asked for: the top, if nothing else is.
func (c *profileCmd) reports(a *app, view profile.View) (reports []func(io.Writer) error) {
	rows := 15
	if c.Top != nil {
		rows = int(*c.Top)
	}
	quiet := (c.Output != "" || c.HTTP != "") && c.Top == nil
	switch {
	case c.List != "":
		reports = append(reports, func(w io.Writer) error { return view.WriteList(a.ctx, w, a.stderr, c.List) })
	case !quiet && !c.Instructions:
		reports = append(reports, func(w io.Writer) error { return view.WriteTop(w, rows) })
	}
	if c.Instructions {
		reports = append(reports, func(w io.Writer) error { return view.WriteInstructions(w, rows) })
	}
	return reports
}
