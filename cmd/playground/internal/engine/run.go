package engine

import (
	"context"
	"fmt"
	"strings"
	"time"

	"lkvm/asm"
	"lkvm/cmd/internal/console"
	"lkvm/cmd/internal/run"
	"lkvm/internal/meter"
)

// A progress tells how far a run has come.
type progress struct {
	Beta   uint64 `json:"beta"`
	Output string `json:"output"` // so far
	Advice string `json:"advice"`
}

// A result is what exec would write for one term.
type result struct {
	Line      uint32 `json:"line"`
	Text      string `json:"text"`
	Reducible bool   `json:"reducible"` // the run reached its target, and a redex is left
	Beta      uint64 `json:"beta"`
	Stats     string `json:"stats"`
	Note      string `json:"note"`
	Failure   string `json:"failure"` // a limit, or an error
}

func (j *job) execute(p *asm.Program) *result {
	var out screen
	r, err := j.exec(p, &out)
	shown := &result{Line: lineOf(p), Beta: r.Transitions.Beta}
	if err == nil {
		shown.Note, err = r.Print(context.Background(), &out)
		err = r.Outcome(0, err)
	}
	if err != nil {
		shown.Failure = err.Error()
	}
	shown.Reducible = r.Status == meter.Done && j.config.Target != run.NF && !r.Term.IsZero() && !r.Term.IsNormal()
	var stats strings.Builder
	r.WriteStats(&stats)
	shown.Text, shown.Stats = out.text.String(), stats.String()
	return shown
}

// exec runs p, and reports its progress. Nothing interrupts it: the page stops a run by ending the worker.
func (j *job) exec(p *asm.Program, out *screen) (run.Result, error) {
	const interval = 100 * time.Millisecond
	c := j.config
	c.In, c.Out = strings.NewReader(j.Input), out
	c.Progress = func(beta uint64) {
		if time.Since(j.reported) > interval {
			j.reported = time.Now()
			j.send(reply{Progress: &progress{beta, out.text.String(), c.Advice()}})
		}
	}
	return run.Exec(context.Background(), p, c)
}

// A screen keeps as much output as a page can show, and refuses the rest.
type screen struct{ text strings.Builder }

func (s *screen) Write(p []byte) (int, error) {
	const capacity = 512 << 10
	n, _ := s.text.Write(p[:min(len(p), capacity-s.text.Len())])
	if n < len(p) {
		return n, fmt.Errorf("the output is cut after %s; lkvm exec writes it whole", console.Bytes(capacity))
	}
	return n, nil
}
