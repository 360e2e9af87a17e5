package main

import (
	"cmp"
	"errors"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"lkvm/cmd/internal/rows"
	"lkvm/cmd/internal/run"
)

func init() { register("exec", "Run a program and print its result.", &execCmd{}) }

type execCmd struct{ execFlags }

func (*execCmd) Help() string {
	return `By default the run is call-by-name and stops at weak head normal form, as in the paper. For a normal form add --to nf, and for speed on large programs --strategy need. A flag that is left out follows those that are given.

	lkvm exec -e '(\x y. x y) y'
	lkvm exec --prelude -e 'mul 6 7' --print number
	lkvm exec prog.lam --strategy value --stats
	lkvm exec prog.lam --to nf --strategy need --print size
	lkvm exec filter.blc --io bytes < input
	lkvm exec terms.lam --lines --jobs 0 --to nf --max-steps 1000`
}

// appendix lists what each machine can do.
func (*execCmd) appendix() string {
	var table [][]string
	for _, m := range run.Machines {
		name, summary := string(m), m.Summary()
		for _, strategy := range m.Strategies() {
			table = append(table, []string{name, string(strategy), strings.Join(run.Strings(m.Targets(strategy)), " "), summary})
			name, summary = "", ""
		}
	}
	var layout rows.Table
	layout.Fit(table...)
	return "The machines, with their strategies and targets:\n\n" + layout.Lines("\t", table)
}

func (c *execCmd) Run(a *app) error { return c.execute(a, nil) }

// execFlags are the flags of exec, which profile shares.
type execFlags struct {
	programFlags
	Lines   bool      `help:"Take each line that is not blank or a comment as a term of its own, and print one result a line."`
	Jobs    *jobCount `placeholder:"N" help:"With --lines, run N terms at a time, or one on each core for 0 (default 1). The output keeps the order of the input."`
	Stopped string    `placeholder:"FILE" help:"With --lines, write the lines that a limit stopped, with the definitions, for another pass."`
	machineFlags
	Eta bool   `group:"machine" help:"Also contract \\x. t x to t in the result. Those steps are not counted."`
	IO  run.IO `name:"io" group:"machine" choices:"ios" placeholder:"bits|bytes" help:"Apply the program to standard input, and stream the list that it returns."`
	limitFlags
	Print      run.Print `group:"output" choices:"prints" placeholder:"FORM" help:"{choices}."`
	Lambda     bool      `group:"output" help:"Print λ in place of a backslash."`
	Stats      bool      `group:"output" help:"Write a table of counters to standard error; with --lines, their sum."`
	JSON       bool      `name:"json" group:"output" help:"In place of the result, write one line of JSON for each term."`
	Blocks     string    `group:"output" placeholder:"FILE" help:"Write each block and trace that the optimiser compiled, for a person to read."`
	CPUProfile string    `name:"cpuprofile" group:"output" placeholder:"FILE" help:"Write a Go CPU profile of the machine itself: of the interpreter, unless --engine is given."`
	PerfMap    bool      `group:"output" help:"Write /tmp/perf-PID.map, from which Linux perf takes the names of native code."`
	MemProfile string    `name:"memprofile" group:"output" placeholder:"FILE" help:"Write a Go memory profile of the machine itself."`
}

// execute does all that exec does. If profiled is not nil, each run is profiled
// and handed to it, also one that a limit, Ctrl-C or an output error stopped.
func (f execFlags) execute(a *app, profiled func(run.Result)) error {
	config, err := f.resolve(profiled != nil)
	if err = cmp.Or(err, f.check()); err != nil {
		return err
	}
	e := &execution{app: a, flags: f, config: config, profiled: profiled}
	if f.Lines {
		return e.lines()
	}
	return e.program()
}

func (f execFlags) resolve(profile bool) (run.Config, error) {
	c := f.config()
	c.Eta, c.Print, c.Lambda, c.IO, c.Limits = f.Eta, f.Print, f.Lambda, f.IO, f.limits()
	c.PrintOnly, c.Profile = true, profile
	if f.CPUProfile != "" && !f.PerfMap {
		c.Engine = cmp.Or(c.Engine, run.Interp)
	}
	c.Sample = f.CPUProfile != "" && c.Engine != run.Interp
	// The files are opened once the program is loaded.
	if f.Blocks != "" {
		c.Blocks = io.Discard
	}
	if f.PerfMap {
		c.PerfMap = io.Discard
	}
	return c.Resolve()
}

func (f execFlags) check() error {
	switch {
	case f.Lines && f.IO != "":
		return errors.New("--lines cannot go with --io: only one program can have the input")
	case f.Jobs != nil && !f.Lines:
		return errors.New("--jobs needs --lines: one term runs on one core")
	case f.Stopped != "" && !f.Lines:
		return errors.New("--stopped needs --lines: it lists the lines that a limit stopped")
	case f.Jobs != nil && *f.Jobs != 1 && f.Blocks != "":
		return errors.New("--blocks needs --jobs 1: the listings of several terms would run into each other")
	}
	files := f.files()
	for i, path := range files {
		if slices.Contains(files[:i], path) {
			return errors.New("--stopped, --blocks, --cpuprofile and --memprofile need a file each")
		}
		if err := f.checkOutput(path); err != nil {
			return err
		}
	}
	return nil
}

// files lists the files that a run is to write.
func (f execFlags) files() (paths []string) {
	for _, path := range []string{f.Stopped, f.Blocks, f.CPUProfile, f.MemProfile} {
		if path != "" {
			paths = append(paths, filepath.Clean(path))
		}
	}
	return paths
}
