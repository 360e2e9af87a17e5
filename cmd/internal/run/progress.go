package run

import (
	"time"

	"lkvm/cmd/internal/console"
)

// Patience is how long work goes on before a status line shows how far it is.
const Patience = 400 * time.Millisecond

// Advice returns what to tell someone who waits for a run of a resolved Config.
func (c Config) Advice() string {
	if c.Strategy == ByName && c.Machine.Bytecode() {
		return c.Spell.Choice("strategy", "need") + " may be far faster"
	}
	return ""
}

// ShowProgress returns a Progress function that keeps a status line once a run
// has lasted a moment, and adds the advice, if any, once it has lasted long.
// It returns nil where nobody is watching.
func ShowProgress(screen *console.Console, advice string) func(beta uint64) {
	if !screen.Terminal() {
		return nil
	}
	start := time.Now()
	return func(beta uint64) {
		elapsed, tail := time.Since(start), "Ctrl-C stops"
		if elapsed < Patience {
			return
		}
		if advice != "" && elapsed > time.Second {
			tail = advice
		}
		screen.Statusf("%s in %.1fs; %s", console.Plural(beta, "beta step"), elapsed.Seconds(), tail)
	}
}

// ShowLoading is [ShowProgress] for the load of a program.
func ShowLoading(screen *console.Console, name string) func(done float64) {
	if !screen.Terminal() {
		return nil
	}
	start := time.Now()
	return func(done float64) {
		if time.Since(start) >= Patience {
			screen.Statusf("loading %s: %.0f%%; Ctrl-C stops", name, 100*done)
		}
	}
}
