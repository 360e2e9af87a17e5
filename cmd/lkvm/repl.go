package main

import (
	"time"

	"lkvm/cmd/lkvm/internal/repl"
)

func init() { register("repl", "Evaluate terms and make definitions, a line at a time.", &replCmd{}) }

type replCmd struct {
	Files []string `arg:"" optional:"" name:"file" help:"Source to load first."`
	syntaxFlag
	Prelude   bool `xor:"prelude" help:"Start with the prelude's definitions (the default)."`
	NoPrelude bool `xor:"prelude" help:"Start with no definitions."`
	ruleFlags
	machineFlags
	Eta    bool `group:"machine" help:"Also contract \\x. t x to t in each result."`
	Lambda bool `group:"output" help:"Print λ in place of a backslash."`
	limitFlags
}

func (*replCmd) Help() string {
	return `Unlike exec, the REPL starts with the prelude, and evaluates by need to normal form wherever the machine can. A run stops after 3 seconds unless --timeout or :timeout says otherwise. Type :help for its commands. It also reads from a pipe.

	lkvm repl defs.lam
	echo 'mul 6 7' | lkvm repl`
}

func (c *replCmd) Run(a *app) error {
	config := c.config()
	config.Limits, config.Eta, config.Lambda = c.limits(), c.Eta, c.Lambda
	var timeout *time.Duration
	if c.Timeout != 0 {
		timeout = new(time.Duration(c.Timeout))
	}
	var failures worstExit
	session, err := repl.New(repl.Options{
		Config: config, Timeout: timeout, Syntax: c.syntax(), Prelude: !c.NoPrelude, Warn: a.warn,
		Closed: c.Closed, Imports: c.imports(),
		Stderr: a.stderr, Interrupts: a.interrupts, Stdout: a.output,
		Report: func(err error) { failures.add(a.report(err)) },
	})
	if err != nil {
		return err
	}
	a.atExit(session.Close)
	defer collectRarely()()
	if err := session.Run(c.Files); err != nil || session.Interactive() {
		return err
	}
	return exitSilently(int(failures))
}
