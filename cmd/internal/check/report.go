package check

import (
	"encoding/json"
	"fmt"
	"io"
	"slices"
	"strings"

	"lkvm/cmd/internal/console"
	"lkvm/cmd/internal/run"
	"lkvm/internal/source"
)

// A Verdict says what became of a claim or of a step.
type Verdict string

// The verdicts.
const (
	Holds     Verdict = "holds"
	Undecided Verdict = "undecided" // a limit was met
	Fails     Verdict = "fails"
	Error     Verdict = "error" // a term or a file does not compile
)

var fromBestToWorst = []Verdict{Holds, Undecided, Fails, Error}

// IsWorse reports whether v outranks another verdict, when one has to stand for both.
func (v Verdict) IsWorse(than Verdict) bool {
	return slices.Index(fromBestToWorst, v) > slices.Index(fromBestToWorst, than)
}

// A Reason says why something fails. Of what is undecided, it is the status of the limit, such as "timeout".
type Reason string

// The reasons for failing.
const (
	Invalid    Reason = "invalid"    // a step does not hold
	Unfinished Reason = "unfinished" // the last term of an eval is not a normal form
)

// A Claim is what was found of one. Its place is that of its keyword.
type Claim struct {
	File    string  `json:"file"`
	Name    string  `json:"claim"`
	Verdict Verdict `json:"verdict"` // that of [Claim.Worst]
	Keyword string  `json:"keyword"` // "eval" or "conf"
	Line    int     `json:"line"`
	Column  int     `json:"column"`
	Beta    uint64  `json:"beta"` // the steps that the check took
	Term    string  `json:"term"` // the first
	Steps   []Step  `json:"steps"`
	// End tells whether the last term is a normal form. It is nil for a conf.
	End *Finding `json:"end,omitempty"`
}

// A Step is what was found of one. Its place is that of its relation.
type Step struct {
	Relation string `json:"relation"` // as it was written
	Term     string `json:"term"`     // on its right
	Finding
}

// A Finding is a verdict at a place. Only one that does not hold has a message.
type Finding struct {
	Verdict Verdict `json:"verdict"`
	Line    int     `json:"line"`
	Column  int     `json:"column"`
	Reason  Reason  `json:"reason,omitempty"`
	Message string  `json:"message,omitempty"`
	// Help is lines for a font of fixed width, since some have carets under the line before.
	Help    []string `json:"help,omitempty"`
	Excerpt string   `json:"-"` // the line of source, and a caret
}

// Worst returns the finding of the first step that has the worst verdict. As in
// elsa, the last term matters only if all the steps hold.
func (c Claim) Worst() Finding {
	worst := Finding{Verdict: Holds, Line: c.Line, Column: c.Column}
	for _, s := range c.Steps {
		if s.Verdict.IsWorse(worst.Verdict) {
			worst = s.Finding
		}
	}
	if c.End != nil && c.End.Verdict != Holds && worst.Verdict == Holds {
		worst = *c.End
	}
	return worst
}

var wordings = map[Verdict]struct {
	text  string
	style console.Style
}{
	Holds: {"holds", console.Cyan}, Undecided: {"is undecided", console.Yellow},
	Fails: {"fails", console.Red}, Error: {"cannot be checked", console.Red},
}

// Text returns a line with the verdict. Unless the claim holds, the source of its worst
// finding and the help follow. The screen may be nil, and else colours the verdict.
func (c Claim) Text(screen *console.Console) string {
	f, verdict := c.Worst(), wordings[c.Verdict].text
	if screen != nil {
		verdict = screen.Paint(wordings[c.Verdict].style, verdict)
	}
	var b strings.Builder
	fmt.Fprintf(&b, "%s:%d:%d: %s %s", c.File, f.Line, f.Column, source.Quote(c.Name), verdict)
	if f.Verdict != Holds {
		fmt.Fprintf(&b, ": %s\n%s", f.Message, f.Excerpt)
	}
	for _, line := range f.Help {
		b.WriteString("\n  " + line)
	}
	return b.String() + "\n"
}

// WriteJSON writes the claim as one line.
func (c Claim) WriteJSON(w io.Writer) error { return writeJSON(w, c) }

// An Unread is a file whose claims could not be read.
type Unread struct {
	File    string  `json:"file"`
	Verdict Verdict `json:"verdict"` // Undecided if a limit stopped the reading, and else Error
	Reason  Reason  `json:"reason,omitempty"`
	Message string  `json:"message"`
}

// NotRead returns what an error in reading a file comes to.
func NotRead(file string, err error) Unread {
	if status := run.StatusOf(err); status != "" {
		return Unread{file, Undecided, Reason(status), err.Error()}
	}
	return Unread{file, Error, "", err.Error()}
}

// WriteJSON writes u as one line.
func (u Unread) WriteJSON(w io.Writer) error { return writeJSON(w, u) }

func writeJSON[T Claim | Unread](w io.Writer, value T) error {
	encoder := json.NewEncoder(w)
	encoder.SetEscapeHTML(false)
	return encoder.Encode(value)
}
