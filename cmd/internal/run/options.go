package run

import (
	"slices"

	"lkvm/machines"
	"lkvm/vm"
)

// How the two packages of machines spell each of Targets and of Strategies.
var (
	vmTargets      = [...]vm.Target{vm.WHNF, vm.HNF, vm.NF}
	treeTargets    = [...]machines.Target{machines.WHNF, machines.HNF, machines.NF}
	treeStrategies = [...]machines.Strategy{machines.ByName, machines.ByNeed, machines.ByValue, machines.Applicative}
)

func (s Strategy) onTrees() machines.Strategy { return treeStrategies[slices.Index(Strategies, s)] }

// TreeOptions returns a resolved Config as the options of a machine on named trees.
func (c Config) TreeOptions() machines.Options {
	return machines.Options{
		Strategy: c.Strategy.onTrees(), Target: treeTargets[slices.Index(Targets, c.Target)],
		Limits: c.Limits, DiscardTerm: c.Print == None, Progress: c.Progress,
	}
}

// Options returns a resolved Config as the options of a bytecode machine.
func (c Config) Options() vm.Options {
	o := vm.Options{
		Machine: vm.KAM, Target: vmTargets[slices.Index(Targets, c.Target)], Limits: c.Limits, Readout: c.readout(), DiscardTerm: c.Print == None,
		Profile: c.Profile, Blocks: c.Blocks, Progress: c.Progress, Locate: true,
		RoughSize: c.Print != Size, // any other form shows a size only in a message
	}
	if c.Machine.Tuned() {
		o.Machine, o.Engine, o.PerfMap, o.SampleNative = vm.Tuned, c.engine(), c.PerfMap, c.Sample
	}
	if c.Strategy == ByNeed {
		o.Strategy = vm.ByNeed
	}
	return o
}

func (c *Config) engine() vm.Engine {
	switch {
	case c.Engine == Native:
		return vm.Native
	case c.Engine == AutoEngine && !c.Profile:
		return vm.Auto
	}
	return vm.Interpreter
}

// readout returns the least that a bytecode machine must keep of the result.
func (c *Config) readout() vm.Readout {
	switch {
	case !c.PrintOnly || c.Target != NF || c.Eta || !c.Machine.Bytecode():
		return vm.AsTerm
	case c.Print == Size:
		return vm.AsSize
	case c.Print == BLCBits:
		return vm.AsBits
	case c.Print == Number:
		return vm.AsNumeral
	case c.Print == BLC:
		return vm.AsBLC
	}
	return vm.AsTerm
}
