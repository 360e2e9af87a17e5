package complexity

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"time"

	"lkvm/asm"
	"lkvm/cmd/internal/run"
	"lkvm/heap"
	"lkvm/internal/meter"
	"lkvm/term"
)

// Limits bound each single run.
type Limits struct {
	Memory  int64
	Timeout time.Duration
}

// A Build is an lkvm binary, with its representation of environments.
type Build struct {
	Name string `json:"name"` // its Env, numbered if an earlier build has the same
	Env  string `json:"env"`
	Path string `json:"path,omitempty"` // empty for the running one

	measure func(context.Context, *asm.Program, run.Way, Limits) (sample, error)
}

// A sample is the record of a run.
type sample struct {
	run.Record
	otherWork uint64 // of the transitions that Work lacks; no machine with a build's environments has any
}

func newSample(r run.Result) sample {
	s := sample{Record: r.Record("")}
	for _, tally := range r.OtherTallies() {
		s.otherWork += tally.Work
	}
	return s
}

// Builds returns the running build, and then those at the given paths.
func Builds(ctx context.Context, paths []string) ([]Build, error) {
	var b term.Builder
	probe, err := asm.FromTerm(b.Term(b.Free("x")))
	if err != nil {
		return nil, err
	}
	builds, seen := []Build{{Name: heap.Env, Env: heap.Env, measure: measure}}, map[string]int{heap.Env: 1}
	for _, path := range paths {
		other := Build{Path: path, measure: binary(path).measure}
		r, err := other.measure(ctx, probe, usualWay(run.KAM), Limits{meter.DefaultMemory, 5 * time.Second})
		if err != nil {
			return nil, err
		}
		other.Name, other.Env = r.Env, r.Env
		if seen[r.Env]++; seen[r.Env] > 1 {
			other.Name = fmt.Sprintf("%s #%d", r.Env, seen[r.Env])
		}
		builds = append(builds, other)
	}
	return builds, nil
}

// configure returns the settings of a run that is measured.
func configure(w run.Way, limits meter.Limits) run.Config {
	return run.Config{Machine: w.Machine, Strategy: w.Strategy, Target: w.Target, Engine: run.Interp, Print: run.None, Limits: limits}
}

// measure runs p. A short run is repeated, and the record has the least time, since
// other load can only add to it. The repeats reuse their memory: the system takes
// longer to supply a page than a machine to fill it, which would hide the machine's own cost.
func measure(ctx context.Context, p *asm.Program, w run.Way, limits Limits) (sample, error) {
	const enough, patience, leastRuns = 60 * time.Millisecond, 3 * time.Second, 7
	config, err := configure(w, meter.Limits{MaxMemory: limits.Memory}).Resolve()
	if err != nil {
		return sample{}, err
	}
	runner := run.NewRunner(config)
	defer runner.Close()
	var best run.Result
	for runs, start := 1, time.Now(); ; runs++ {
		timed, cancel := context.WithTimeout(ctx, limits.Timeout)
		r, err := runner.Exec(timed, p)
		cancel()
		if err != nil || ctx.Err() != nil {
			return sample{}, errors.Join(err, ctx.Err())
		}
		r.Elapsed = max(r.Elapsed-r.Collecting, 1) // the paper has no collector
		if runs == 1 || r.Status == meter.Done && r.Elapsed < best.Elapsed {
			best = r
		}
		if spent := time.Since(start); r.Status != meter.Done || spent > patience || spent > enough && runs >= leastRuns {
			return newSample(best), nil
		}
		runtime.GC() // so that the Go heap's pages are reused too
	}
}

// A request asks another build for one measurement, which it answers with the record of `exec --json`.
// An unusual strategy or target goes as a flag, so that a build that knows none refuses it.
type request struct {
	Bytecode []byte
	Machine  run.Machine
	Limits   Limits
}

// Answer reads a request and writes its answer. It is `lkvm complexity --answer`.
func Answer(ctx context.Context, in io.Reader, out io.Writer, strategy run.Strategy, target run.Target) error {
	var q request
	if err := json.NewDecoder(in).Decode(&q); err != nil {
		return fmt.Errorf("--answer is for the use of --with, and cannot read its request: %w", err)
	}
	p, err := asm.Decode(q.Bytecode)
	if err != nil {
		return err
	}
	r, err := measure(ctx, p, run.Way{Machine: q.Machine, Strategy: strategy, Target: target}, q.Limits)
	if err != nil {
		return err
	}
	return r.Write(out)
}

// A binary is the path of another build.
type binary string

func (b binary) measure(ctx context.Context, p *asm.Program, w run.Way, limits Limits) (sample, error) {
	var r sample
	m, args := w.Machine, []string{"complexity", "--answer"}
	if w != usualWay(m) {
		args = append(args, "--strategy", string(w.Strategy), "--to", string(w.Target))
	}
	question, err := json.Marshal(request{asm.Encode(p), m, limits})
	if err != nil {
		return r, err
	}
	const slack = 5 * time.Second // for starting, and for the runs before the one that times out
	timed, cancel := context.WithDeadline(ctx, time.Now().Add(limits.Timeout).Add(slack))
	defer cancel()
	var stdout, stderr head
	cmd := exec.CommandContext(timed, b.command(), args...)
	cmd.Stdin, cmd.Stdout, cmd.Stderr, cmd.WaitDelay = bytes.NewReader(question), &stdout, &stderr, time.Second
	switch err := cmd.Run(); {
	case ctx.Err() != nil:
		return r, ctx.Err()
	case timed.Err() != nil:
		return r, fmt.Errorf("--with %s: it does not answer", b)
	case err != nil:
		cause, _, _ := strings.Cut(string(stderr), "\n")
		return r, fmt.Errorf("--with %s: cannot run it as a build of lkvm: %s", b, strings.TrimSuffix(err.Error()+": "+cause, ": "))
	case json.Unmarshal(stdout, &r) != nil || r.Env == "" || r.Size == nil || r.Machine != m || !m.Tuned() && r.Work == nil:
		return r, fmt.Errorf("--with %s: it does not answer as a build of lkvm does", b)
	}
	return r, nil
}

// command prefers a file in the current folder to a search of PATH.
func (b binary) command() string {
	if _, err := os.Stat(string(b)); err == nil && filepath.Base(string(b)) == string(b) {
		return "." + string(filepath.Separator) + string(b)
	}
	return string(b)
}

// A head keeps the start of what is written to it, and refuses the rest.
type head []byte

func (h *head) Write(p []byte) (int, error) {
	if len(*h) > 1<<16 {
		return 0, errors.New("it writes too much")
	}
	*h = append(*h, p...)
	return len(p), nil
}
