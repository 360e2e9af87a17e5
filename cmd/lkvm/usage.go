package main

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/alecthomas/kong"
)

// usageError adds to an error of the parser what to do about it.
func usageError(err error, args []string) error {
	e, ok := errors.AsType[*kong.ParseError](err)
	if !ok || e.Context == nil || e.Context.Selected() == nil {
		return unknownCommand(err, args[0])
	}
	command := e.Context.Selected()
	err = cmp.Or(badChoice(e.Context), err)
	message := err.Error()
	if name := withOneDash(command, args); name != "" {
		message = fmt.Sprintf("a long flag has two dashes: --%s", name)
	} else if strings.HasPrefix(message, "unexpected argument") && hasFlag(command, "expr") {
		message += `; give one file, or put the whole term in quotes: -e '(\x. x) y'`
	}
	return exitf(exitUsage, "%s\nRun \"lkvm %s --help\" for usage.", message, command.Name)
}

func hasFlag(command *kong.Node, name string) bool {
	return slices.ContainsFunc(command.Flags, func(f *kong.Flag) bool { return f.Name == name })
}

// withOneDash returns the name of a long flag that args spell as in "-stats".
func withOneDash(command *kong.Node, args []string) string {
	for _, arg := range args {
		word, _, _ := strings.Cut(arg, "=")
		if name, ok := strings.CutPrefix(word, "-"); ok && (hasFlag(command, name) || name == "help") {
			return name
		}
	}
	return ""
}

// checkRepeats refuses a second -e where one is taken. For other flags the last one wins.
func checkRepeats(parsed *kong.Context) error {
	terms := 0
	for _, step := range parsed.Path {
		if step.Flag != nil && step.Flag.Name == "expr" && !step.Flag.IsSlice() {
			terms++
		}
	}
	if terms > 1 {
		return errors.New("-e is given twice; put all the source in one, with ; after each definition")
	}
	return nil
}

func unknownCommand(err error, word string) error {
	message := fmt.Sprintf("there is no command %q", word)
	_, guess, guessed := strings.Cut(err.Error(), ", did you mean")
	switch {
	case word == "-e":
		message = "a command must come first, as in: lkvm exec -e TERM"
	case word == "-" || !strings.HasPrefix(word, "-") && strings.Contains(word, ".") && !looksLikeTerm(word):
		message += "; to run that file: lkvm exec " + word
	case strings.HasPrefix(word, "-"):
		message = fmt.Sprintf("a command must come first, as in: lkvm exec FILE %s", word)
	case looksLikeTerm(word):
		message += "; to run a term: lkvm exec -e TERM"
	case word == "run" || word == "eval":
		message += `; did you mean "exec"?`
	case guessed:
		message += "; did you mean" + guess
	}
	return exitf(exitUsage, "%s\nRun \"lkvm --help\" for the commands.", message)
}
