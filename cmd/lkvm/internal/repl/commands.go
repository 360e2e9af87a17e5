package repl

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"
	"text/tabwriter"
	"unicode"
)

// The arguments that completion and continuation lines go by.
const (
	termArgument = "TERM"
	fileArgument = "FILE"
	nameArgument = "NAME"
)

// A command is what a line that starts with a colon does.
type command struct {
	name     string
	argument string // in brackets if it is optional
	help     string
	choices  []string
	run      func(s *Session, argument string) error
}

// commands returns all commands. An abbreviation means the first that it
// fits, so a new command goes after all that it could be taken for.
func commands() []command {
	all := []command{
		{"help", "", "show this", nil, (*Session).help},
		{"quit", "", "leave; so does Ctrl-D", nil, func(*Session, string) error { return errQuit }},
		{"load", fileArgument, "take in a file's definitions, and evaluate its term if it has one", nil, (*Session).load},
		{"save", fileArgument, "write the definitions as source", nil, (*Session).save},
		{"save!", fileArgument, "the same, over a file that :save did not write", nil, (*Session).saveOver},
		{"defs", "", "list your definitions", nil, (*Session).defs},
		{"show", nameArgument, "print a definition, also one of the prelude", nil, (*Session).show},
		{"reset", "", "drop your definitions and imports", nil, (*Session).reset},
		{"undo", "", "bring back what :reset dropped", nil, (*Session).undo},
		{"reload", "", "read the files that were loaded or imported again", nil, (*Session).reload},
		{"trace", termArgument, "print a row for each transition of the machine", nil, (*Session).trace},
		{"compare", termArgument, "run it on every machine of the strategy", nil, (*Session).compare},
		{"compare-all", termArgument, "show what each strategy makes of it", nil, (*Session).compareAll},
		{"disasm", termArgument, "print its bytecode", nil, (*Session).disasm},
		{"settings", "", "show the values of the settings below", nil, (*Session).showSettings},
	}
	for _, setting := range settings() {
		all = append(all, command{setting.name, optional(setting.argument), setting.help, setting.choices, setting.run})
	}
	return append(all,
		command{"steps", optional(termArgument), "print its derivation, or more of the last term's", nil, (*Session).steps},
		command{"step", optional(termArgument), "the same, for one step; the term reached is called " + lastResult, nil, (*Session).step},
		command{"continue", "", "run the last term again, with no limit on time", nil, (*Session).goOn},
	)
}

func optional(argument string) string { return "[" + argument + "]" }

func (c command) takesTerm() bool {
	return c.argument == termArgument || c.argument == optional(termArgument)
}

// splitCommand splits a line such as ":load defs.lam".
func splitCommand(line string) (name, argument string, ok bool) {
	line, ok = strings.CutPrefix(strings.TrimSpace(line), ":")
	if !ok || strings.HasPrefix(line, "=") {
		return "", "", false
	}
	if i := strings.IndexFunc(line, unicode.IsSpace); i >= 0 {
		return line[:i], strings.TrimSpace(line[i:]), true
	}
	return line, "", true
}

func commandNamed(name string) (command, bool) {
	aliases := map[string]string{"?": "help", "exit": "quit", "target": "to"} // the names that other tools use
	name = cmp.Or(aliases[name], name)
	all := commands()
	i := slices.IndexFunc(all, func(c command) bool { return c.name == name })
	if i < 0 {
		i = slices.IndexFunc(all, func(c command) bool { return strings.HasPrefix(c.name, name) })
	}
	if i < 0 {
		return command{}, false
	}
	return all[i], true
}

// findCommand returns a command that can take the argument.
func findCommand(name, argument string) (command, error) {
	c, ok := commandNamed(name)
	switch {
	case !ok:
		return c, fmt.Errorf("there is no command :%s; :help lists them", name)
	case argument == "" && c.argument != "" && c.argument[0] != '[':
		return c, fmt.Errorf("write :%s %s", c.name, c.argument)
	case argument != "" && c.argument == "" && c.name != "help":
		return c, errors.New("write :" + c.name + " with nothing after it")
	}
	return c, nil
}

func (s *Session) help(string) error {
	table := tabwriter.NewWriter(s.out, 0, 0, 2, ' ', 0)
	fmt.Fprintf(table, "TERM\tevaluate it; the result is then called %s\n", lastResult)
	fmt.Fprint(table, "NAME = TERM\tdefine a name, or define it anew\n")
	fmt.Fprint(table, "import \"FILE\"\tuse a file's definitions\n")
	var actions, choices []command
	for _, c := range commands() {
		if c.name == "settings" || isSetting(c.name) {
			choices = append(choices, c)
		} else {
			actions = append(actions, c)
		}
	}
	for _, group := range [][]command{actions, choices} {
		fmt.Fprint(table, "\t\n")
		for _, c := range group {
			fmt.Fprintf(table, ":%s %s\t%s\n", c.name, c.argument, c.help)
		}
	}
	fmt.Fprint(table, "\nA command may be cut short, as in :q. Tab completes. An entry goes on in the next\n",
		"line if it is unfinished, or if that is indented. Ctrl-C drops a line or stops a\n",
		"run, and keeps the definitions.\n")
	return table.Flush()
}

func (s *Session) showSettings(string) error {
	for _, setting := range settings() {
		setting.show(s)
	}
	return nil
}

func (c setting) show(s *Session) { fmt.Fprintf(s.out, ":%s %s\n", c.name, c.get(s)) }

func (c setting) run(s *Session, value string) error {
	if value != "" {
		return c.set(s, value)
	}
	c.show(s)
	return nil
}
