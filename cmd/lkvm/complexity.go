package main

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"time"

	"lkvm/cmd/internal/run"
	"lkvm/cmd/lkvm/internal/atomicfile"
	"lkvm/cmd/lkvm/internal/complexity"
	"lkvm/internal/meter"
)

func init() {
	register("complexity", "Measure how cost grows, against the paper's claims.", &complexityCmd{})
}

type complexityCmd struct {
	What []string `arg:"" optional:"" name:"experiment-or-file" help:"Some of wide, deep, chain, explode, micro, space and explode-nf (all by default), or the files of a family of your own. With space, the space of those files is measured."`
	sourceFlags
	With      []string        `group:"machine" sep:"none" placeholder:"BINARY" help:"Add another build of lkvm to the tables. Repeatable."`
	Machine   []run.Machine   `group:"machine" choices:"machines" placeholder:"NAME" help:"Measure these machines, and not those that the experiment is about."`
	Strategy  run.Strategy    `group:"machine" choices:"strategies" placeholder:"NAME" help:"{choices}: run your files by this strategy, as exec does."`
	To        run.Target      `group:"machine" choices:"targets" placeholder:"FORM" help:"{choices}: run your files to this form, as exec does."`
	Against   complexity.Axis `enum:",size,steps,name" default:"" placeholder:"AXIS" help:"Fit your files' cost against their size (the default), their beta steps, or the number in each name."`
	MaxMemory byteSize        `group:"limits" placeholder:"SIZE" help:"Bound the memory of each run (default 4GiB)."`
	Timeout   timeLimit       `group:"limits" default:"10s" placeholder:"DURATION" help:"Bound the time of each run (default 10s)."`
	JSON      bool            `name:"json" group:"output" help:"In place of the tables, write one line of JSON."`
	CSV       string          `name:"csv" group:"output" placeholder:"FILE" help:"Also write every measurement as CSV."`
	HTML      string          `name:"html" group:"output" placeholder:"FILE" help:"Also write a self-contained report with plots."`
	SVG       string          `name:"svg" group:"output" placeholder:"FILE" help:"Also write the plots of the first experiment."`
	Answer    bool            `hidden:"" help:"Make one measurement for the --with of another build."`
}

func (*complexityCmd) Help() string {
	return `Runs families of terms at growing sizes, and fits the growth of counted work and of time, or of live data. Exits 1 if a count breaks a claim.

	lkvm complexity --html report.html
	lkvm complexity space --svg space.svg
	go build -tags env_array -o lkvm-array ./cmd/lkvm && lkvm complexity wide --with lkvm-array
	lkvm complexity fib10.lam fib15.lam fib20.lam --against name --strategy need --to nf
	lkvm complexity space loop.lam`
}

func (c *complexityCmd) Run(a *app) error {
	if c.Answer {
		return complexity.Answer(a.ctx, a.stdin, a.stdout, c.Strategy, c.To)
	}
	if err := c.checkOutputs(); err != nil {
		return err
	}
	experiments, err := c.experiments(a)
	if err != nil {
		return err
	}
	report, err := c.measure(a, experiments)
	if err != nil {
		return err
	}
	if c.JSON {
		err = report.WriteJSON(a.stdout)
	} else {
		_, err = fmt.Fprintln(a.stdout, report.Summary())
	}
	for _, file := range c.outputs(report) {
		err = errors.Join(err, atomicfile.Write(file.path, file.write))
	}
	switch {
	case err != nil:
		return err
	case len(report.With(complexity.Broken, complexity.Disagrees)) > 0:
		return exitSilently(exitNo)
	case len(report.With(complexity.Undecided)) > 0:
		return exitf(exitLimit, "a run reached --timeout or --max-memory; raise the limit, or measure smaller terms")
	}
	if len(c.With) == 0 && len(c.What) == 0 && !c.JSON {
		a.stderr.Notef("this build has %s environments; to compare the others, build lkvm with -tags env_array or env_skew and pass it to --with",
			report.Builds[0].Env)
	}
	return nil
}

func (c *complexityCmd) limits() complexity.Limits {
	return complexity.Limits{Memory: run.Memory(meter.Limits{MaxMemory: int64(c.MaxMemory)}), Timeout: time.Duration(c.Timeout)}
}

// experiments returns the built-in experiments that were named, and then one for all the files.
func (c *complexityCmd) experiments(a *app) ([]complexity.Experiment, error) {
	var chosen []complexity.Experiment
	var files []complexity.File
	for _, name := range c.What {
		if e, ok := complexity.Named(name); ok {
			chosen = append(chosen, e)
			continue
		}
		p, err := programFlags{File: name, sourceFlags: c.sourceFlags}.load(a)
		if errors.Is(err, os.ErrNotExist) && filepath.Ext(name) == "" {
			return nil, fmt.Errorf("there is no experiment or file %q; the experiments are %s", name, complexity.Names())
		} else if err != nil {
			return nil, err
		}
		files = append(files, complexity.File{Name: name, Program: p})
	}
	if len(files) > 0 {
		return c.withFamily(a, chosen, files)
	}
	switch {
	case c.Against != "":
		return nil, errors.New("--against is for a family of your own: name its files")
	case c.Strategy != "" || c.To != "":
		return nil, errors.New("--strategy and --to are for a family of your own: name its files, or try the experiment explode-nf")
	case len(chosen) > 0:
		return c.onMachines(chosen)
	}
	for _, e := range complexity.Experiments() {
		if fitting, err := c.onMachines([]complexity.Experiment{e}); err == nil { // it was not asked for by name
			chosen = append(chosen, fitting...)
		}
	}
	return chosen, nil
}

// withFamily adds the experiment on the files. If space is among those chosen, it is their space that is measured.
func (c *complexityCmd) withFamily(a *app, chosen []complexity.Experiment, files []complexity.File) ([]complexity.Experiment, error) {
	family := complexity.Family{Files: files, Axis: c.Against, Machines: c.Machine, Strategy: c.Strategy, Target: c.To, Limits: c.limits()}
	design := family.Work
	if slices.ContainsFunc(chosen, complexity.Experiment.IsSpace) {
		chosen, design = slices.DeleteFunc(chosen, complexity.Experiment.IsSpace), family.Space
	}
	e, err := design(a.ctx)
	if err != nil {
		return nil, err
	}
	chosen, err = c.onMachines(chosen)
	return append(chosen, e), err
}

// onMachines moves built-in experiments to the machines of --machine, if it is given.
func (c *complexityCmd) onMachines(experiments []complexity.Experiment) (_ []complexity.Experiment, err error) {
	for i := 0; i < len(experiments) && len(c.Machine) > 0 && err == nil; i++ {
		experiments[i], err = experiments[i].On(c.Machine)
	}
	return experiments, err
}

// measure runs the experiments, and prints each as it ends.
func (c *complexityCmd) measure(a *app, experiments []complexity.Experiment) (r complexity.Report, err error) {
	defer a.stderr.ClearStatus()
	if r.Builds, err = complexity.Builds(a.ctx, c.With); err != nil {
		return r, err
	}
	for i, e := range experiments {
		stage := fmt.Sprintf("measuring %d of %d", i+1, len(experiments))
		if !a.stderr.Terminal() {
			fmt.Fprintf(a.stderr, "%s: %s\n", stage, e.Name)
		}
		outcome, err := e.Run(a.ctx, r.Builds, c.limits(), func(what string) { a.stderr.Statusf("%s: %s", stage, what) })
		a.stderr.ClearStatus()
		if err == nil && !c.JSON {
			err = outcome.WriteText(a.stdout)
		}
		if err != nil {
			return r, err
		}
		r.Experiments = append(r.Experiments, outcome)
	}
	return r, nil
}

type reportFile struct {
	path  string
	write func(io.Writer) error
}

func (c *complexityCmd) outputs(r complexity.Report) []reportFile {
	plots := func(w io.Writer) error { return r.Experiments[0].WriteSVG(w) }
	all := []reportFile{{c.CSV, r.WriteCSV}, {c.HTML, r.WriteHTML}, {c.SVG, plots}}
	return slices.DeleteFunc(all, func(f reportFile) bool { return f.path == "" })
}

// checkOutputs fails before the measurements for what would fail after them.
func (c *complexityCmd) checkOutputs() error {
	seen := map[string]bool{}
	for _, file := range c.outputs(complexity.Report{}) {
		if seen[filepath.Clean(file.path)] {
			return errors.New("--csv, --html and --svg need a file each")
		}
		seen[filepath.Clean(file.path)] = true
		for _, input := range slices.Concat([]string{""}, c.What, c.With) {
			if err := (programFlags{File: input}).checkOutput(file.path); err != nil {
				return err
			}
		}
	}
	return nil
}
