package compare

import (
	"bytes"
	"cmp"
	"fmt"
	"io"
	"slices"
	"strings"
	"time"

	"lkvm/cmd/internal/console"
	"lkvm/cmd/internal/run"
	"lkvm/internal/meter"
	"lkvm/machines"
	"lkvm/term"
)

const legend = "A percentage is the count beside it as a share of its bound:\n" +
	"  @l ≤ " + searchBound + ", or " + searchingBound + " on searching\n" +
	"  var ≤ " + quadraticBound + ", or " + linearBound + " on efficient-mam\n"

func (r *machinesReport) WriteText(w io.Writer) error {
	table := [][]string{slices.Concat([]string{"machine", "β"}, r.headings(), []string{"work", "time", "result"})}
	for _, row := range r.rows {
		table = append(table, slices.Concat(
			[]string{string(row.machine()), console.Count(row.Transitions.Beta)}, r.overhead(row),
			[]string{row.work(), brief(row.Elapsed), row.outcome()}))
	}
	text := bytes.NewBufferString(layOut(table, 1, r.Width))
	if fmt.Fprintf(text, "\n|t0| = %s. ", console.BigCount(r.size)); r.hasBounds() {
		text.WriteString(legend)
	} else {
		fmt.Fprintf(text, "Each machine runs %s to %s.\n", r.Strategy.Describe(), r.Target)
	}
	r.writeLimits(text)
	r.writeDepartures(text)
	r.writeVerdict(text)
	_, err := text.WriteTo(w)
	return err
}

// headings names the columns of overhead: the paper's with their bounds, or each kind that some machine made.
func (r *machinesReport) headings() (keys []string) {
	if r.hasBounds() {
		return []string{"@l", "bound", "var", "bound"}
	}
	for _, row := range r.rows {
		for _, tally := range row.overhead() {
			if tally.Count > 0 && !slices.Contains(keys, tally.Key) {
				keys = append(keys, tally.Key)
			}
		}
	}
	return keys
}

func (r *machinesReport) overhead(row row) (cells []string) {
	if !r.hasBounds() {
		counts := map[string]string{}
		for _, tally := range row.overhead() {
			counts[tally.Key] = console.Count(tally.Count)
		}
		for _, key := range r.headings() {
			cells = append(cells, cmp.Or(counts[key], none))
		}
		return cells
	}
	for _, b := range r.bounds(row) {
		if b.limit == nil {
			cells = append(cells, none, none)
		} else {
			cells = append(cells, console.Count(b.count), percent(b))
		}
	}
	return cells
}

// overhead lists the transitions that the machine counts, other than beta.
func (r row) overhead() []machines.Tally {
	if r.machine().Tuned() || r.machine() == run.Substitution {
		return nil
	}
	return append([]machines.Tally{
		{Key: "app", Count: r.Transitions.App, Work: r.Work.App},
		{Key: "var", Count: r.Transitions.Var, Work: r.Work.Var},
	}, r.OtherTallies()...)
}

func (r row) work() string {
	if r.machine().Tuned() {
		return none
	}
	work := r.Work.Beta
	for _, tally := range r.overhead() {
		work += tally.Work
	}
	return console.Count(work)
}

func (r row) outcome() string {
	var words []string
	if r.Status != meter.Done {
		words = append(words, string(r.Status))
	}
	switch r.verdict {
	case differs:
		return "DIFFERS"
	case agrees:
		words = append(words, "agrees")
	case unfoldsAgain:
		words = append(words, "unfolds again")
	case argumentFirst:
		words = append(words, "argument first")
	case unjudged:
	}
	return strings.Join(words, ", ")
}

func percent(b bound) string {
	switch share := 100 * b.share(); {
	case b.broken():
		return "BROKEN"
	case b.count > 0 && share < 0.1:
		return "<0.1%"
	case b.count > 0 && share < 9.95:
		return fmt.Sprintf("%.1f%%", share)
	default:
		return fmt.Sprintf("%.0f%%", share)
	}
}

// brief writes a time to three digits.
func brief(d time.Duration) string {
	unit := time.Microsecond
	for d >= 1000*unit {
		unit *= 10
	}
	return d.Round(unit).String()
}

func (r *machinesReport) writeLimits(w io.Writer) {
	for _, status := range []meter.Status{meter.MaxMemory, meter.Timeout} {
		names := r.names(func(row row) bool { return row.Status == status })
		if len(names) == len(r.rows) && len(names) > 1 {
			names = []string{"every machine"}
		}
		if len(names) > 0 {
			fmt.Fprintf(w, "Stopped by %s: %s.\n", r.limit(status), strings.Join(names, ", "))
		}
	}
}

// writeDepartures explains the differences that are no faults.
func (r *machinesReport) writeDepartures(w io.Writer) {
	if _, ok := r.find(func(row row) bool { return row.verdict == argumentFirst }); ok {
		fmt.Fprintln(w, "secd evaluates an argument before its function, so on the way it passes other terms.")
	}
	if again, ok := r.find(func(row row) bool { return row.verdict == unfoldsAgain }); ok {
		mad, _ := r.find(func(row row) bool { return row.machine() == again.against })
		fmt.Fprintln(w, "To save space, kam and vm unfold a recursive function again at each call, where mad remembers it.")
		var effects []string
		if more := again.Transitions.Beta - mad.Transitions.Beta; more > 0 {
			effects = append(effects, "takes "+console.Plural(more, "more beta step"))
		}
		if !again.reached {
			effects = append(effects, "runs into the limit")
		} else if !term.Equal(again.Term, mad.Term) {
			effects = append(effects, "leaves the function less far unfolded in the result")
		}
		fmt.Fprintf(w, "That is no disagreement: here it %s.\n", strings.Join(effects, ", and "))
	}
}

func (r *machinesReport) writeVerdict(w io.Writer) {
	if faults := r.Faults(); len(faults) > 0 {
		writeFaults(w, faults)
		return
	}
	first, _ := r.find(func(row row) bool { return row.reached })
	alike := r.names(func(row row) bool {
		return row.verdict == agrees && (row.against == "" || row.against == first.machine())
	})
	if again, ok := r.find(func(row row) bool { return row.verdict == unfoldsAgain && row.reached }); ok && term.Equal(again.Term, first.Term) {
		alike = r.names(func(row row) bool { return row.reached })
	}
	var verdict string
	switch {
	case len(alike) == 0:
		verdict = "no machine reached a result."
	case len(alike) == 1:
		verdict = fmt.Sprintf("%s reached %s", alike[0], describe(first.Term))
	default:
		verdict = fmt.Sprintf("%d machines agree on %s", len(alike), describe(first.Term))
	}
	switch {
	case !r.hasBounds():
		fmt.Fprintln(w, "Verdict: "+verdict)
	case len(alike) == 0:
		fmt.Fprintln(w, "Every bound holds, but "+verdict)
	case len(alike) == 1:
		fmt.Fprintln(w, "Every bound holds, and only "+verdict)
	default:
		fmt.Fprintln(w, "Every bound holds, and "+verdict)
	}
}

// names lists the machines whose rows pass a test.
func (r *machinesReport) names(test func(row) bool) (names []string) {
	for _, row := range r.rows {
		if test(row) {
			names = append(names, string(row.machine()))
		}
	}
	return names
}

func describe(result term.Term) string {
	if isShort(result) {
		return "this term: " + result.String()
	}
	return summary(result) + "."
}
