package trace

import (
	"slices"

	"lkvm/cmd/internal/run"
)

// Shortcut says what a trace of the tuned machine shows.
const Shortcut = "vm fuses transitions, so this is the KAM with vm's shortcut: a variable argument pushes the closure that it is bound to"

// A Figure says which components a machine's states have, and gives its rules.
type Figure struct {
	Title                      string
	Code, Stack, Control, Dump bool
	Global                     bool // one environment
	Local                      bool // closures
	Heap                       bool // updates: on the KAM its closures go by their numbers
	Bytecode                   bool
	Rules                      []Rule
}

// A Rule is a transition, as a state before and a state after.
type Rule struct{ Label, Text string }

// The labels of the KAM's transitions.
const (
	final        = ""
	appLeft      = "@l"
	rootBeta     = "rβ"
	variable     = "var"
	update       = "update"
	under        = "under"
	intoArgument = "arg"
	up           = "up"
	reuse        = "reuse"
)

// FigureOf returns the figure of resolved options.
func FigureOf(o Options) Figure {
	push := Rule{"@l", "t u | π | E  →  t | u::π | E"}
	delay := Rule{"rβ", "λx.t | u::π | E  →  t | π | [x←u]::E"}
	copyEntry := Rule{"var", "x | π | E  →  t | π | E, where E has [x←t]; the copy of t has fresh names"}
	//exhaustive:enforce
	switch o.Machine {
	case run.KAM:
		return kamFigure("Krivine Abstract Machine", o)
	case run.VM:
		return kamFigure(Shortcut, o)
	case run.Substitution:
		return Figure{Title: "Reduction by substitution", Code: true, Rules: []Rule{substitutionRule(o)}}
	case run.Searching:
		return Figure{Title: "Searching Abstract Machine", Code: true, Stack: true, Rules: []Rule{
			{"@l", "t u | π  →  t | u::π"},
			{"rβ", "λx.t | u::π  →  t{x←u} | π"},
		}}
	case run.Micro:
		return Figure{Title: "Micro-Substituting Abstract Machine", Code: true, Global: true, Rules: []Rule{
			{"dβ", "(λx.t) u r₁ … rₖ | E  →  t r₁ … rₖ | [x←u]::E"},
			{"var", "x r₁ … rₖ | E  →  t r₁ … rₖ | E, where E has [x←t]; the copy of t has fresh names"},
		}}
	case run.MAM:
		return Figure{Title: "Milner Abstract Machine", Code: true, Stack: true, Global: true, Rules: []Rule{push, delay, copyEntry}}
	case run.EfficientMAM:
		return Figure{Title: "Efficient Milner Abstract Machine", Code: true, Stack: true, Global: true, Rules: []Rule{
			push,
			{"rβ1", "λx.t | y::π | E  →  t{x←y} | π | E"},
			{"rβ2", delay.Text + ", where u is no variable"},
			copyEntry,
		}}
	case run.MAD:
		return Figure{Title: "Milner Abstract Machine by Need", Code: true, Stack: true, Dump: true, Global: true, Heap: true, Rules: []Rule{
			{"@l", "t u | π | D | E  →  t | u::π | D | E"},
			{"rβ", "λx.t | u::π | D | E  →  t | π | D | [x←u]::E"},
			{"var", "x | π | D | E₁::[x←t]::E₂  →  t | ε | (E₁, x, π)::D | E₂"},
			{"update", "v | ε | (E₁, x, π)::D | E₂  →  v | π | D | E₁::[x←v]::E₂; the copy of v has fresh names"},
		}}
	case run.CEK:
		return Figure{Title: "CEK Machine", Code: true, Stack: true, Local: true, Rules: []Rule{
			{"app", "t u | e | π  →  t | e | arg(u, e)::π"},
			{"swap", "v | e | arg(u, e′)::π  →  u | e′ | fun(v, e)::π"},
			{"β", "v | e | fun(λx.t, e′)::π  →  t | [x←(v, e)]::e′ | π"},
			{"var", "x | e | π  →  v | e′ | π, where e(x) = (v, e′)"},
			{"neutral", "v | e | fun(n, e′)::π  →  n (v, e) | ε | π, where n is no abstraction"},
		}}
	case run.SECD:
		return Figure{Title: "SECD Machine", Stack: true, Control: true, Dump: true, Local: true, Rules: []Rule{
			{"app", "S | e | t u::C | D  →  S | e | u::t::ap::C | D"},
			{"var", "S | e | x::C | D  →  e(x)::S | e | C | D"},
			{"close", "S | e | v::C | D  →  (v, e)::S | e | C | D"},
			{"β", "(λx.t, e′)::c::S | e | ap::C | D  →  ε | [x←c]::e′ | t::ε | (S, e, C)::D"},
			{"return", "c::ε | e′ | ε | (S, e, C)::D  →  c::S | e | C | D"},
			{"neutral", "n::c::S | e | ap::C | D  →  (n c)::S | e | C | D, where n is no abstraction"},
		}}
	}
	return Figure{}
}

func substitutionRule(o Options) Rule {
	const step = "(λx.t) u  →  t{x←u}, "
	switch {
	case o.Strategy == run.Applicative:
		return Rule{"β", step + "at the leftmost redex that holds no other"}
	case o.Strategy == run.ByValue:
		return Rule{"β", step + "once u is a value"}
	case o.Target == run.NF:
		return Rule{"lo", step + "at the leftmost-outermost redex"}
	case o.Target == run.HNF:
		return Rule{"h", step + "at the head, under the binders"}
	default:
		return Rule{"wh", step + "at the head"}
	}
}

func kamFigure(title string, o Options) Figure {
	lazy := o.Strategy == run.ByNeed
	f := Figure{Title: title, Code: true, Stack: true, Local: true, Bytecode: true, Heap: lazy, Rules: []Rule{
		{appLeft, "t u | e | π  →  t | e | (u, e)::π"},
		{rootBeta, "λx.t | e | c::π  →  t | [x←c]::e | π"},
		{variable, "x | e | π  →  t | e′ | π, where e(x) = (t, e′)"},
	}}
	if lazy {
		f.Rules[2].Text = "x | e | π  →  t | e′ | #c::π, where e(x) = c = (t, e′); only an application gets the frame #c"
	}
	others := []Rule{
		{update, "v | e | #c::π  →  v | e | π, and c := (v, e)"},
		{under, "λx.t | e | π  →  t | [x←x]::e | λx.□::π, where π has no argument on top"},
		{intoArgument, "n | e | (u, e′)::π  →  u | e′ | n □::π, where n is a normal form"},
		{up, "n | e | λx.□::π  →  λx.n | ε | π, and n | e | m □::π  →  m n | ε | π"},
		{reuse, "λx.t | e | π  →  n | ε | π, where this closure is known to have the normal form n"},
	}
	has := otherTransitions(lazy, o.Target)
	f.Rules = append(f.Rules, slices.DeleteFunc(others, func(r Rule) bool { return !slices.Contains(has, r.Label) })...)
	return f
}

// otherTransitions lists those that the KAM needs beyond the paper's three.
func otherTransitions(lazy bool, target run.Target) (labels []string) {
	if lazy {
		labels = append(labels, update)
	}
	if target != run.WHNF {
		labels = append(labels, under)
	}
	if target == run.NF {
		labels = append(labels, intoArgument, up)
	}
	if lazy && target == run.NF {
		labels = append(labels, reuse)
	}
	return labels
}
