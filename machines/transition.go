package machines

// A Transition is a label from the machines' figures.
type Transition uint8

// The transitions.
const (
	Final       Transition = iota // none applies
	AppLeft                       // @l
	Var                           // var
	WeakHead                      // wh: a step of the strategy by name itself
	RootBeta                      // rβ
	DelayedBeta                   // dβ
	RootBeta1                     // rβ1: the argument is a variable
	RootBeta2                     // rβ2: it is not
	Beta                          // β: a step by value or in applicative order
	App                           // app: the CEK or the SECD takes an application apart
	Swap                          // swap: the CEK turns from the function to the argument
	Close                         // close: the SECD pairs a value with its environment
	Return                        // return: the SECD leaves a function's body
	Neutral                       // neutral: a free variable, or what it has become, takes an argument
	Update                        // update: the MAD writes a value into the environment
	transitionKinds
)

var transitions = [transitionKinds]struct{ label, key string }{
	AppLeft:     {"@l", "app"},
	Var:         {"var", "var"},
	WeakHead:    {"wh", "beta"},
	RootBeta:    {"rβ", "beta"},
	DelayedBeta: {"dβ", "beta"},
	RootBeta1:   {"rβ1", "beta"},
	RootBeta2:   {"rβ2", "beta"},
	Beta:        {"β", "beta"},
	App:         {"app", "app"},
	Swap:        {"swap", "swap"},
	Close:       {"close", "close"},
	Return:      {"return", "return"},
	Neutral:     {"neutral", "neutral"},
	Update:      {"update", "update"},
}

// String returns the figure's label, or "" for Final.
func (t Transition) String() string {
	if t >= transitionKinds {
		return "?"
	}
	return transitions[t].label
}

// IsBeta reports whether t is a beta transition. The others are overhead.
func (t Transition) IsBeta() bool { return t >= WeakHead && t <= Beta }

// A Tally counts one kind of transition of a run.
type Tally struct {
	// Key names the kind as the command's JSON does: beta, app, var, swap,
	// close, return, neutral or update.
	Key   string
	Count uint64
	Work  uint64
}

// An account is what a run has made and spent so far.
type account struct {
	kind       Kind
	beta       uint64
	made, work [transitionKinds]uint64
}

func (a *account) tally(key string) Tally {
	sum := Tally{Key: key}
	for t := range transitionKinds {
		if transitions[t].key == key {
			sum.Count += a.made[t]
			sum.Work += a.work[t]
		}
	}
	return sum
}

func (a *account) tallies() []Tally {
	var all []Tally
	for _, t := range a.kind.row().tallies {
		all = append(all, a.tally(transitions[t].key))
	}
	return all
}

// counts returns the three kinds of transition that the paper has, and their work.
func (a *account) counts() (made, work Counts) {
	beta, app, variable := a.tally("beta"), a.tally("app"), a.tally("var")
	return Counts{Beta: beta.Count, App: app.Count, Var: variable.Count}, Counts{Beta: beta.Work, App: app.Work, Var: variable.Work}
}
