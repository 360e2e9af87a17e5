package site

import (
	"encoding/json"
	"fmt"
	"io/fs"
	"regexp"
	"slices"
	"strings"

	"lkvm/cmd/internal/run"
	"lkvm/compiler"
)

// A Catalog holds what the page's menus offer.
type Catalog struct {
	offer
	Streams   offer                  `json:"streams"` // what goes with a stream
	Summaries map[run.Machine]string `json:"summaries"`
	Syntaxes  []string               `json:"syntaxes"`
	Examples  []Example              `json:"examples"`
}

type offer struct {
	Ways   []way       `json:"ways"`
	Prints []run.Print `json:"prints"`
}

// offerWith returns the ways and the prints that are not refused with an encoding, or with none.
func offerWith(io run.IO) (o offer) {
	for _, w := range run.Ways() {
		if _, err := (run.Config{IO: io, Machine: w.Machine, Strategy: w.Strategy, Target: w.Target}).Resolve(); err == nil {
			o.Ways = append(o.Ways, way(w))
		}
	}
	for _, p := range run.Prints {
		if _, err := (run.Config{IO: io, Print: p}).Resolve(); err == nil {
			o.Prints = append(o.Prints, p)
		}
	}
	return o
}

type way struct {
	Machine  run.Machine  `json:"machine"`
	Strategy run.Strategy `json:"strategy"`
	Target   run.Target   `json:"to"`
}

// An Example is a file of examples/, with the settings that run it as its comment does.
type Example struct {
	Title    string            `json:"title"`
	Settings map[string]string `json:"settings"` // as in a link
}

func catalog(examples fs.FS) ([]byte, error) {
	c := Catalog{
		Summaries: map[run.Machine]string{},
		offer:     offerWith(""),
		Streams:   offerWith(run.Bytes),
		// Packed bits cannot be typed.
		Syntaxes: slices.DeleteFunc(compiler.SyntaxNames(), func(name string) bool { return name == compiler.BLC8.String() }),
	}
	for _, m := range run.Machines {
		c.Summaries[m] = m.Summary()
	}
	names, err := fs.Glob(examples, "*.lam")
	if err != nil {
		return nil, err
	}
	for _, name := range names {
		text, err := fs.ReadFile(examples, name)
		if err != nil {
			return nil, err
		}
		settings, err := settingsOf(string(text))
		if err != nil {
			return nil, fmt.Errorf("examples/%s: %w", name, err)
		}
		c.Examples = append(c.Examples, Example{name, settings})
	}
	return json.Marshal(c)
}

var (
	// commands matches an example's first comment, whose first paragraph is all that is not for a terminal.
	commands = regexp.MustCompile(`\A((?:-- .*\n)+)--\n(?:--.*\n)*`)
	// execCommand matches a command that runs an example, with its input and its flags.
	execCommand = regexp.MustCompile(`\$ (?:(?:echo|printf) '?(.*?)'? \| )?lkvm exec examples/\S+([^<|#\n]*)`)
)

// settingsOf reads an example's first exec command. The machine is the KAM, if
// that can do the run, since it counts each transition. An example with no such
// command goes to normal form, as a term that is typed does.
func settingsOf(text string) (map[string]string, error) {
	settings := map[string]string{"term": commands.ReplaceAllString(text, "$1")}
	if match := execCommand.FindStringSubmatch(text); match == nil {
		settings["to"] = string(run.NF)
	} else {
		if input := match[1]; input != "" {
			settings["input"] = strings.ReplaceAll(strings.TrimSuffix(input, `\n`), `\n`, "\n") + "\n"
		}
		for flag := range strings.SplitSeq(match[2], " --") {
			switch name, value, _ := strings.Cut(strings.TrimSpace(flag), " "); name {
			case "lines", "prelude", "eta":
				settings[name] = "on"
			case "syntax", "machine", "strategy", "to", "print", "io", "max-steps":
				settings[name] = value
			}
		}
	}
	c, err := run.Config{
		Machine: run.Machine(settings["machine"]), Strategy: run.Strategy(settings["strategy"]), Target: run.Target(settings["to"]),
		Print: run.Print(settings["print"]), IO: run.IO(settings["io"]),
	}.Prefer(run.Way{Machine: run.KAM})
	settings["machine"], settings["strategy"], settings["to"] = string(c.Machine), string(c.Strategy), string(c.Target)
	return settings, err
}
