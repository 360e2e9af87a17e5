// Package profile turns what the VM counted in a lambda program into a pprof
// profile, and shows such profiles, and Go's profiles of the VM itself.
package profile

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	pprof "github.com/google/pprof/profile"

	"lkvm/asm"
	"lkvm/internal/facts"
	"lkvm/vm"
)

// The names of the functions that no definition names.
const (
	mainName    = "main"
	runtimeName = "(runtime)"
)

// A Builder adds up the runs of one program, or of the terms of one file.
type Builder struct {
	folder     string // of the program's file
	profile    *pprof.Profile
	functions  map[function]*pprof.Function
	locations  map[location]*pprof.Location
	dispatches dispatches
}

// A place is a position in source or, where there is none, an address.
type place struct {
	file         string
	line, column uint32
	addr         uint32
}

func (p place) String() string {
	if p.line == 0 {
		return fmt.Sprint(p.addr)
	}
	return fmt.Sprintf("%s:%d:%d", p.file, p.line, p.column)
}

type function struct {
	name string
	place
}

type location struct {
	function     *pprof.Function
	line, column uint32
}

// NewBuilder starts the profile of the program in a file, which need not exist.
func NewBuilder(file string) *Builder {
	return &Builder{
		folder: filepath.Dir(file),
		profile: &pprof.Profile{
			SampleType: []*pprof.ValueType{
				{Type: "beta", Unit: "count"},
				{Type: "transitions", Unit: "count"},
				{Type: "env_work", Unit: "count"},
				{Type: "bytes", Unit: "bytes"},
			},
			DefaultSampleType: "beta",
			PeriodType:        &pprof.ValueType{Type: "beta", Unit: "count"},
			Period:            1,
			// A mapping that has everything keeps pprof from asking for a binary.
			Mapping: []*pprof.Mapping{{
				ID: 1, File: filepath.Base(file), HasFunctions: true, HasFilenames: true, HasLineNumbers: true, HasInlineFrames: true,
			}},
		},
		functions:  map[function]*pprof.Function{},
		locations:  map[location]*pprof.Location{},
		dispatches: dispatches{},
	}
}

// Add adds a profiled run of p.
func (b *Builder) Add(p *asm.Program, r vm.Result) {
	b.profile.DurationNanos += r.Elapsed.Nanoseconds()
	b.dispatches.add(r.Profile)

	// A frame does not know where it called the next, so it stands at its function's start.
	frames := r.Profile.Frames
	starts, callers := map[uint32]*pprof.Location{}, make([]*pprof.Location, len(frames))
	for i, frame := range frames {
		if starts[frame.Function] == nil {
			starts[frame.Function] = b.start(functionAt(p, frame.Function))
		}
		callers[i] = starts[frame.Function]
	}

	// A pprof sample spells out its stack, so instructions at one place share one.
	type site struct {
		frame int
		leaf  *pprof.Location
	}
	samples := map[site]*pprof.Sample{}
	var stack []*pprof.Location
	for _, s := range r.Profile.Samples {
		if s.Cost == (vm.Cost{}) {
			continue
		}
		here := site{s.Stack, callers[s.Stack]}
		if at := placeOf(p, s.Addr); at.line != 0 {
			here.leaf = b.location(location{here.leaf.Line[0].Function, at.line, at.column})
		}
		if samples[here] == nil {
			stack = append(stack[:0], here.leaf)
			for f := frames[s.Stack].Parent; f >= 0; f = frames[f].Parent {
				stack = append(stack, callers[f])
			}
			samples[here] = &pprof.Sample{Location: slices.Clone(stack), Value: make([]int64, len(b.profile.SampleType))}
			b.profile.Sample = append(b.profile.Sample, samples[here])
		}
		charge(samples[here], s.Cost)
	}
}

// charge adds a cost, in the order of the sample types.
func charge(s *pprof.Sample, c vm.Cost) {
	for i, n := range [...]uint64{c.Beta, c.Transitions, c.EnvWork, c.Bytes} {
		s.Value[i] += int64(n)
	}
}

func functionAt(p *asm.Program, addr uint32) function {
	if int(addr) >= len(p.Code) {
		return function{name: runtimeName}
	}
	at := placeOf(p, addr)
	def, defined := facts.DefAt(p, addr)
	switch {
	case defined:
		return function{p.Names[def.Name], cmp.Or(inSource(p, def.Pos), at)}
	case addr == 0 || p.Code[addr].Op != asm.Grab:
		return function{mainName, at}
	}
	return function{"λ" + p.Names[p.Code[addr].Arg] + "@" + at.String(), at}
}

func placeOf(p *asm.Program, addr uint32) place {
	if int(addr) >= len(p.Pos) || p.Pos[addr].Line == 0 {
		return place{addr: addr}
	}
	return inSource(p, p.Pos[addr])
}

func inSource(p *asm.Program, pos asm.Pos) place {
	if pos.Line == 0 {
		return place{}
	}
	return place{file: p.Files[pos.File], line: pos.Line, column: pos.Column}
}

func (b *Builder) start(f function) *pprof.Location {
	known := b.functions[f]
	if known == nil {
		// With a SystemName, pprof would demangle the name.
		known = &pprof.Function{ID: uint64(len(b.functions) + 1), Name: f.name, Filename: f.file, StartLine: int64(f.line)}
		b.functions[f], b.profile.Function = known, append(b.profile.Function, known)
	}
	return b.location(location{known, f.line, f.column})
}

func (b *Builder) location(l location) *pprof.Location {
	known := b.locations[l]
	if known == nil {
		known = &pprof.Location{
			ID: uint64(len(b.locations) + 1), Mapping: b.profile.Mapping[0],
			Line: []pprof.Line{{Function: l.function, Line: int64(l.line), Column: int64(l.column)}},
		}
		b.locations[l], b.profile.Location = known, append(b.profile.Location, known)
	}
	return known
}

// Profile returns the sum of the runs so far. It shares their data with b.
func (b *Builder) Profile() Profile {
	uses, paths := map[string]int{}, map[string]string{}
	for f := range b.functions {
		uses[f.name]++
		if _, ok := paths[f.file]; !ok {
			paths[f.file] = b.path(f.file)
		}
	}
	for f, out := range b.functions {
		if uses[f.name] > 1 { // pprof would take them for one
			out.Name = f.name + "@" + f.place.String()
		}
		out.Filename = paths[f.file]
	}
	b.profile.Comments = b.dispatches.comments()
	return Profile{b.profile}
}

// path makes a source file's name absolute if it is where the program says, so
// that pprof finds it from any folder. Otherwise pprof searches its -source_path.
func (b *Builder) path(file string) string {
	path, err := filepath.Abs(filepath.Join(b.folder, filepath.FromSlash(file)))
	if info, statErr := os.Stat(path); err != nil || statErr != nil || !info.Mode().IsRegular() {
		return file
	}
	return path
}
