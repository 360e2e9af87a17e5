// Bench times whole lkvm processes beside their peers, and checks every answer.
// The contestants of a workload take turns, so that a change in the machine's
// speed falls on all of them. See `go run ./tests/bench -h`.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"os/signal"
	"slices"
	"strings"
	"time"
)

type options struct {
	lkvm     string
	with     []string
	tags     []string
	engines  []string
	runs     int
	timeout  time.Duration
	markdown bool
	only     []string

	// The peers, and the checkouts that hold workloads. Any may be empty.
	kam, uni, blc, ait, lambdalisp string
}

const usage = `usage: go run ./tests/bench [flags] [SUITE or WORKLOAD ...]

Times lkvm, and each peer that is given. With no names, runs every suite.
Exits 1 if a run fails or gives a wrong answer; a missed target is only reported.

`

func parseOptions(args []string) (options, error) {
	o := options{engines: []string{"interp", "native"}}
	flags := flag.NewFlagSet("bench", flag.ExitOnError)
	list := func(target *[]string) func(string) error {
		return func(text string) error { *target = strings.Split(text, ","); return nil }
	}
	flags.StringVar(&o.lkvm, "lkvm", "", "the lkvm `binary` (default: build this checkout)")
	flags.Func("with", "another lkvm `binary` to time beside it; repeatable", func(path string) error {
		o.with = append(o.with, path)
		return nil
	})
	flags.Func("tags", "also build this checkout with each of these `tags`, as in env_array,env_skew", list(&o.tags))
	flags.Func("engines", "the `engines` to time (default interp,native)", list(&o.engines))
	flags.IntVar(&o.runs, "runs", 5, "the `number` of runs that each median is of")
	flags.DurationVar(&o.timeout, "timeout", 2*time.Minute, "the limit on one run")
	flags.BoolVar(&o.markdown, "markdown", false, "write the tables as Markdown")
	flags.StringVar(&o.kam, "kam", "", "the `binary` of testdata/kam.c, built with -O2")
	flags.StringVar(&o.uni, "uni", "", "the `binary` of uni.c of github.com/tromp/AIT, built with -O3")
	flags.StringVar(&o.blc, "blc", "", "the `binary` of the Haskell blc of github.com/tromp/AIT")
	flags.StringVar(&o.ait, "ait", "", "a `checkout` of github.com/tromp/AIT, for primes")
	flags.StringVar(&o.lambdalisp, "lambdalisp", "", "a `checkout` of github.com/woodrush/lambdalisp, for lisp")
	flags.Usage = func() {
		fmt.Fprint(flags.Output(), usage)
		for _, s := range suites(o) {
			fmt.Fprintf(flags.Output(), "  %-8s %s: %s\n", s.name, s.title, strings.Join(s.workloadNames(), ", "))
		}
		fmt.Fprintln(flags.Output())
		flags.PrintDefaults()
	}
	for flags.Parse(args); flags.NArg() > 0; flags.Parse(flags.Args()[1:]) {
		o.only = append(o.only, flags.Arg(0))
	}
	if o.runs < 1 {
		return o, errors.New("-runs must be at least 1")
	}
	for _, engine := range o.engines {
		if engine != "interp" && engine != "native" {
			return o, fmt.Errorf("there is no engine %q: choose interp or native", engine)
		}
	}
	return o, nil
}

// choose returns the suites and workloads that have one of the names, or all
// if there are none. A suite keeps its targets for a mean only while it is whole.
func choose(all []suite, names []string) ([]suite, error) {
	for _, name := range names {
		if !slices.ContainsFunc(all, func(s suite) bool { return s.name == name || slices.Contains(s.workloadNames(), name) }) {
			return nil, fmt.Errorf("there is no suite or workload %q; -h lists them", name)
		}
	}
	var chosen []suite
	for _, s := range all {
		if len(names) > 0 && !slices.Contains(names, s.name) {
			s = s.without(func(w workload) bool { return !slices.Contains(names, w.name) })
		}
		if len(s.workloads) > 0 {
			chosen = append(chosen, s)
		}
	}
	return chosen, nil
}

var errFailed = errors.New("some runs failed")

func run(ctx context.Context, args []string, stdout, stderr io.Writer) error {
	o, err := parseOptions(args)
	if err != nil {
		return err
	}
	chosen, err := choose(suites(o), o.only)
	if err != nil {
		return err
	}
	dir, err := os.MkdirTemp("", "lkvm-bench-")
	if err != nil {
		return err
	}
	defer os.RemoveAll(dir)
	b := &bench{options: o, dir: dir, log: stderr}
	if err := b.findBuilds(ctx); err != nil {
		return err
	}
	var outcome error
	for _, s := range chosen {
		t, err := b.measure(ctx, s)
		if err != nil {
			return err
		}
		t.write(stdout, o.markdown)
		if t.failed() {
			outcome = errFailed
		}
	}
	return outcome
}

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	defer stop()
	if err := run(ctx, os.Args[1:], os.Stdout, os.Stderr); err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(1)
	}
}
