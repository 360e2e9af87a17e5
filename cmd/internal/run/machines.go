package run

import (
	"slices"
	"sync"

	"lkvm/machines"
)

// Package machines has the table of the machines on named trees. This file adds
// the two bytecode machines of package vm, which run by name and by need to every
// target. Flags, help, completion, the REPL's settings, defaults and refusals all follow.

// Machines lists the machines. Where several could do a run, the first one does.
var Machines = func() []Machine {
	list := []Machine{VM, KAM}
	for _, kind := range kinds {
		list = append(list, Machine(kind.String()))
	}
	return list
}()

var kinds = machines.Kinds()

// MachinesThat lists the machines that pass a test, such as [Machine.Bytecode].
func MachinesThat(test func(Machine) bool) []Machine {
	return slices.DeleteFunc(slices.Clone(Machines), func(m Machine) bool { return !test(m) })
}

// Bytecode reports whether m runs bytecode. Only those machines stream, profile and decide equality.
func (m Machine) Bytecode() bool { return m == VM || m == KAM }

// Tuned reports whether m compiles blocks and has native code. It then counts only beta steps.
func (m Machine) Tuned() bool { return m == VM }

// Kind returns the machine on named trees that m is, unless it runs bytecode.
func (m Machine) Kind() (kind machines.Kind, ok bool) {
	if !m.Bytecode() {
		for _, kind := range kinds {
			if kind.String() == string(m) {
				return kind, true
			}
		}
	}
	return 0, false
}

// Summary says in a few words what m is.
func (m Machine) Summary() string {
	if kind, ok := m.Kind(); ok {
		return kind.Summary()
	} else if m.Tuned() {
		return "the Krivine machine, tuned for speed"
	}
	return "the Krivine machine, each transition counted"
}

// Targets lists the targets to which m follows a strategy.
func (m Machine) Targets(s Strategy) (list []Target) {
	if m.Bytecode() && (s == ByName || s == ByNeed) {
		return Targets
	}
	if kind, ok := m.Kind(); ok && slices.Contains(Strategies, s) {
		for _, target := range kind.Targets(s.onTrees()) {
			list = append(list, Target(target.String()))
		}
	}
	return list
}

// Strategies lists the strategies that m runs.
func (m Machine) Strategies() []Strategy {
	return slices.DeleteFunc(slices.Clone(Strategies), func(s Strategy) bool { return m.Targets(s) == nil })
}

// Runs reports whether m follows a strategy to a target.
func (m Machine) Runs(s Strategy, t Target) bool { return slices.Contains(m.Targets(s), t) }

// Normalises reports whether m can run to normal form.
func (m Machine) Normalises() bool {
	return slices.ContainsFunc(Strategies, func(s Strategy) bool { return m.Runs(s, NF) })
}

// A Way is a machine with a strategy and a target.
type Way struct {
	Machine  Machine
	Strategy Strategy
	Target   Target
}

// Ways lists all that the machines can do, in the order of [Machines].
func Ways() []Way { return slices.Clone(allWays()) }

var allWays = sync.OnceValue(func() (list []Way) {
	for _, m := range Machines {
		for _, s := range Strategies {
			for _, target := range m.Targets(s) {
				list = append(list, Way{m, s, target})
			}
		}
	}
	return list
})
