package main

import (
	"cmp"
	"os"
	"time"

	"lkvm/cmd/internal/compare"
	"lkvm/cmd/internal/console"
	"lkvm/cmd/internal/run"
	"lkvm/internal/meter"
)

func init() {
	register("compare", "Run a program on every machine of a strategy, or by every strategy.", &compareCmd{})
}

type compareCmd struct {
	programFlags
	Strategy  run.Strategy `group:"machine" choices:"strategies_or_all" placeholder:"NAME" help:"name, need, value or applicative: compare the machines that run it (name by default). Or all: compare the strategies."`
	To        run.Target   `group:"machine" choices:"targets" placeholder:"FORM" help:"{choices}: where to stop. By default whnf, or nf for applicative, or each for all."`
	MaxSteps  *stepCount   `group:"limits" placeholder:"N" help:"Stop each machine just before beta step N+1, and compare the terms reached."`
	MaxMemory byteSize     `group:"limits" placeholder:"SIZE" help:"Bound the memory of each machine (default 256MiB)."`
	Timeout   timeLimit    `group:"limits" placeholder:"DURATION" help:"Bound the time of each machine (default 2s)."`
	JSON      bool         `name:"json" group:"output" help:"In place of the table, write one line of JSON for each row."`
}

func (*compareCmd) Help() string {
	return `The machines must agree, and by name they must keep to the paper's bounds. One that reaches a limit gets a row that says so, and the others still run. The exit code is 1 if machines disagree or a bound fails, and 3 if no run finishes.

	lkvm compare -e '(\x. x x) (\y. y)'
	lkvm compare -e '(\x. x x) (\y. y)' --strategy value
	lkvm compare -e '(\x. y) ((\x. x x) (\x. x x))' --strategy all
	lkvm gen explode 40 | lkvm compare -
	lkvm compare -e '(\x. x x) (\x. x x)' --max-steps 1000`
}

func (c *compareCmd) Run(a *app) error {
	p, err := c.load(a)
	if err != nil {
		return err
	}
	report, err := compare.Run(a.ctx, p, compare.Options{
		Strategy: c.Strategy, Target: c.To,
		Limits:  meter.Limits{MaxSteps: (*uint64)(c.MaxSteps), MaxMemory: int64(c.MaxMemory)},
		Timeout: time.Duration(c.Timeout), Width: console.Width(os.Stdout), JSON: c.JSON, Progress: compareProgress(a.stderr),
	})
	a.stderr.ClearStatus()
	if err != nil {
		return err
	}
	write := report.WriteText
	if c.JSON {
		write = report.WriteJSON
	}
	if err := cmp.Or(write(a.stdout), a.ctx.Err()); err != nil {
		return err
	}
	if faults := report.Faults(); len(faults) > 0 {
		return exitf(exitNo, "%s", faults[0])
	}
	if !report.Finished() && c.Strategy == compare.All {
		return exitf(exitLimit, "no strategy came to an end")
	} else if !report.Finished() {
		return exitf(exitLimit, "every machine reached a limit")
	}
	return nil
}

// compareProgress names the machine at work, once the comparison has lasted a moment.
func compareProgress(screen *console.Console) func(run.Machine, uint64) {
	start := time.Now()
	return func(machine run.Machine, beta uint64) {
		if screen.Terminal() && time.Since(start) > run.Patience {
			screen.Statusf("%s: %s; Ctrl-C stops", machine, console.Plural(beta, "beta step"))
		}
	}
}
