// Package viewer shows a derivation or a trace in a browser.
//
// Go records the run as JSON, whose types web/recording.js describes, and the
// scripts in web/ step through that. The playground loads them as they are; a
// saved page holds them, with its recording.
package viewer

import (
	"bufio"
	"cmp"
	"encoding/json"
	"io"

	"lkvm/cmd/internal/console"
	"lkvm/cmd/internal/run"
	"lkvm/internal/meter"
)

// A recorder writes a recording a frame at a time, so that none is kept in memory.
// Its JSON has no <, and so can stand in a script element.
type recorder struct {
	out    *bufio.Writer
	frames int
	err    error
}

// An ending tells why a recording has no more frames.
type ending struct {
	Status  meter.Status `json:"status"`
	Message string       `json:"message"`
}

// header is what all recordings start with.
type header struct {
	Title   string  `json:"title"`
	Files   []file  `json:"files"`
	Machine *figure `json:"machine,omitempty"` // of a trace
}

func newRecorder(w io.Writer, h header) *recorder {
	r := &recorder{out: bufio.NewWriter(w)}
	encode(r, `{"header":`, h)
	r.out.WriteString(`,"frames":[`)
	return r
}

func encode[T header | ending | stepsFrame | traceFrame](r *recorder, prefix string, value T) {
	r.out.WriteString(prefix)
	r.err = cmp.Or(r.err, json.NewEncoder(r.out).Encode(value))
}

// add writes a frame, and reports whether it could.
func add[Frame stepsFrame | traceFrame](r *recorder, f Frame) bool {
	separator := ","
	if r.frames++; r.frames == 1 {
		separator = ""
	}
	encode(r, separator, f)
	return r.err == nil
}

func (r *recorder) end(e ending) error {
	encode(r, `],"end":`, e)
	r.out.WriteString("}")
	return cmp.Or(r.err, r.out.Flush())
}

// endingOf describes the end of a run. Where it was not done and met no limit of
// its own, the recording has run out of rows.
func (p Program) endingOf(status meter.Status, beta uint64, limits meter.Limits) ending {
	e := ending{Status: status, Message: "the run goes on after the last step that is recorded"}
	switch status {
	case meter.Done:
		e.Message = "the run is done"
	case meter.MaxSteps, meter.MaxMemory, meter.Interrupted:
		e.Message = (&run.Stop{Status: status, Beta: beta, Limits: limits, Spell: p.Spell}).Error()
	case meter.Timeout:
		e.Message = "stopped by " + p.Spell.Name("timeout") + " after " + console.Plural(beta, "beta step")
	}
	return e
}
