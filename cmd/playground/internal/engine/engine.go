// Package engine does the jobs of the playground's page, with the code of the
// commands. Jobs and replies are JSON, and web/engine.js has the same types.
package engine

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"runtime/debug"
	"time"

	"lkvm/asm"
	"lkvm/cmd/internal/check"
	"lkvm/cmd/internal/console"
	"lkvm/cmd/internal/diagram"
	"lkvm/cmd/internal/run"
	"lkvm/compiler"
	"lkvm/internal/meter"
)

// A job is a task, with the settings of the page. As in a link, each is text, and a switch is "on" or empty.
type job struct {
	Task string // run, check, or the name of a view

	Term    string
	Syntax  string
	Prelude string
	Lines   string

	Machine   run.Machine
	Strategy  run.Strategy
	To        run.Target
	Eta       string
	Print     run.Print
	IO        run.IO
	Input     string
	MaxSteps  string `json:"max-steps"`
	MaxMemory string `json:"max-memory"`

	Line  uint32 `json:",string"` // under Lines, of the term to view; by default the first
	Rows  uint64 `json:",string"`
	Style diagram.Style
	Of    string // term or result

	config   run.Config
	send     func(reply)
	reported time.Time // of the last progress
}

// A reply has one of its fields set. A job may send any number.
type reply struct {
	Remark    *remark         `json:"remark,omitempty"`
	Progress  *progress       `json:"progress,omitempty"`
	Result    *result         `json:"result,omitempty"`
	Outline   *outline        `json:"outline,omitempty"`
	Claim     *check.Claim    `json:"claim,omitempty"`
	Recording json.RawMessage `json:"recording,omitempty"`
	SVG       string          `json:"svg,omitempty"`
	Failure   string          `json:"failure,omitempty"`
}

// A remark is an error, a warning or a note of the compiler.
type remark struct {
	Kind    string `json:"kind"`
	Line    int    `json:"line"` // 0 if it has no place in the term
	Column  int    `json:"column"`
	Message string `json:"message"`
}

// termName stands for the page's text in messages, as it does for that of -e.
const termName = "<term>"

// Serve does a job, and sends its replies as they come.
func Serve(request []byte, send func([]byte)) {
	j := &job{reported: time.Now(), send: func(r reply) {
		data, err := json.Marshal(r)
		if err != nil {
			data, _ = json.Marshal(reply{Failure: err.Error()})
		}
		send(data)
	}}
	if err := j.do(request); err != nil {
		j.send(reply{Failure: err.Error()})
	}
}

func (j *job) do(request []byte) error {
	if err := json.Unmarshal(request, j); err != nil {
		return err
	}
	if err := j.configure(); err != nil {
		return err
	}
	o, err := j.options()
	if err != nil {
		return err
	}
	if j.Task == "check" {
		j.check(o)
		return nil
	}
	programs, err := j.compile(o)
	if err != nil || len(programs) == 0 {
		return err
	}
	if j.Task != "run" {
		return j.view(programs)
	}
	for _, p := range programs {
		j.send(reply{Result: j.execute(p)})
	}
	return nil
}

func (j *job) configure() (err error) {
	var limits meter.Limits
	if j.MaxSteps != "" {
		steps, err := console.ParseCount(j.MaxSteps)
		if err != nil {
			return fmt.Errorf("%s: %w", asControl.Name("max-steps"), err)
		}
		limits.MaxSteps = &steps
	}
	if limits.MaxMemory, err = console.ParseBytes(j.MaxMemory); err != nil {
		return fmt.Errorf("%s: %w", asControl.Name("max-memory"), err)
	}
	if j.Lines != "" && j.IO != "" {
		return fmt.Errorf("%s cannot go with %s: only one program can have the input", asControl.Name("lines"), asControl.Name("io"))
	}
	// In WebAssembly even the machine's arena lies on the Go heap, which never
	// shrinks, and a refused allocation ends the worker. So garbage must go early.
	debug.SetMemoryLimit(limits.MaxMemory + 32<<20)
	j.config, err = run.Config{
		Machine: j.Machine, Strategy: j.Strategy, Target: j.To, Eta: j.Eta != "", Print: j.Print, Lambda: true, IO: j.IO, Limits: limits,
		Spell: asControl,
	}.Resolve()
	return err
}

// options returns those with which the text is read. Its warnings are sent as remarks.
func (j *job) options() (compiler.Options, error) {
	syntax, err := compiler.ParseSyntax(j.Syntax)
	return compiler.Options{
		Syntax: syntax, Prelude: j.Prelude != "", ByteInput: j.IO == run.Bytes, MaxMemory: j.config.Limits.MaxMemory,
		Free: j.config.FreeRule(false), Spell: asControl, Spans: j.Task == "steps" || j.Task == "trace",
		Warn:     func(warning *compiler.Error) { j.remark(warning) },
		ReadFile: func(string) ([]byte, error) { return nil, errors.New("the playground has only the prelude") },
	}, err
}

// compile returns the programs that the text holds. Its faults are sent as remarks.
func (j *job) compile(o compiler.Options) (programs []*asm.Program, err error) {
	faulty := false
	take := func(p *asm.Program, err error) bool {
		if err != nil {
			j.remark(err)
			faulty = true
		} else {
			programs = append(programs, p)
		}
		return true
	}
	if j.Lines == "" {
		p, err := compiler.Load(termName, []byte(j.Term), o)
		if err != nil && j.isExercise(o) {
			if j.Task == "run" {
				return nil, nil // the verdicts are its result
			}
			return nil, errors.New("there are only claims, and no term to show")
		}
		take(p, err)
	} else if compiler.Lines(termName, []byte(j.Term), o)(take); !faulty && len(programs) == 0 {
		err = errors.New("there is no term: every line is blank, a comment or a definition")
	}
	return programs, err
}

func (j *job) remark(err error) {
	r := &remark{Kind: "error", Message: err.Error()}
	if e, ok := errors.AsType[*compiler.Error](err); ok && e.File == termName {
		r.Line, r.Column, r.Message = e.Line, e.Column, e.Message
		if e.Note {
			r.Kind = "note"
		} else if e.Warning {
			r.Kind = "warning"
		}
	}
	j.send(reply{Remark: r})
}

// lineOf returns the line on which a program starts.
func lineOf(p *asm.Program) uint32 {
	if len(p.Pos) == 0 {
		return 1
	}
	return cmp.Or(p.Pos[0].Line, 1)
}
