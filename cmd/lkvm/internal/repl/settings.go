package repl

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"lkvm/cmd/internal/console"
	"lkvm/cmd/internal/run"
	"lkvm/compiler"
)

// The values of a toggle. A limit can be off too.
const (
	on  = "on"
	off = "off"
)

// usual is how terms run as far as nothing else is chosen.
var usual = run.Way{Strategy: run.ByNeed, Target: run.NF}

// config returns the settings of a run. They were checked when they were chosen.
func (s *Session) config() run.Config {
	c, _ := s.Config.Prefer(usual)
	return c
}

// describe names the strategy, the target and the machine: "by need to nf on vm".
func (s *Session) describe() string {
	c := s.config()
	text := fmt.Sprintf("%s on %s", c.Describe(), c.Machine)
	if c.Engine == run.Native {
		text += ", native"
	}
	if c.Eta {
		text += ", then eta"
	}
	return text
}

// A setting is a command that shows a value, or changes it.
type setting struct {
	name, argument, help string
	choices              []string
	get                  func(s *Session) string
	set                  func(s *Session, value string) error
}

func settings() []setting {
	return []setting{
		choice("machine", "NAME", run.Machines, func(c *run.Config) *run.Machine { return &c.Machine }),
		choice("strategy", "NAME", run.Strategies, func(c *run.Config) *run.Strategy { return &c.Strategy }),
		choice("to", "FORM", run.Targets, func(c *run.Config) *run.Target { return &c.Target }),
		choice("engine", "NAME", run.Engines, func(c *run.Config) *run.Engine { return &c.Engine }),
		choice("print", "FORM", run.Prints, func(c *run.Config) *run.Print { return &c.Print }),
		toggle("stats", "show a table of counters after each run", func(s *Session) *bool { return &s.stats }),
		{"max-steps", "N|off", "stop just before beta step N+1", []string{off}, (*Session).getMaxSteps, (*Session).setMaxSteps},
		{"max-memory", "SIZE", "bound the memory of a run", nil, (*Session).getMaxMemory, (*Session).setMaxMemory},
		{"timeout", "DURATION|off", "stop a run after this long", []string{off}, (*Session).getTimeout, (*Session).setTimeout},
		{"syntax", "NAME", run.Or(compiler.SyntaxNames()), compiler.SyntaxNames(), (*Session).getSyntax, (*Session).setSyntax},
		toggle("eta", `also contract \x. t x in the result`, func(s *Session) *bool { return &s.Config.Eta }),
		toggle("lambda", "print λ in place of a backslash", func(s *Session) *bool { return &s.Config.Lambda }),
	}
}

// choice returns the setting of one field of a Config.
func choice[T ~string](name, argument string, values []T, field func(*run.Config) *T) setting {
	get := func(s *Session) string { return string(*field(new(s.config()))) }
	set := func(s *Session, value string) error {
		c := s.Config
		if *field(&c) = T(value); c.Machine != s.Config.Machine {
			c = withinReach(c)
		}
		if _, err := c.Prefer(usual); err != nil {
			return err
		}
		before := s.describe()
		if s.Config = c; s.describe() != before {
			fmt.Fprintln(s.Stderr, "Terms now run "+s.describe()+".")
		}
		return nil
	}
	return setting{name, argument, run.Or(values), run.Strings(values), get, set}
}

// withinReach drops the choices that c's machine cannot follow.
func withinReach(c run.Config) run.Config {
	works := func(c run.Config) bool {
		_, err := c.Resolve()
		return err == nil
	}
	if !works(run.Config{Machine: c.Machine, Engine: c.Engine}) {
		c.Engine = ""
	}
	if !works(run.Config{Machine: c.Machine, Strategy: c.Strategy}) {
		c.Strategy = ""
	}
	if !works(c) {
		c.Target = ""
	}
	return c
}

// toggle returns a setting that is on or off.
func toggle(name, help string, field func(*Session) *bool) setting {
	get := func(s *Session) string {
		if *field(s) {
			return on
		}
		return off
	}
	set := func(s *Session, value string) error {
		err := run.OneOf("value", value, []string{on, off})
		if err == nil {
			*field(s) = value == on
		}
		return err
	}
	return setting{name, on + "|" + off, help, []string{on, off}, get, set}
}

func (s *Session) getSyntax() string { return s.Syntax.String() }

func (s *Session) setSyntax(value string) error {
	syntax, err := compiler.ParseSyntax(value)
	if err == nil {
		s.Syntax = syntax
	}
	return err
}

func (s *Session) getMaxSteps() string {
	if steps := s.Config.Limits.MaxSteps; steps != nil {
		return console.Count(*steps)
	}
	return off
}

func (s *Session) setMaxSteps(value string) error {
	if value == off {
		s.Config.Limits.MaxSteps = nil
		return nil
	}
	n, err := console.ParseCount(value)
	if err == nil {
		s.Config.Limits.MaxSteps = &n
	}
	return err
}

func (s *Session) getMaxMemory() string { return console.Bytes(uint64(run.Memory(s.Config.Limits))) }

func (s *Session) setMaxMemory(value string) error {
	n, err := console.ParseBytes(value)
	if err == nil {
		s.Config.Limits.MaxMemory = n
	}
	return err
}

func (s *Session) getTimeout() string {
	if s.timeout() == 0 {
		return off
	}
	return s.timeout().String()
}

func (s *Session) setTimeout(value string) error {
	if value == off {
		s.Timeout = new(time.Duration)
		return nil
	}
	d, err := console.ParseDuration(value)
	if err == nil {
		s.Timeout = &d
	}
	return err
}

// asCommand is the REPL's [run.Speller].
func asCommand(name, value string) string {
	switch {
	case isSetting(name):
		return strings.TrimSpace(":" + name + " " + value)
	case name == "lines":
		return "lkvm exec --lines"
	}
	return run.Speller(nil).Choice(name, value) // a flag of the REPL itself
}

func isSetting(name string) bool {
	return slices.ContainsFunc(settings(), func(s setting) bool { return s.name == name })
}
