package main

import (
	"bytes"
	"cmp"
	"fmt"
	"io"
	"os"
	"runtime"
	"runtime/pprof"

	"lkvm/cmd/internal/run"
	"lkvm/cmd/lkvm/internal/atomicfile"
	"lkvm/cmd/lkvm/internal/profile"
)

// withFiles calls work, and writes the listings and the profiles asked for however it ends.
func (e *execution) withFiles(work func() error) error {
	for _, observer := range []struct {
		wanted bool
		around func(work func() error) error
	}{
		{e.flags.CPUProfile != "", e.withCPUProfile},
		{e.flags.MemProfile != "", e.withMemProfile},
		{e.flags.PerfMap, e.withPerfMap},
		{e.flags.Blocks != "", withFile(e.flags.Blocks, &e.config.Blocks)},
		{e.flags.Stopped != "", withFile(e.flags.Stopped, &e.stopped.w)},
	} {
		if inner := work; observer.wanted {
			work = func() error { return observer.around(inner) }
		}
	}
	return work()
}

// isObserved reports whether r has anything for [execution.observe].
func isObserved(r *run.Result) bool { return r.Profile != nil || r.Native != nil }

// observe adds a run to the profiles.
func (e *execution) observe(r *run.Result) {
	if r.Profile != nil {
		e.profiled(*r)
	}
	if r.Native != nil {
		e.native.Add(r.Result)
	}
}

func (e *execution) withCPUProfile(work func() error) error {
	if e.config.Sample {
		runtime.GOMAXPROCS(max(runtime.GOMAXPROCS(0), e.flags.jobs()+1)) // a goroutine takes the samples
	}
	e.native = profile.NewNativeTimes(cmp.Or(e.flags.File, exprName))
	var data bytes.Buffer
	if err := pprof.StartCPUProfile(&data); err != nil {
		return err
	}
	workErr := work()
	pprof.StopCPUProfile()
	cpu, err := profile.Parse(e.flags.CPUProfile, data.Bytes())
	if err == nil {
		e.native.Name(cpu)
		err = atomicfile.Write(e.flags.CPUProfile, cpu.Write)
	}
	return cmp.Or(err, workErr)
}

func (e *execution) withMemProfile(work func() error) error {
	workErr := work()
	runtime.GC() // the profile is as of the last collection
	write := func(w io.Writer) error { return pprof.Lookup("allocs").WriteTo(w, 0) }
	return cmp.Or(atomicfile.Write(e.flags.MemProfile, write), workErr)
}

// withPerfMap writes in place, since perf may read the map during the run.
func (e *execution) withPerfMap(work func() error) error {
	path := fmt.Sprintf("/tmp/perf-%d.map", os.Getpid())
	os.Remove(path) // an earlier process had this number; if its file stays, the next line says so
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o600)
	if err != nil {
		return fmt.Errorf("--perf-map: %w", err)
	}
	e.config.PerfMap = file
	workErr := work()
	return cmp.Or(file.Close(), workErr)
}

// withFile lets the work write to a file through *w. The file is kept however the work ends.
func withFile(path string, w *io.Writer) func(work func() error) error {
	return func(work func() error) error {
		var workErr error
		err := atomicfile.Write(path, func(file io.Writer) error {
			*w = file
			workErr = work()
			return nil
		})
		return cmp.Or(err, workErr)
	}
}
