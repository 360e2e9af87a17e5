package main

import (
	"cmp"
	"reflect"
	"slices"

	"github.com/alecthomas/kong"
)

// A command is a struct of flags with kong's tags. It may also have a method
// Help() string, whose text follows the summary in its --help.
type command interface {
	Run(a *app) error
}

type registration struct {
	name, summary string
	command       command
}

var commands []registration

// helpOrder is the order of the commands in --help.
var helpOrder = []string{
	"exec", "repl", "compile", "disasm", "equal", "check", "steps", "trace", "diagram", "compare", "gen",
	"complexity", "profile", "completion", "version",
}

// register adds a command. Each command's file calls it from init.
func register(name, summary string, c command) {
	commands = append(commands, registration{name, summary, c})
}

// registered returns the command with a name, or nil.
func registered(name string) *registration {
	if i := slices.IndexFunc(commands, func(r registration) bool { return r.name == name }); i >= 0 {
		return &commands[i]
	}
	return nil
}

const description = `Run terms of the untyped lambda calculus, and see exactly what a run cost.

	lkvm exec -e '(\x y. x) a b'
	lkvm exec --prelude -e 'mul 6 7' --print number
	lkvm steps -e '(\x y. y x) a ((\z. z) f)'
	lkvm trace -e '(\x. x x) (\y. y)'
	lkvm compile prog.lam && lkvm exec prog.lkb --stats

Exit codes: 0 success, 1 the answer is no, 2 bad input or usage, 3 a limit was reached, 130 interrupted.`

// grammarOptions say how flags are read.
func grammarOptions() []kong.Option {
	return []kong.Option{kong.KindMapper(reflect.String, kong.MapperFunc(decodeString)), kong.PostBuild(addChoices), kong.PostBuild(requireValues)}
}

// newParser builds the grammar of the given commands, with their help.
func newParser(a *app, of []registration) (*kong.Kong, error) {
	options := append(grammarOptions(),
		kong.Name("lkvm"),
		kong.Description(description),
		kong.Writers(a.stdout, a.stderr),
		kong.HelpOptions{Compact: true, WrapUpperBound: 100},
		kong.Help(printHelp),
		kong.Groups{"machine": "Machine:", "limits": "Limits:", "output": "Output:"},
	)
	for _, name := range helpOrder {
		for _, c := range of {
			if c.name == name {
				options = append(options, kong.DynamicCommand(c.name, c.summary, "", c.command))
			}
		}
	}
	return kong.New(&struct{}{}, options...)
}

// printHelp adds the appendix of a command that has one, which is made only when it is asked for.
func printHelp(options kong.HelpOptions, ctx *kong.Context) error {
	if node := ctx.Selected(); node != nil {
		if c, ok := node.Target.Addr().Interface().(interface{ appendix() string }); ok {
			node.Detail += "\n\n" + c.appendix()
		}
	}
	return kong.DefaultHelpPrinter(options, ctx)
}

// dispatch runs the command that args name.
func dispatch(a *app, args []string) error {
	if len(args) == 0 {
		a.stdout = a.stderr
		return cmp.Or(dispatch(a, []string{"--help"}), exitSilently(exitUsage))
	}
	switch args[0] {
	case completeWord:
		return complete(a, args[1:])
	case "help":
		args = append(args[1:len(args):len(args)], "--help")
	case "--version", "-V", "-v":
		args = []string{"version"}
	}
	c, err := parse(a, args)
	if c == nil {
		return err
	}
	a.interrupts.Ready()
	return c.Run(a)
}

// parse returns the command that args name, with its flags set, or nil after help or with an error.
func parse(a *app, args []string) (command, error) {
	of := commands
	if r := registered(args[0]); r != nil {
		if parseNarrowly(r.command, args[1:]) {
			return r.command, nil
		}
		of = []registration{*r}
	}
	parser, err := newParser(a, of)
	if err != nil {
		return nil, err
	}
	helped := false
	parser.Exit = func(int) { helped = true }
	parsed, err := parser.Parse(args)
	if helped {
		return nil, nil
	}
	if err != nil {
		return nil, usageError(err, args)
	}
	if err := checkRepeats(parsed); err != nil {
		return nil, err
	}
	return parsed.Selected().Target.Addr().Interface().(command), nil
}
