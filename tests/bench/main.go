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
	"strings"
	"time"
)

type options struct {
	peers
	lkvm     string
	others   []string // of -with
	tags     []string
	engines  []string // the first is the subject's; an empty one is no flag
	runs     int
	timeout  time.Duration
	markdown bool
	only     []string
}

const usage = `usage: go run ./tests/bench [flags] [SUITE or SUITE/WORKLOAD ...]

Times lkvm, and each rival that is given. With no names, runs every suite.
A time is a median, with half of the range. A ratio is lkvm's median over the
rival's, with the range of the ratios of the rounds.
Exits 1 if a run fails or gives a wrong answer; a missed target is only reported.

`

func parseOptions(args []string) (options, error) {
	o := options{engines: []string{""}}
	flags := flag.NewFlagSet("bench", flag.ExitOnError)
	list := func(target *[]string) func(string) error {
		return func(text string) error { *target = strings.Split(text, ","); return nil }
	}
	flags.StringVar(&o.lkvm, "lkvm", "", "the lkvm `binary` (default: build this checkout)")
	flags.Func("with", "an earlier lkvm `binary` as a rival, on the engine that each suite names if it has it; repeatable", func(path string) error {
		o.others = append(o.others, path)
		return nil
	})
	flags.Func("tags", "as rivals, build this checkout with each of these `tags`, as in env_array,env_skew", list(&o.tags))
	flags.Func("engines", "give lkvm the first of these `engines` in place of no flag, and run the others as rivals", list(&o.engines))
	flags.IntVar(&o.runs, "runs", 5, "the `number` of runs that each median is of; the long suites make fewer, and start-up more")
	flags.DurationVar(&o.timeout, "timeout", 5*time.Minute, "the limit on one run")
	flags.BoolVar(&o.markdown, "markdown", false, "write the tables as Markdown")
	flags.StringVar(&o.kam, "kam", "", "the `binary` of testdata/kam.c, built with -O2")
	flags.StringVar(&o.uni, "uni", "", "the `binary` of uni.c of github.com/tromp/AIT, built with -O3")
	flags.StringVar(&o.blc, "blc", "", "the `binary` of the Haskell blc of github.com/tromp/AIT")
	flags.StringVar(&o.ghc, "ghc", "", "a `folder` with each workload of the suites others-ghc and ghc, translated to Haskell and built with -O2")
	flags.StringVar(&o.nbench, "normalization-bench", "", "a `binary` of HOASCBN.hs of github.com/AndrasKovacs/normalization-bench,\nwith a main that takes size or equal, then numeral or tree, and prints what lkvm does")
	flags.StringVar(&o.blam, "blam", "", "the `binary` of github.com/a9lim/blam")
	flags.StringVar(&o.ait, "ait", "", "a `checkout` of github.com/tromp/AIT, for its programs")
	flags.StringVar(&o.lambdalisp, "lambdalisp", "", "a `checkout` of github.com/woodrush/lambdalisp, for lisp")
	flags.StringVar(&o.lambda8cc, "lambda-8cc", "", "a `checkout` of github.com/woodrush/lambda-8cc, with bin/*.zip unpacked in bin")
	flags.Usage = func() {
		fmt.Fprint(flags.Output(), usage)
		for _, s := range suites(peers{}, builds{}) {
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
	_, err := choose(suites(peers{}, builds{}), o.only) // a wrong name is refused before anything is built
	return o, err
}

var errFailed = errors.New("some runs failed")

func run(ctx context.Context, args []string, stdout, stderr io.Writer) error {
	o, err := parseOptions(args)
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
	chosen, err := choose(suites(b.peers, b.builds), o.only)
	if err != nil {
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
