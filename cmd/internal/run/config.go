// Package run runs a program on any of the machines, as `lkvm exec` does, and
// presents the outcome: as a printed result, a table or a JSON record.
package run

import (
	"cmp"
	"fmt"
	"io"
	"slices"

	"lkvm/internal/meter"
)

// A Config says how to run a program. The zero value is `lkvm exec` with no flags.
type Config struct {
	Machine  Machine
	Strategy Strategy
	Target   Target
	Engine   Engine
	Eta      bool // contracts the result's eta redexes
	Print    Print
	Lambda   bool // prints λ in place of a backslash
	IO       IO
	Limits   meter.Limits
	// PrintOnly says that the result is only to be printed. Then a normal form's
	// size, number or BLC is found with no tree, and Result.Term may be zero.
	PrintOnly bool
	Spell     Speller // words the settings in errors and notes

	In       io.Reader         // the program's input under IO, which gives way when the run's context ends; nil is empty
	Out      io.Writer         // the program's output under IO; nil discards it
	Profile  bool              // asks for Result.Profile
	Blocks   io.Writer         // if not nil, gets a listing of the blocks that the run compiles
	PerfMap  io.Writer         // if not nil, gets a line for each piece of native code, for Linux perf
	Sample   bool              // asks for Result.Native
	Progress func(beta uint64) // if not nil, is called many times a second
}

// Resolve gives each setting that is not chosen a value that goes with those
// that are, as exec does. It refuses a combination that makes no sense, and
// names one that works.
func (c Config) Resolve() (Config, error) { return c.Prefer(Way{}) }

// Prefer is [Config.Resolve] for a command with other defaults than exec. A setting
// that is not chosen takes its value from usual, if that goes with the chosen ones.
// Where not all of usual does, its target counts most, then its strategy, and
// then its machine. An empty part of usual stands for exec's default.
func (c Config) Prefer(usual Way) (Config, error) {
	c.Engine, c.Print = cmp.Or(c.Engine, AutoEngine), cmp.Or(c.Print, Auto)
	if c.Limits.MaxMemory = arenaMemory(c.Limits, 1); c.IO == "" { // a stream builds no term
		c.Limits.MaxMemory = Memory(c.Limits)
	}
	if err := cmp.Or(c.checkNames(), c.conflict()); err != nil {
		return c, err
	}
	switch {
	case c.IO != "":
		usual.Strategy, usual.Target = ByNeed, WHNF
	case c.Print.decodes() && cmp.Or(c.Target, NF) == NF:
		usual.Strategy, usual.Target = ByNeed, NF
	}
	usual = Way{cmp.Or(usual.Machine, VM), cmp.Or(usual.Strategy, ByName), cmp.Or(usual.Target, WHNF)}
	ways := c.ways()
	if len(ways) == 0 {
		return c, c.refusal()
	}
	return c.on(nearest(ways, usual)), nil
}

// Way returns the machine, the strategy and the target of c.
func (c Config) Way() Way { return Way{c.Machine, c.Strategy, c.Target} }

func (c Config) on(w Way) Config {
	c.Machine, c.Strategy, c.Target = w.Machine, w.Strategy, w.Target
	return c
}

// ways lists the ways that agree with all that c has chosen.
func (c Config) ways() []Way {
	return slices.DeleteFunc(Ways(), func(w Way) bool {
		feature, _ := c.lacking(w.Machine)
		return feature != "" || c.IO != "" && w.Target != WHNF ||
			w != Way{cmp.Or(c.Machine, w.Machine), cmp.Or(c.Strategy, w.Strategy), cmp.Or(c.Target, w.Target)}
	})
}

// nearest returns the first of the ways that are most like goal.
func nearest(ways []Way, goal Way) Way {
	likeness := func(w Way) (n int) {
		for _, same := range []bool{w.Target == goal.Target, w.Strategy == goal.Strategy, w.Machine == goal.Machine} {
			if n *= 2; same {
				n++
			}
		}
		return n
	}
	return slices.MaxFunc(ways, func(a, b Way) int { return likeness(a) - likeness(b) })
}

func (c Config) checkNames() error {
	return cmp.Or(
		OneOf("machine", cmp.Or(c.Machine, VM), Machines),
		OneOf("strategy", cmp.Or(c.Strategy, ByName), Strategies),
		OneOf("target", cmp.Or(c.Target, WHNF), Targets),
		OneOf("engine", c.Engine, Engines),
		OneOf("way to print", c.Print, Prints),
		OneOf("encoding", cmp.Or(c.IO, Bits), IOs),
	)
}

// conflict returns the error of settings that go together on no machine.
func (c Config) conflict() error {
	const replaced = "the program's output takes the place of a result"
	besideIO := func(setting, value, reason string) error {
		return fmt.Errorf("%s cannot go with %s: %s; leave out %s", c.Spell.Name("io"), c.Spell.Choice(setting, value), reason, c.Spell.Name(setting))
	}
	switch {
	case c.IO != "" && cmp.Or(c.Target, WHNF) != WHNF:
		return besideIO("to", string(c.Target), "the output is evaluated piece by piece, as it is written")
	case c.IO != "" && c.Print != Auto && c.Print != None:
		return besideIO("print", string(c.Print), replaced)
	case c.IO != "" && c.Eta:
		return besideIO("eta", "", replaced)
	case c.PerfMap != nil && (c.Engine == Interp || c.Profile):
		return fmt.Errorf("%s names native code, and the interpreter has none; use exec with %s", c.Spell.Name("perf-map"), c.Spell.Choice("engine", "auto or native"))
	case c.Profile && c.Engine == Native:
		return fmt.Errorf("a profile needs %s: native code does not record where it spends its steps", c.Spell.Choice("engine", "interp"))
	}
	return nil
}

// Describe names the strategy and the target of a resolved Config: "by name to whnf".
func (c Config) Describe() string {
	if c.IO != "" {
		return fmt.Sprintf("%s, streaming %s", c.Strategy.Describe(), c.IO)
	}
	return fmt.Sprintf("%s to %s", c.Strategy.Describe(), c.Target)
}
