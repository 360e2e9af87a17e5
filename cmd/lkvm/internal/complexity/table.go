package complexity

import (
	"encoding/csv"
	"encoding/json"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"lkvm/cmd/internal/console"
	"lkvm/cmd/internal/rows"
)

// A block is a table of one reading: a heading row, and a row for each series.
type block [][]string

// judgementColumns is the number of columns after those of the members.
const judgementColumns = 3

// blocks returns the table of each view.
func (o Outcome) blocks() (blocks []block) {
	for _, v := range o.views() {
		heading := []string{v.heading}
		for _, n := range o.Ns {
			heading = append(heading, o.Variable+"="+console.Count(uint64(n)))
		}
		b := block{append(heading, "claim", "measured", "verdict")}
		for _, s := range v.series {
			b = append(b, o.row(v, s))
		}
		blocks = append(blocks, b)
	}
	return blocks
}

func (o Outcome) row(v view, s Series) []string {
	row := make([]string, 1+len(o.Ns))
	row[0] = s.Label()
	_, ys := s.curve(v.reading)
	for i, y := range ys {
		row[1+i] = v.cell(y)
	}
	if len(ys) < len(o.Ns) {
		row[1+len(ys)] = string(s.Status)
	}
	if !v.judges(s) {
		s.Claim, s.Verdict = "", ""
	}
	return append(row, s.Claim, v.fit(s).in(o.Variable), string(s.Verdict))
}

// duration writes a time with three digits at most.
func duration(seconds float64) string {
	switch {
	case seconds < 0.9995e-3:
		return fmt.Sprintf("%.3g µs", seconds*1e6)
	case seconds < 0.9995:
		return fmt.Sprintf("%.3g ms", seconds*1e3)
	}
	return fmt.Sprintf("%.3g s", seconds)
}

// WriteText writes the claim in words and the tables, and then a blank line.
func (o Outcome) WriteText(w io.Writer) error {
	var text strings.Builder
	fmt.Fprintf(&text, "%s: %s\n%s\n\n", o.Name, o.Title, wrap(o.Paper+" "+o.Note, 96))
	blocks := o.blocks()
	layout := rows.Table{First: 1, End: len(blocks[0][0]) - judgementColumns}
	layout.Fit(slices.Concat(blocks...)...)
	for _, b := range blocks {
		text.WriteString(layout.Lines("  ", b) + "\n")
	}
	_, err := io.WriteString(w, text.String())
	return err
}

func wrap(paragraph string, width int) string {
	lines := []string{""}
	for word := range strings.FieldsSeq(paragraph) {
		last := &lines[len(lines)-1]
		if utf8.RuneCountInString(*last+word) < width {
			*last = strings.TrimSpace(*last + " " + word)
		} else {
			lines = append(lines, word)
		}
	}
	return strings.Join(lines, "\n")
}

// Summary says in a sentence how the claims fared.
func (r Report) Summary() string {
	var work, space Report
	for _, o := range r.Experiments {
		if o.IsSpace() {
			space.Experiments = append(space.Experiments, o)
		} else {
			work.Experiments = append(work.Experiments, o)
		}
	}
	workHolds, spaceHolds := len(work.With(Holds)), len(space.With(Holds))
	switch {
	case len(work.With(Broken, Disagrees)) > 0:
		return "Counted work breaks a claim: " + strings.Join(r.With(Broken, Disagrees), "; ") + "."
	case len(space.With(Broken)) > 0:
		return "Live data breaks a claim: " + strings.Join(space.With(Broken), "; ") + "."
	case len(r.With(Undecided)) > 0:
		return "A limit left a claim undecided: " + strings.Join(r.With(Undecided), "; ") + "."
	case workHolds+spaceHolds == 0 && len(work.Experiments) == 0:
		return "There was no claim on live data to judge."
	case workHolds+spaceHolds == 0:
		return "There was no claim on counted work to judge."
	case spaceHolds == 0:
		return fmt.Sprintf("Counted work bears out every claim (%d).", workHolds)
	case workHolds == 0:
		return fmt.Sprintf("Live data bears out every claim (%d).", spaceHolds)
	}
	return fmt.Sprintf("Counted work bears out every claim (%d), and so does live data (%d).", workHolds, spaceHolds)
}

// WriteJSON writes r as one line.
func (r Report) WriteJSON(w io.Writer) error { return json.NewEncoder(w).Encode(r) }

// WriteCSV writes a row for each point.
func (r Report) WriteCSV(w io.Writer) error {
	lines := [][]string{{"experiment", "machine", "env", "member", "n", "size", "beta", "work_beta", "work_app", "work_var", "seconds", "verdict", "strategy", "live_bytes", "target"}}
	for _, o := range r.Experiments {
		for _, s := range o.Series {
			for _, p := range s.Points {
				work := make([]string, 3)
				if p.Work != nil {
					work = []string{fmt.Sprint(p.Work.Beta), fmt.Sprint(p.Work.App), fmt.Sprint(p.Work.Var)}
				}
				live := ""
				if o.IsSpace() {
					live = fmt.Sprint(*p.Fitted)
				}
				lines = append(lines, slices.Concat(
					[]string{o.Name, string(s.Machine), asText(s.Env), asText(p.Member), decimal(p.N), p.Size.String(), fmt.Sprint(p.Beta)},
					work, []string{decimal(p.Seconds), string(s.Verdict), string(s.Strategy), live, string(s.Target)}))
			}
		}
	}
	return csv.NewWriter(w).WriteAll(lines)
}

func decimal(x float64) string { return strconv.FormatFloat(x, 'f', -1, 64) }

// asText keeps a spreadsheet from taking a cell for a formula.
func asText(cell string) string {
	if strings.IndexAny(cell, "=+-@\t\r") == 0 {
		return "'" + cell
	}
	return cell
}
