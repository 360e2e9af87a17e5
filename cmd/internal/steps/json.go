package steps

import (
	"bufio"
	"encoding/json"
	"unicode/utf8"

	"lkvm/internal/meter"
)

// A jsonFormat writes a line for the program, and one for each step. The last has the status.
type jsonFormat struct {
	encoder *json.Encoder
	held    *jsonRow // until it is known whether it is the last
}

type jsonRow struct {
	Step    uint64       `json:"step"`
	Rule    Rule         `json:"rule,omitempty"`
	Term    string       `json:"term"`
	Cut     bool         `json:"cut,omitempty"`
	Renamed []Renaming   `json:"renamed,omitempty"`
	Redex   *jsonRedex   `json:"redex,omitempty"`
	Status  meter.Status `json:"status,omitempty"`
	Beta    *uint64      `json:"beta,omitempty"`
	Repeats *uint64      `json:"repeats,omitempty"`
}

// A jsonRedex counts characters, which every language can.
type jsonRedex struct {
	Start  int      `json:"start"`
	End    int      `json:"end"`
	Source Position `json:"source,omitzero"`
}

func newJSONFormat(out *bufio.Writer) *jsonFormat {
	f := &jsonFormat{encoder: json.NewEncoder(out)}
	f.encoder.SetEscapeHTML(false)
	return f
}

func (*jsonFormat) prepare(o *Options) { o.Unfolded = true }

func (f *jsonFormat) row(r Row) {
	f.release()
	text := r.Text()
	f.held = &jsonRow{Step: r.Step, Rule: r.Rule, Term: text.String(), Cut: text.IsCut(), Renamed: r.Renamed}
	if redex := r.Redex(); redex.Len() > 0 {
		start := utf8.RuneCountInString(r.Before.String())
		f.held.Redex = &jsonRedex{start, start + utf8.RuneCountInString(redex.String()), r.Source}
	}
}

func (f *jsonFormat) end(o Outcome) {
	if f.held.Status, f.held.Beta = o.Status, &o.Beta; o.Status == Cycle {
		f.held.Repeats = &o.Repeats
	}
	f.release()
}

func (f *jsonFormat) release() {
	if f.held != nil {
		_ = f.encoder.Encode(f.held) // only the writer can fail
	}
}
