package main

import (
	"bufio"
	"bytes"
	"cmp"
	"context"
	"fmt"
	"io"
	"iter"
	"runtime"
	"time"

	"lkvm/cmd/internal/console"
	"lkvm/cmd/internal/run"
	"lkvm/cmd/lkvm/internal/ordered"
	"lkvm/compiler"
	"lkvm/internal/meter"
)

// maxJobs bounds --jobs, since each job has a machine of its own.
const maxJobs = 1024

type jobCount int

func (n *jobCount) UnmarshalText(text []byte) error {
	value, err := console.ParseCount(string(text))
	if *n = jobCount(value); value > maxJobs {
		return fmt.Errorf("%s is too many; the most is %s", text, console.Count(maxJobs))
	}
	return err
}

// jobs returns how many terms run at a time.
func (f execFlags) jobs() int {
	if f.Jobs == nil {
		return 1
	}
	return cmp.Or(int(*f.Jobs), runtime.GOMAXPROCS(0))
}

// lines runs each line of the program as it arrives. A term that fails leaves
// its line of output empty, and the others still run.
func (e *execution) lines() error {
	ctx, cancel := context.WithCancel(e.ctx)
	defer cancel()
	name, text, close, err := e.flags.open(ctx, e.app)
	if err != nil {
		return err
	}
	defer close()
	jobs := e.flags.jobs()
	defer collectRarely()()
	e.config.Limits.MaxMemory = run.MemoryEach(e.flags.limits(), jobs)
	limitGoHeap(meter.Limits{MaxMemory: min(e.config.Limits.MaxMemory, 1<<50) * int64(jobs)})

	source := &lineSource{execution: e, name: name, text: text}
	sink := &lineSink{execution: e, name: name, out: bufio.NewWriterSize(e.stdout, console.BufferSize), start: time.Now()}
	err = e.withFiles(func() error {
		workers := make([]ordered.Worker[lineTask, lineAnswer], jobs)
		for i := range workers {
			workers[i] = newLineWorker(e)
		}
		return ordered.Run(ctx, cancel, source.tasks(ctx), workers, sink)
	})
	e.stderr.ClearStatus()
	if e.flags.Stats && sink.totals.Terms > 0 && !console.ClosedPipe(err) {
		sink.totals.Write(e.stderr, e.config, time.Since(sink.start))
	}
	if err = cmp.Or(err, e.ctx.Err(), source.err); err == nil && sink.terms == 0 {
		return fmt.Errorf("%s has no term: every line is blank, a comment or a definition", name)
	}
	return cmp.Or(err, exitSilently(int(sink.worst)))
}

// A lineTask is a line to run, or else a warning about a definition, which waits its turn among the answers.
type lineTask struct {
	line    *compiler.Line
	warning *compiler.Error
}

// A lineSource reads the tasks.
type lineSource struct {
	*execution
	name string
	text io.Reader
	err  error // that ended the reading
}

func (s *lineSource) tasks(ctx context.Context) iter.Seq[[]lineTask] {
	return func(yield func([]lineTask) bool) {
		var tasks []lineTask
		l := s.loader(ctx)
		options := l.options
		options.Warn = func(w *compiler.Error) { tasks = append(tasks, lineTask{warning: w}) }
		if s.err = s.check(options.Syntax); s.err != nil {
			return
		}
		for lines, err := range compiler.ReadLines(s.name, s.text, options) {
			tasks = append(make([]lineTask, 0, len(tasks)+len(lines)), tasks...)
			for i := range lines {
				tasks = append(tasks, lineTask{line: &lines[i]})
			}
			if s.err = l.explain(err); !yield(tasks) || ctx.Err() != nil {
				return
			}
			tasks = nil
		}
		yield(tasks)
	}
}

// check refuses a format that has no lines.
func (s *lineSource) check(syntax compiler.Syntax) error {
	start := make([]byte, console.BufferSize)
	n, err := s.text.Read(start)
	if err != nil && err != io.EOF {
		return err
	}
	// A file is rewound, and not wrapped: the compiler reads it twice, so that a line may use a later definition.
	if file, ok := s.text.(io.Seeker); !ok {
		s.text = io.MultiReader(bytes.NewReader(start[:n]), s.text)
	} else if _, err := file.Seek(int64(-n), io.SeekCurrent); err != nil {
		return err
	}
	if syntax == compiler.Auto {
		syntax = compiler.SyntaxOf(s.name)
	}
	if run.IsBytecode(s.name, start[:n]) || syntax == compiler.BLC8 {
		return fmt.Errorf("--lines needs source text or the characters of BLC, and %s holds one program", s.name)
	}
	return nil
}

// A lineSink writes the answers, and sums them up.
type lineSink struct {
	*execution
	name   string
	out    *bufio.Writer
	start  time.Time
	terms  uint64
	totals run.Totals
	worst  worstExit
	hinted bool
}

func (s *lineSink) Put(a *lineAnswer) error {
	if a.remarks != nil && len(a.remarks.warnings) > 0 {
		if err := s.out.Flush(); err != nil {
			return err
		}
		for _, w := range a.remarks.warnings {
			s.warn(w)
		}
	}
	if a.Line == 0 { // only a warning
		return nil
	}
	if s.terms++; s.flags.Stats {
		s.totals.Add(a.Measure)
	}
	if _, err := s.out.WriteString(a.text); err != nil || a.remarks == nil {
		return err
	}
	return s.remark(a.Line, a.remarks)
}

// remark writes what follows a line's result. Only Ctrl-C and a failed write end the whole run.
func (s *lineSink) remark(line int, r *remarks) error {
	if r.observed != nil {
		s.observe(r.observed)
	}
	if r.stopped != nil {
		s.stopped.add(r.stopped)
	}
	if s.hinted {
		r.hint = ""
	}
	if r.note == "" && r.hint == "" && r.err == nil {
		return nil
	}
	if err := s.out.Flush(); err != nil {
		return err
	}
	for _, note := range []string{r.note, r.hint} {
		if note != "" {
			s.stderr.Notef("%s", note)
		}
	}
	s.hinted = s.hinted || r.hint != ""
	err := r.err
	if err != nil && !hasPlace(err) {
		err = fmt.Errorf("%s:%d: %w", s.name, line, err)
	}
	code := s.report(err)
	if s.worst.add(code); code == exitInterrupted {
		return exitSilently(code)
	}
	return nil
}

func (s *lineSink) Flush(idle bool) error {
	if err := s.out.Flush(); err != nil {
		return err
	}
	if elapsed := time.Since(s.start); !idle && elapsed > run.Patience {
		s.stderr.Statusf("%s in %.1fs; Ctrl-C stops", console.Plural(s.terms, "term"), elapsed.Seconds())
	} else {
		s.stderr.ClearStatus()
	}
	return nil
}
