package compare

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"math/big"
	"slices"

	"lkvm/asm"
	"lkvm/cmd/internal/console"
	"lkvm/cmd/internal/run"
	"lkvm/internal/meter"
	"lkvm/machines"
	"lkvm/term"
)

// A strategiesReport shows what each strategy makes of one term.
type strategiesReport struct {
	Options
	endings []ending
	normal  *ending // the first that is a normal form, which keeps its term
	faults  []string
}

// An ending is the outcome of a strategy, and a line of JSON.
type ending struct {
	Strategy   run.Strategy `json:"strategy"`
	Target     run.Target   `json:"to"`
	Machine    run.Machine  `json:"machine"`
	Status     meter.Status `json:"status"`
	Loops      bool         `json:"loops,omitempty"`
	Beta       uint64       `json:"beta"`
	Result     string       `json:"result,omitempty"` // unless it is large
	ResultSize *big.Int     `json:"result_size,omitempty"`

	summary string
	term    term.Term
}

// longestResult is the greatest size of a result that the JSON holds.
const longestResult = 100_000

func compareStrategies(ctx context.Context, p *asm.Program, o Options) (Report, error) {
	report, program := &strategiesReport{Options: o}, p.Term()
	for _, strategy := range run.Strategies {
		for _, target := range run.Targets {
			config, err := run.Config{Strategy: strategy, Target: target}.Resolve()
			if err != nil || o.Target != "" && o.Target != target || ctx.Err() != nil {
				continue
			}
			limited := o
			steps, loops := findLoop(ctx, program, config)
			if loops && o.Limits.MaxSteps == nil {
				limited.Limits.MaxSteps = &steps
			}
			result, err := limited.exec(ctx, p, config.Way())
			if err != nil {
				return nil, err
			}
			report.add(ctx, result, loops)
		}
	}
	return report, nil
}

// findLoop makes the first steps of a strategy by substitution, while the term
// is small, and returns the step that comes back to an earlier term, if it sees one.
func findLoop(ctx context.Context, program term.Term, config run.Config) (step uint64, found bool) {
	const steps, memory = 256, 256 << 10
	if config.Strategy == run.ByNeed {
		config.Strategy = run.ByName // they end on the same terms
	}
	config.Print, config.Limits = run.None, meter.Limits{MaxSteps: new(uint64(steps)), MaxMemory: memory}
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	var earlier term.Term // at the last power of two, as in Brent's search for a cycle
	options := config.TreeOptions()
	options.Watch = func(s machines.State) {
		now, status := s.Decode()
		if found = status == meter.Done && step > 0 && term.Equal(now, earlier); found || status != meter.Done {
			stop()
			return
		}
		if step&(step-1) == 0 {
			earlier = now
		}
		step++
	}
	_, err := machines.Run(ctx, machines.Substitution, program, options)
	return step, found && err == nil
}

func (r *strategiesReport) add(ctx context.Context, result run.Result, loops bool) {
	way := result.Config.Way()
	e := ending{Strategy: way.Strategy, Target: way.Target, Machine: way.Machine, Status: result.Status, Loops: loops, Beta: result.Transitions.Beta}
	if e.Status == meter.Done {
		e.ResultSize, e.summary = r.sizeOf(ctx, result.Term), summary(result.Term)
		if e.ResultSize != nil && e.ResultSize.Cmp(big.NewInt(longestResult)) <= 0 {
			e.Result = result.Term.String()
		}
	}
	r.endings = append(r.endings, e)
	switch {
	case e.Status != meter.Done:
	case loops:
		r.faults = append(r.faults, fmt.Sprintf("%s ends %s, where substitution loops", e.Machine, e.Strategy.Describe()))
	case e.Target != run.NF:
	case r.normal == nil:
		e.term, r.normal = result.Term, &e
	case !term.Equal(result.Term, r.normal.term):
		r.faults = append(r.faults, fmt.Sprintf("the normal forms %s and %s differ", r.normal.Strategy.Describe(), e.Strategy.Describe()))
	}
}

// sizeOf returns the exact size of a result for the JSON, or nil if that takes longer than a run may.
func (r *strategiesReport) sizeOf(ctx context.Context, result term.Term) *big.Int {
	if !r.JSON {
		return nil
	}
	ctx, cancel := context.WithTimeout(ctx, r.Timeout)
	defer cancel()
	size, _ := result.SizeContext(ctx)
	return size
}

func (r *strategiesReport) Faults() []string { return r.faults }

func (r *strategiesReport) Finished() bool {
	return slices.ContainsFunc(r.endings, func(e ending) bool { return e.Status == meter.Done })
}

func (r *strategiesReport) WriteJSON(w io.Writer) error {
	encoder := json.NewEncoder(w)
	encoder.SetEscapeHTML(false)
	for _, e := range r.endings {
		if err := encoder.Encode(e); err != nil {
			return err
		}
	}
	return nil
}

func (r *strategiesReport) WriteText(w io.Writer) error {
	table := [][]string{{"strategy", "to", "machine", "ends", "β", "result"}}
	for _, e := range r.endings {
		ends, beta, result := "yes", console.Count(e.Beta), e.summary
		if e.Status != meter.Done && e.Loops {
			ends, beta, result = "never", none, "it loops: a term comes back"
		} else if e.Status != meter.Done {
			ends, result = "not yet", "stopped by "+r.limit(e.Status)
		}
		table = append(table, []string{string(e.Strategy), string(e.Target), string(e.Machine), ends, beta, result})
	}
	text := bytes.NewBufferString(layOut(table, 4, r.Width))
	writeFaults(text, r.faults)
	_, err := text.WriteTo(w)
	return err
}
