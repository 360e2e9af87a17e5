package main

import (
	"fmt"
	"strings"

	"github.com/alecthomas/kong"

	"lkvm/cmd/internal/compare"
	"lkvm/cmd/internal/run"
	"lkvm/compiler"
)

// choices returns the values that a flag with the tag choices:"NAME" can take.
func choices(name string) []string {
	switch name {
	case "machines":
		return run.Strings(run.Machines)
	case "bytecode_machines":
		return run.Strings(run.MachinesThat(run.Machine.Bytecode))
	case "strategies":
		return run.Strings(run.Strategies)
	case "strategies_or_all":
		return append(run.Strings(run.Strategies), string(compare.All))
	case "targets":
		return run.Strings(run.Targets)
	case "engines":
		return run.Strings(run.Engines)
	case "prints":
		return run.Strings(run.Prints)
	case "ios":
		return run.Strings(run.IOs)
	case "syntaxes":
		return compiler.SyntaxNames()
	case "imports":
		return importRules
	case "families":
		return genFamilies()
	}
	return nil
}

// addChoices limits each flag that has choices to those or to none, offers them
// to completion, and lists them where its help says {choices}. Kong's variables
// could do that too, but it expands them all for each flag, which slows start-up.
func addChoices(parser *kong.Kong) error {
	return kong.Visit(parser.Model, func(node kong.Visitable, next kong.Next) error {
		if value, ok := node.(*kong.Value); ok && value.Tag.Has("choices") {
			values := choices(value.Tag.Get("choices"))
			if values == nil {
				return fmt.Errorf("%s has unknown choices", value.Name)
			}
			value.Enum = "," + strings.Join(values, ",")
			value.Help = strings.Replace(value.Help, "{choices}", run.Or(values), 1)
		}
		return next(nil)
	})
}
