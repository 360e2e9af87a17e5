// Package steps gives the derivation of a term as one writes it on a board: a
// row for each term, with the next redex marked, the user's names kept, and
// definitions folded until they are needed.
//
//	node.go      terms, which know what redexes they hold
//	globals.go   the names that each term shows
//	load.go      a program → a term
//	strategy.go  a term → its next redex
//	rewrite.go   a redex → the next term
//	line.go      a term → a line, with its redex marked
//	cut.go       a line → what fits of it, around the redex
//	row.go       what is shown of a term
//	write.go     rows → text.go, json.go or latex.go
//	claim.go     a derivation → a claim that lkvm check accepts
//
// It also answers questions about a derivation that someone else has written.
//
//	route.go     where a redex or a difference is, through definitions
//	judge.go     whether one term follows from another
//	standard.go  whether it does by any number of steps
//	lesson.go    what to show of a step that is wrong
package steps

import (
	"cmp"
	"context"
	"errors"
	"iter"

	"lkvm/asm"
	"lkvm/cmd/internal/rows"
	"lkvm/cmd/internal/run"
	"lkvm/internal/meter"
)

// A Rule leads from one row to the next.
type Rule string

// The rules.
const (
	Beta   Rule = "beta"
	Eta    Rule = "eta"
	Unfold Rule = "unfold" // puts a definition in place of its name; it is no step
	Rename Rule = "rename" // makes way for the next rule; only a claim has it as a row of its own
)

// Cycle is the status of a derivation in which a term has come back.
const Cycle meter.Status = "cycle"

// Options configure a derivation. The zero value is 100 steps by name to normal form.
type Options struct {
	Strategy run.Strategy
	Target   run.Target
	Eta      bool   // goes on to contract the result's eta redexes
	Rows     uint64 // the most steps to take
	Width    int    // the most columns of a term; zero is the format's default
	Lambda   bool   // writes λ in place of a backslash
	Unfolded bool   // unfolds every definition from the start
	Limits   meter.Limits
}

// Resolve fills in the defaults. It refuses what has no derivation, and names what has.
func (o Options) Resolve() (Options, error) {
	if o.Strategy == run.ByNeed {
		return o, errors.New("call-by-need shares its arguments, which a plain term cannot show; use --strategy name, or see the sharing with lkvm trace --strategy need")
	}
	config, err := run.Config{Strategy: o.Strategy, Target: o.Target}.Prefer(run.Way{Machine: run.Substitution, Target: run.NF})
	o.Strategy, o.Target, o.Rows = config.Strategy, config.Target, cmp.Or(o.Rows, rows.Default)
	o.Limits.MaxMemory = run.Memory(o.Limits)
	return o, err
}

// Describe names the strategy and the target of resolved Options: "by name to nf".
func (o Options) Describe() string {
	return run.Config{Strategy: o.Strategy, Target: o.Target}.Describe()
}

// An Outcome tells how far a derivation has come.
type Outcome struct {
	Status  meter.Status // empty while it can go on
	Step    uint64       // the beta and eta steps taken
	Beta    uint64
	Repeats uint64 // of a Cycle: the earlier step that gave the same term
}

// A Derivation stands at one term, and can advance to the next.
type Derivation struct {
	Options // resolved
	Outcome
	program *asm.Program
	store   *store
	live    int64                  // the nodes of the term when they were last counted
	seen    map[fingerprint]uint64 // the step at which each term was reached

	renameFirst bool // no other rule renames a binder

	term *node
	made change // what gave the term
	next Rule   // empty at the result
	at   focus  // where next applies; with no node, everywhere
}

// A change is what a rule did.
type change struct {
	rule     Rule
	unfolded []string
	renamed  []Renaming
}

// New returns the derivation of p, at its first term. A limit that is met before that is a [*run.Stop].
func New(ctx context.Context, p *asm.Program, o Options) (*Derivation, error) {
	o, err := o.Resolve()
	if err = cmp.Or(err, asm.Verify(p)); err != nil {
		return nil, err
	}
	s := newStore(ctx, o.Eta, o.Limits.MaxMemory)
	term, renamed := s.load(p, !o.Unfolded)
	if s.halted != "" {
		return nil, &run.Stop{Status: s.halted, Limits: o.Limits}
	}
	d := s.derive(term, o)
	d.program, d.made.renamed = p, renamed
	return d, nil
}

// derive starts the derivation of a term, with resolved options.
func (s *store) derive(term *node, o Options) *Derivation {
	d := &Derivation{Options: o, store: s, term: term, live: s.nodes, seen: map[fingerprint]uint64{term.print: 0}}
	d.plan()
	return d
}

// All yields the present row and each that follows, until d has a Status.
func (d *Derivation) All(ctx context.Context) iter.Seq[Row] {
	return func(yield func(Row) bool) {
		for yield(d.Row()) && d.Advance(ctx) {
		}
	}
}

// plan finds the next rule, and sets the Status if it is not to be applied.
func (d *Derivation) plan() {
	var step Rule // that is next, once the definitions in its way are unfolded
	switch t := d.term; {
	case d.Step == d.Beta && t.has(pending(d.Strategy, d.Target)):
		step, d.at = Beta, find(t, strategyOf(d.Strategy))
	case d.Eta && t.has(etaRedex):
		step, d.at = Eta, find(t, d.outermostEta)
	case t.kind == definition:
		d.next, d.at = Unfold, focus{node: t}
		return
	case d.Target == run.NF && t.has(folded):
		d.next, d.at = Unfold, focus{}
		return
	default:
		d.next, d.at, d.Status = "", focus{}, meter.Done
		return
	}
	if d.next = step; d.at.kind == definition {
		d.next = Unfold
	}
	if step == Beta && d.Beta == meter.Steps(d.Limits) {
		d.Status = meter.MaxSteps
	} else if d.Step == d.Rows {
		d.Status = rows.Exhausted
	}
}

func (d *Derivation) outermostEta(n *node) way {
	if d.store.isEtaRedex(n) || !d.store.running() {
		return here
	}
	return leftmost(n, etaRedex)
}

// Advance applies the next rule, and reports whether it could. If not, d has a Status.
func (d *Derivation) Advance(ctx context.Context) bool {
	if d.Status = cmp.Or(d.Status, meter.Stopped(ctx)); d.Status != "" {
		return false
	}
	d.store.ctx = ctx
	d.recount()
	term, made := d.apply()
	if d.Status = d.store.halted; d.Status != "" {
		return false
	}
	if d.term, d.made = term, made; made.rule == Beta || made.rule == Eta {
		d.Step++
	}
	if made.rule == Beta {
		d.Beta++
		if earlier, ok := d.seen[term.print]; ok {
			d.Status, d.Repeats, d.next, d.at = Cycle, earlier, "", focus{}
			return true
		}
		d.seen[term.print] = d.Step
	}
	d.plan()
	return true
}

// apply returns the term that the next rule gives.
func (d *Derivation) apply() (*node, change) {
	r, made := &rewriter{store: d.store, term: d.term}, change{rule: d.next}
	var term *node
	switch {
	case d.next != Unfold:
		term = r.plug(d.at, r.contract(d.at))
	case d.at.node != nil:
		term, made.unfolded = r.plug(d.at, d.at.left), []string{d.at.name}
	default:
		term = r.unfoldAll()
		for n := range r.nodesOf(d.term, false, func(n *node) bool { return n.has(folded) }) {
			if n.kind == definition {
				made.unfolded = append(made.unfolded, n.name)
			}
		}
	}
	switch made.renamed = r.renamings(); {
	case made.renamed == nil || !d.renameFirst:
		return term, made
	case d.at.node == nil: // the binder may be inside a definition, so they are unfolded one by one
		d.at = find(d.term, func(n *node) way { return leftmost(n, folded) })
		return d.apply()
	}
	return r.apart(d.at), change{rule: Rename, renamed: made.renamed}
}

// recount lets the store forget the nodes that are garbage, each time that it may have doubled.
// An earlier term that is remembered counts as a node.
func (d *Derivation) recount() {
	if d.store.nodes <= 2*d.live {
		return
	}
	d.live = int64(len(d.seen))
	d.store.nodes = d.live
	for range d.store.nodesOf(d.term, true, everything) {
		d.live++
	}
	d.store.nodes = d.live
}
