package steps

import (
	"fmt"
	"strings"

	"lkvm/cmd/internal/rows"
	"lkvm/cmd/internal/run"
	"lkvm/internal/meter"
	"lkvm/internal/token"
)

// A Row is one term of a derivation.
type Row struct {
	Line
	Outcome      // its Status is set in the last row, unless memory or time runs out after that
	Rule    Rule // that gave the term; empty for the program
	Next    Rule // empty at the result, and in a cycle
	// Source is the place of the abstraction or the definition that Next takes apart, if that is known.
	Source Position

	Unfolded []string // the definitions that Rule unfolded
	Renamed  []Renaming
	Result   string // in the row of the result, what it is: "normal form"
}

// A Position is a place in source. The zero value is an unknown place.
type Position struct {
	File   string `json:"file"`
	Line   uint32 `json:"line"`
	Column uint32 `json:"column"`
	Addr   uint32 `json:"-"` // of the code that was compiled from there
}

// Row returns the present term.
func (d *Derivation) Row() Row {
	r := Row{
		Line: d.line(d.at), Outcome: d.Outcome, Rule: d.made.rule, Next: d.next,
		Source: d.source(), Unfolded: d.made.unfolded, Renamed: d.made.renamed,
	}
	if d.Status == meter.Done {
		r.Result = d.result()
	}
	return r
}

// Start returns as much of the present term as fits, from its start.
func (d *Derivation) Start() string { return d.line(focus{}).Text().String() }

func (d *Derivation) line(at focus) Line {
	if at.node == nil {
		return d.liner().whole(d.term)
	}
	return d.liner().marked(at)
}

func (d *Derivation) liner() liner {
	const minWidth = 20
	l := liner{token.Plain, max(rows.Text.Width(d.Width), minWidth)}
	if d.Lambda {
		l.style = token.Greek
	}
	return l
}

func (d *Derivation) source() Position {
	n := d.at.node
	if n == nil || len(d.program.Pos) == 0 {
		return Position{}
	} else if n.kind == application {
		n = n.left
	}
	pos := d.program.Pos[n.addr]
	if pos.Line == 0 {
		return Position{}
	}
	return Position{d.program.Files[pos.File], pos.Line, pos.Column, n.addr}
}

// result says what the last term is.
func (d *Derivation) result() string {
	switch {
	case d.Eta && d.Target == run.NF:
		return "beta-eta normal form"
	case d.Step > d.Beta:
		return "no eta redex is left"
	case d.Target == run.NF:
		return "normal form"
	case d.Target == run.HNF:
		return "head normal form"
	case d.Strategy == run.ByValue:
		return "weak normal form"
	}
	return "weak head normal form"
}

// Note says how r was reached, beyond its rule, and how the derivation ends there. It may be empty.
func (r Row) Note() string { return r.note(func(name string) string { return name }) }

// note is Note with each name passed through quote.
func (r Row) note(quote func(string) string) string {
	var parts []string
	if len(r.Unfolded) > 0 {
		parts = append(parts, "unfold "+some(r.Unfolded, quote))
	}
	if len(r.Renamed) > 0 {
		reason := " to avoid capture"
		if r.Rule == "" {
			reason = " to avoid a clash"
		}
		parts = append(parts, "rename "+some(r.Renamed, func(n Renaming) string { return quote(n.From) + " to " + quote(n.To) })+reason)
	}
	if r.Status == Cycle {
		parts = append(parts, fmt.Sprintf("repeats step %d, so it never ends", r.Repeats))
	} else if r.Result != "" {
		parts = append(parts, r.Result)
	}
	return strings.Join(parts, "; ")
}

// some lists the first few of a list, and counts the rest.
func some[T string | Renaming](list []T, show func(T) string) string {
	const most = 4
	var shown []string
	for _, each := range list[:min(len(list), most)] {
		shown = append(shown, show(each))
	}
	if len(list) > most {
		shown = append(shown, fmt.Sprintf("and %d more", len(list)-most))
	}
	return strings.Join(shown, ", ")
}
