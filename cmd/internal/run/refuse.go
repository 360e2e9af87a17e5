package run

import (
	"cmp"
	"fmt"
	"slices"
)

// lacking returns the first thing that c asks for and m does not have, if any, and why m does not.
func (c Config) lacking(m Machine) (feature, reason string) {
	switch {
	case c.IO != "" && !m.Bytecode():
		return c.Spell.Name("io"), "has no input or output"
	case c.Profile && !m.Bytecode():
		return "a profile", "does not run the program's bytecode"
	case c.Engine == Native && !m.Tuned():
		return c.Spell.Choice("engine", "native"), "counts one transition at a time"
	case c.Blocks != nil && !m.Tuned():
		return c.Spell.Name("blocks"), "compiles no blocks"
	case c.PerfMap != nil && !m.Tuned():
		return c.Spell.Name("perf-map"), "has no native code"
	}
	return "", ""
}

// refusal explains why no way agrees with c, and names one that works.
func (c Config) refusal() error {
	anywhere := c
	anywhere.Machine = ""
	if ways := anywhere.ways(); len(ways) > 0 {
		asked, reason := c.beyond(c.Machine)
		works := c.Spell.Choice("machine", Or(machinesOf(ways)))
		// If no strategy was chosen, the machine's own was meant, so the advice keeps that strategy.
		if anywhere.Strategy = c.Machine.Strategies()[0]; c.Strategy == "" && anywhere.Strategy != ByName && len(anywhere.ways()) > 0 {
			works = c.Spell.Choice("machine", Or(machinesOf(anywhere.ways()))) + " with " + c.Spell.Choice("strategy", string(anywhere.Strategy))
		}
		return fmt.Errorf("%s needs %s: %s %s", asked, works, c.Machine, reason)
	}

	// No machine will do, so the strategy is the cause: by name, some machine has each feature and each target.
	anywhere.Strategy = ""
	other := nearest(anywhere.ways(), c.Way())
	asked, advice := c.Spell.Choice("strategy", string(c.Strategy)), c.Spell.Choice("strategy", string(other.Strategy))
	if c.Machine != "" && c.Machine != other.Machine {
		advice = c.Spell.Choice("machine", string(other.Machine)) + " " + advice
	}
	ways := Config{Strategy: c.Strategy}.ways()
	if targets := targetsOf(ways); c.Target != "" && !slices.Contains(targets, c.Target) {
		return fmt.Errorf("%s cannot go with %s: it goes only to %s; for %s, use %s", asked, c.Spell.Choice("to", string(c.Target)), Or(targets), c.Target, advice)
	}
	feature, _ := c.lacking(ways[0].Machine)
	return fmt.Errorf("%s cannot go with %s, which runs only on %s; use %s", feature, asked, Or(machinesOf(ways)), advice)
}

// beyond returns the choice of c that m cannot follow, and why not.
func (c Config) beyond(m Machine) (asked, reason string) {
	if feature, reason := c.lacking(m); feature != "" {
		return feature, reason
	}
	strategies := m.Strategies()
	if c.Strategy != "" && !slices.Contains(strategies, c.Strategy) {
		described := make([]string, len(strategies))
		for i, s := range strategies {
			described[i] = s.Describe()
		}
		return c.Spell.Choice("strategy", string(c.Strategy)), "runs " + Or(described)
	}
	return c.Spell.Choice("to", string(c.Target)), "stops at " + Or(m.Targets(cmp.Or(c.Strategy, strategies[0])))
}

func machinesOf(ways []Way) []Machine {
	return MachinesThat(func(m Machine) bool {
		return slices.ContainsFunc(ways, func(w Way) bool { return w.Machine == m })
	})
}

func targetsOf(ways []Way) []Target {
	return slices.DeleteFunc(slices.Clone(Targets), func(t Target) bool {
		return !slices.ContainsFunc(ways, func(w Way) bool { return w.Target == t })
	})
}
