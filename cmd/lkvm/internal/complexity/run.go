package complexity

import (
	"cmp"
	"context"
	"fmt"
	"math/big"
	"slices"
	"strings"

	"lkvm/asm"
	"lkvm/cmd/internal/run"
	"lkvm/internal/meter"
)

// A Report is all that `lkvm complexity` measured.
type Report struct {
	Builds      []Build   `json:"builds"`
	Experiments []Outcome `json:"experiments"`
}

// An Outcome is the measurements of one experiment.
type Outcome struct {
	Description
	Note   string    `json:"note,omitempty"` // on the builds that it lacks
	Ns     []float64 `json:"n"`              // the variable at each member of the family
	Series []Series  `json:"series"`
}

// A Series is the measurements of one machine of one build.
type Series struct {
	Machine  run.Machine  `json:"machine"`
	Strategy run.Strategy `json:"strategy"`
	Target   run.Target   `json:"target"`
	Family   string       `json:"family,omitempty"` // where live data is measured
	Env      string       `json:"env,omitempty"`    // the build's Name, on a machine that has its environments
	Claim    string       `json:"claim,omitempty"`
	Work     *Fit         `json:"work,omitempty"` // of the experiment's quantity
	Time     *Fit         `json:"time,omitempty"`
	Verdict  Verdict      `json:"verdict"`
	// Status tells what stopped the series before the member after its last point, or is done.
	Status meter.Status `json:"status"`
	Points []Point      `json:"points"`
}

// A Point is one finished run.
type Point struct {
	Member  string        `json:"member"`
	N       float64       `json:"n"`
	Size    *big.Int      `json:"size"`
	Beta    uint64        `json:"beta"`
	Work    *meter.Counts `json:"work,omitempty"`     // nil on vm
	Fitted  *uint64       `json:"quantity,omitempty"` // the work, or the bytes, that the experiment is about
	Seconds float64       `json:"seconds"`
}

// A Verdict says how a series stands to its claim.
type Verdict string

// The verdicts.
const (
	Holds     Verdict = "holds"
	Broken    Verdict = "broken"
	Disagrees Verdict = "disagrees" // with an earlier series, on the number of beta steps
	Undecided Verdict = "undecided" // a limit stopped it
	TimedOnly Verdict = "timed only"
	NoClaim   Verdict = "no claim"
)

func newSeries(w run.Way, family string, b Build) Series {
	s := Series{Machine: w.Machine, Strategy: w.Strategy, Target: w.Target, Family: family, Status: meter.Done, Points: []Point{}}
	if w.Machine.Bytecode() {
		s.Env = b.Name
	}
	return s
}

// Label names the machine, with its strategy and its environments where they matter.
func (s Series) Label() string {
	label := string(s.Machine)
	if s.Family != "" || s.way() != usualWay(s.Machine) {
		label += " " + s.Strategy.Describe()
	}
	if s.Target != run.WHNF {
		label += " to " + string(s.Target)
	}
	if s.Family == "" && s.Env != "" {
		label += ", " + s.Env
	}
	return label
}

func (s Series) way() run.Way {
	return run.Way{Machine: s.Machine, Strategy: s.Strategy, Target: s.Target}
}

// With returns the series that have one of the verdicts, each as "experiment on machine".
func (r Report) With(verdicts ...Verdict) []string {
	var found []string
	for _, o := range r.Experiments {
		for _, s := range o.Series {
			if slices.Contains(verdicts, s.Verdict) {
				found = append(found, strings.TrimSpace(o.Name+" "+s.Family)+" on "+s.Label())
			}
		}
	}
	return found
}

// Run measures e. It tells progress of each run before making it.
func (e Experiment) Run(ctx context.Context, builds []Build, limits Limits, progress func(string)) (Outcome, error) {
	o := Outcome{Description: e.Description, Note: e.lacks(builds)}
	for _, m := range e.groups[0].members {
		o.Ns = append(o.Ns, m.n)
	}
	for _, g := range e.groups {
		programs := make([]*asm.Program, len(g.members))
		for i, m := range g.members {
			var err error
			if programs[i], err = m.load(); err != nil {
				return o, err
			}
		}
		first := len(o.Series)
		for _, w := range g.ways {
			for _, b := range e.buildsFor(w.Machine, builds) {
				s := newSeries(w, g.name, b)
				for i, m := range g.members {
					progress(fmt.Sprintf("%s on %s", m.describe(), s.Label()))
					point, status, err := e.measure(ctx, m, programs[i], w, b, limits)
					if err != nil {
						return o, err
					}
					if s.Status = status; status != meter.Done {
						break
					}
					s.Points = append(s.Points, point)
				}
				s.fit()
				s.judge(g.claim(w, b.Env), o.Series[first:])
				o.Series = append(o.Series, s)
			}
		}
	}
	return o, nil
}

// buildsFor returns the builds on which a machine is measured: all, if it has their
// environments. But an older build could not answer for space, or for explode-nf.
func (e Experiment) buildsFor(m run.Machine, builds []Build) []Build {
	if !m.Bytecode() || e.IsSpace() || e.target != "" {
		return builds[:1]
	}
	return builds
}

// lacks says which of the environments that e is about no build has, and how to add them.
func (e Experiment) lacks(builds []Build) string {
	var names, commands []string
	for _, env := range e.compares {
		if slices.ContainsFunc(builds, func(b Build) bool { return b.Env == env }) {
			continue
		}
		tags := "-tags env_" + env + " "
		if env == "list" {
			tags = ""
		}
		names, commands = append(names, env), append(commands, fmt.Sprintf("`go build %s-o lkvm-%s ./cmd/lkvm`", tags, env))
	}
	if names == nil {
		return ""
	}
	return fmt.Sprintf("No build with %s environments was measured. For that, run %s, and add `--with lkvm-%s`.",
		strings.Join(names, " or "), strings.Join(commands, " and "), strings.Join(names, " --with lkvm-"))
}

func (m member) describe() string {
	if m.steps == nil {
		return m.name
	}
	return fmt.Sprintf("%s for %d steps", m.name, *m.steps)
}

// measure returns the point of a member, which is p, unless the status is that of a limit.
func (e Experiment) measure(ctx context.Context, m member, p *asm.Program, w run.Way, b Build, limits Limits) (Point, meter.Status, error) {
	if e.IsSpace() {
		return m.measureSpace(ctx, p, w, limits)
	}
	r, err := b.measure(ctx, p, w, limits)
	point := Point{Member: m.name, N: m.n, Size: r.Size, Beta: r.Beta, Work: r.Work, Seconds: r.Seconds}
	if r.Work != nil {
		point.Fitted = new(e.work(r))
	}
	return point, r.Status, err
}

// shortestTime is the least time that is fitted, in seconds. Most of a shorter one may be that of starting the machine.
const shortestTime = 250e-6

// fit fills in the growth of live data, or of work and of time.
func (s *Series) fit() {
	if s.Family != "" {
		s.Work = fitSpace(s.curve(quantity))
		return
	}
	s.Work = fitGrowth(s.curve(quantity))
	// Times are too noisy to tell shapes apart, so they take the shape of an exact count.
	shape := Power
	if counted := cmp.Or(s.Work, fitGrowth(s.curve(betaSteps))); counted != nil && counted.Shape == Exponential {
		shape = Exponential
	}
	// Only the times after the last short one count. If there were three or more, so many must be left.
	xs, ys := s.curve(seconds)
	first := len(ys)
	for first > 0 && ys[first-1] >= shortestTime {
		first--
	}
	if len(ys)-first >= min(len(ys), 3) {
		s.Time = fitAs(shape, xs[first:], ys[first:])
	} else if s.Time = fitAs(shape, xs, ys); s.Time != nil {
		s.Time.TooShort = true
	}
}

// judge fills in the verdict.
func (s *Series) judge(c claim, earlier []Series) {
	var fit Fit // a bound needs none
	if s.Work != nil {
		fit = *s.Work
	}
	if c != nil {
		s.Claim = c.String()
	}
	switch {
	case slices.ContainsFunc(earlier, s.disagrees):
		s.Verdict = Disagrees
	case c != nil && s.Status != meter.Done:
		s.Verdict = Undecided
	case !s.isCounted():
		s.Verdict = TimedOnly
	case c == nil:
		s.Verdict = NoClaim
	case c.holds(fit, s.Points):
		s.Verdict = Holds
	default:
		s.Verdict = Broken
	}
}

func (s *Series) disagrees(other Series) bool {
	n := min(len(s.Points), len(other.Points))
	return other.Verdict != Disagrees && other.Strategy == s.Strategy && other.Target == s.Target &&
		!slices.EqualFunc(s.Points[:n], other.Points[:n], func(a, b Point) bool { return a.Beta == b.Beta })
}
