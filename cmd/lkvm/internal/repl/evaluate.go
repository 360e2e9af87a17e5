package repl

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"
	"time"

	"lkvm/asm"
	"lkvm/cmd/internal/console"
	"lkvm/cmd/internal/run"
	"lkvm/internal/meter"
)

const (
	// A greater numeral, or a string of more bytes, is by default written as a literal and not as a term.
	longestNumeral, longestString = 100, 2
	// patience is how long a run may last until the user sets a timeout, or turns it off.
	patience = 3 * time.Second
)

// enter carries out source that was typed.
func (s *Session) enter(source string) error {
	if strings.TrimSpace(source) == "" {
		return nil
	}
	p, _, err := s.add(sourceName, source, s.Syntax)
	if p == nil {
		return err
	}
	return s.evaluate(p, s.timeout())
}

// timeout returns the limit on the time of a run, or zero for none.
func (s *Session) timeout() time.Duration {
	if s.Timeout == nil {
		return patience
	}
	return *s.Timeout
}

// goOn runs the last term again with no limit on time.
func (s *Session) goOn(string) error {
	if s.last == nil {
		return errors.New("no term has been run yet")
	}
	return s.evaluate(s.last, 0)
}

// evaluate runs p, prints its result and a comment on it, and keeps it as the last result.
func (s *Session) evaluate(p *asm.Program, timeout time.Duration) error {
	s.turnTo(p)
	ctx, cancel := run.Within(s.ctx, timeout)
	defer cancel()
	config := s.config()
	config.Progress = run.ShowProgress(s.Stderr, config.Advice())
	result, err := run.Exec(ctx, p, config)
	s.Stderr.ClearStatus()
	if err != nil {
		return err
	}
	if s.Timeout == nil {
		ctx = s.ctx // the default timeout is meant for a run that never ends, so it does not bound printing
	}
	note, printErr := s.print(ctx, result)
	outcome := result.Outcome(timeout, printErr)
	if outcome == nil {
		s.comment(ctx, result)
	} else if result.Status == meter.Timeout {
		outcome = fmt.Errorf("%w%s\n:continue runs it again with no limit, until Ctrl-C; :steps shows its steps; :timeout sets the limit", outcome, s.preview(p))
	} else if result.Status == meter.MaxMemory {
		outcome = fmt.Errorf("%w%s", outcome, s.preview(p))
	}
	s.out.Flush() // do reports its error
	if note != "" && printErr == nil {
		s.Stderr.Notef("%s", note)
	}
	if s.stats {
		result.WriteStats(s.Stderr)
	}
	if !result.Term.IsZero() {
		err = s.scope.Bind(lastResult, result.Term)
	}
	return cmp.Or(outcome, err)
}

func (s *Session) print(ctx context.Context, r run.Result) (note string, err error) {
	if !r.HasText() {
		return "", nil
	}
	if r.Config.Print == run.Auto && r.Status == meter.Done {
		if n, ok := r.Term.Numeral(); ok && n > longestNumeral {
			r.Config.Print = run.Number
		} else if text, ok := r.Term.Bytes(); ok && len(text) > longestString {
			_, err = fmt.Fprintln(s.out, quote(text))
			return "", err
		}
	}
	if note, err = r.Print(ctx, s.out); err == nil || s.out.Buffered() > 0 {
		s.out.WriteByte('\n')
	}
	return note, err
}

// comment says what a result is known as, and how it was reached.
func (s *Session) comment(ctx context.Context, r run.Result) {
	parts := append(s.recognise(ctx, r), console.Plural(r.Transitions.Beta, "beta step")+" "+s.describe())
	fmt.Fprintln(s.out, s.screen.Paint(console.Dim, "-- "+strings.Join(parts, "; ")))
}
