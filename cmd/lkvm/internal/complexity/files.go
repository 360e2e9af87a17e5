package complexity

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"lkvm/asm"
	"lkvm/cmd/internal/console"
	"lkvm/cmd/internal/run"
	"lkvm/internal/meter"
)

// An Axis is what the growth of a user's family is measured against.
type Axis string

// The axes.
const (
	BySize  Axis = "size"  // the paper's |t0|
	BySteps Axis = "steps" // the beta steps
	ByName  Axis = "name"  // the last number in the file's name
)

// A File is a member of a user's family.
type File struct {
	Name    string
	Program *asm.Program
}

// A Family is a user's own programs, with what is to be measured of them.
type Family struct {
	Files []File
	Axis  Axis
	// Machines, if there are none, are all that follow the strategy to the target.
	Machines []run.Machine
	// Strategy and Target, where they are empty, follow the rest as in exec.
	Strategy run.Strategy
	Target   run.Target
	Limits   Limits
}

// Work returns the experiment that holds the total work on the files against the paper's bounds.
func (f Family) Work(ctx context.Context) (Experiment, error) {
	e := Experiment{work: totalWork, Description: Description{
		Name: "files", Title: "your family", Quantity: "total work", Variable: f.Axis.variable(),
		Paper: fmt.Sprintf("On any term of size |t0| that takes β steps, work is at most proportional to the claim; it holds while the factor stays within %d.",
			boundFactor),
	}}
	ways, err := f.ways()
	if err != nil {
		return e, err
	}
	if len(f.Files) < 2 {
		return e, errors.New("a family needs two files or more, of growing size")
	}
	if !slices.ContainsFunc(ways, func(w run.Way) bool { return w.Strategy == run.ByName && w.Target == run.WHNF }) {
		e.Paper = "The paper bounds the work of call-by-name to weak head normal form only, so nothing is claimed here."
	}
	members, err := f.members(ctx)
	e.groups = []group{{members: members, ways: ways, claim: generalBound}}
	return e, err
}

// Space returns the experiment that measures the live data of each file's run, or
// of the one file's run at several points.
func (f Family) Space(ctx context.Context) (Experiment, error) {
	e := Experiment{Description: Description{
		Name: "space", Title: "what your programs keep alive", Quantity: liveData, Variable: f.Axis.variable(),
		Paper: "The paper has no bound on space, so nothing is claimed here. " + liveDataIs,
	}}
	g, err := group{name: "your family", claim: byWay(nil)}, error(nil)
	if g.ways, err = f.ways(); err != nil {
		return e, err
	}
	if len(f.Files) > 1 {
		g.members, err = f.members(ctx)
	} else {
		g.name, e.Variable = f.Files[0].Name, BySteps.variable()
		g.members, err = f.stages(ctx, f.Files[0])
	}
	e.groups = []group{g}
	return e, err
}

// way returns the way in which exec would run the files, on a machine or on its own choice.
func (f Family) way(m run.Machine) (run.Way, error) {
	config, err := run.Config{Machine: m, Strategy: f.Strategy, Target: f.Target}.Resolve()
	return config.Way(), err
}

func (f Family) ways() (ways []run.Way, err error) {
	for _, m := range f.Machines {
		w, err := f.way(m)
		if err != nil {
			return nil, err
		}
		ways = append(ways, w)
	}
	if ways != nil {
		return ways, nil
	}
	chosen, err := f.way("")
	return slices.DeleteFunc(run.Ways(), func(w run.Way) bool {
		// Where the Searching AM runs, it does the work of plain substitution.
		return w.Strategy != chosen.Strategy || w.Target != chosen.Target || w == usualWay(run.Substitution)
	}), err
}

// members returns the files, in the order of the axis.
func (f Family) members(ctx context.Context) (members []member, err error) {
	for _, file := range f.Files {
		n, err := f.place(ctx, file)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", file.Name, err)
		}
		members = append(members, member{name: file.Name, n: n, load: file.load})
	}
	slices.SortStableFunc(members, func(a, b member) int { return cmp.Compare(a.n, b.n) })
	for i, m := range members[1:] {
		if before := members[i]; before.n == m.n {
			return nil, fmt.Errorf("%s and %s both have %s = %.0f, and a family must grow; leave one out, or choose another --against",
				before.name, m.name, f.Axis.variable(), m.n)
		}
	}
	return members, nil
}

// stages returns a file's run, stopped at more and more steps up to its end.
// A run that is long or endless is stopped where the built-in loops are.
func (f Family) stages(ctx context.Context, file File) ([]member, error) {
	const shortest, longest = 8 * firstStage, 1 << 20
	if cmp.Or(f.Axis, BySteps) != BySteps {
		return nil, fmt.Errorf("--against %s needs two files or more: the space of one is measured against its steps", f.Axis)
	}
	ways, err := f.ways()
	if err != nil {
		return nil, err
	}
	timed, cancel := context.WithTimeout(ctx, f.Limits.Timeout)
	defer cancel()
	r, err := run.Exec(timed, file.Program, configure(ways[0], meter.Limits{MaxSteps: new(uint64(longest)), MaxMemory: f.Limits.Memory}))
	switch steps := r.Transitions.Beta; {
	case err != nil || ctx.Err() != nil:
		return nil, errors.Join(err, ctx.Err())
	case r.Status != meter.Done:
		return stagesTo(loopSteps, file.Name, file.load), nil
	case steps < shortest:
		return nil, fmt.Errorf("%s takes %s, too few to show how its space grows; give a longer run, or several files",
			file.Name, console.Plural(steps, "beta step"))
	default:
		return stagesTo(steps, file.Name, file.load), nil
	}
}

func (f File) load() (*asm.Program, error) { return f.Program, nil }

func (a Axis) variable() string {
	return map[Axis]string{BySize: "|t0|", BySteps: "β", ByName: "N"}[cmp.Or(a, BySize)]
}

// greatest is the greatest value on an axis. Up to it a float64 holds every whole number.
const greatest = 1 << 53

// place returns a file's value on the axis.
func (f Family) place(ctx context.Context, file File) (n float64, err error) {
	switch f.Axis {
	case BySteps:
		w, err := f.way("")
		if err != nil {
			return 0, err
		}
		r, err := measure(ctx, file.Program, w, f.Limits)
		if err != nil {
			return 0, err
		}
		if r.Status != meter.Done {
			return 0, fmt.Errorf("its steps cannot be counted: the run was stopped by --%s", r.Status)
		}
		n = float64(r.Beta)
	case ByName:
		stem := strings.TrimSuffix(filepath.Base(file.Name), filepath.Ext(file.Name))
		numbers := regexp.MustCompile(`[0-9]+`).FindAllString(stem, -1)
		if numbers == nil {
			return 0, errors.New("--against name needs a number in the name of each file")
		}
		n, _ = strconv.ParseFloat(numbers[len(numbers)-1], 64) // too many digits give infinity
	default:
		n, _ = file.Program.Term().Size().Float64()
	}
	if n < 1 || n > greatest {
		return 0, fmt.Errorf("--against %s needs values from 1 to 2^53, and this has %.3g", cmp.Or(f.Axis, BySize), n)
	}
	return n, nil
}
