package tests

import (
	"fmt"
	"runtime"
	"slices"
	"testing"

	"lkvm/heap"
)

// A config is a way to run a program, spelt as on the command line.
type config struct{ machine, strategy, target, engine string }

// abilities is what the manual says that each machine can do. It is written out,
// and not taken from the command, so that a lost ability fails a test.
var abilities = []struct{ machines, strategies, targets []string }{
	{[]string{"vm", "kam"}, []string{"name", "need"}, []string{"whnf", "hnf", "nf"}},
	{[]string{"mam", "efficient-mam", "micro", "searching"}, []string{"name"}, []string{"whnf"}},
	{[]string{"substitution"}, []string{"name"}, []string{"whnf", "hnf", "nf"}},
	{[]string{"substitution"}, []string{"value"}, []string{"whnf", "nf"}},
	{[]string{"substitution"}, []string{"applicative"}, []string{"nf"}},
	{[]string{"cek", "secd"}, []string{"value"}, []string{"whnf"}},
	{[]string{"mad"}, []string{"need"}, []string{"whnf"}},
}

// hasNative reports whether this build must be able to run native code.
func hasNative() bool {
	return runtime.GOARCH == "amd64" && (runtime.GOOS == "linux" || runtime.GOOS == "windows") && heap.Env == "list"
}

// configs returns the ways by name and by need, which end wherever any strategy does.
func configs(targets ...string) []config {
	return where(everyConfig(targets...), func(c config) bool { return c.strategy == "name" || c.strategy == "need" })
}

// everyConfig returns every way to run to the targets: each machine, strategy and engine.
func everyConfig(targets ...string) (all []config) {
	for _, can := range abilities {
		for _, machine := range can.machines {
			for _, strategy := range can.strategies {
				for _, target := range can.targets {
					all = append(all, config{machine, strategy, target, "interp"})
					if machine == "vm" && hasNative() {
						all = append(all, config{machine, strategy, target, "native"})
					}
				}
			}
		}
	}
	return where(all, func(c config) bool { return slices.Contains(targets, c.target) })
}

func where(all []config, keep func(config) bool) []config {
	return slices.DeleteFunc(all, func(c config) bool { return !keep(c) })
}

// bytecode reports whether the machine runs bytecode, and not named trees.
func (c config) bytecode() bool { return c.machine == "vm" || c.machine == "kam" }

func (c config) String() string {
	return fmt.Sprintf("%s,%s,%s,%s", c.machine, c.strategy, c.target, c.engine)
}

// with returns args, and then the flags that spell c.
func (c config) with(args ...string) []string {
	return slices.Concat(args, []string{"--machine", c.machine, "--strategy", c.strategy, "--to", c.target, "--engine", c.engine})
}

// forEach runs a parallel subtest for each config.
func forEach(t *testing.T, all []config, test func(t *testing.T, c config)) {
	for _, c := range all {
		t.Run(c.String(), func(t *testing.T) {
			t.Parallel()
			test(t, c)
		})
	}
}
