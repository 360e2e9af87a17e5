package repl

import (
	"fmt"
	"math/big"
	"slices"
	"strings"

	"lkvm/internal/meter"
	"lkvm/internal/run"
	"lkvm/term"
)

// The effort that goes into recognising a result.
const (
	mostDefinitions = 500 // are looked at, the user's newest first
	mostNames       = 4   // are shown
	trialSteps      = 20_000
	trialMemory     = 32 << 20
)

// A form is a term that a name stands for, with its size for a quick first comparison.
type form struct {
	term term.Term
	size *big.Int
}

// knownTerms holds, for each definition looked at so far, its term and, if that
// is soon found, its normal form.
type knownTerms map[string][]form

// recognise returns what t is known as: a numeral, a boolean, definitions.
func (s *Session) recognise(t term.Term) (notes []string) {
	if t.IsZero() {
		return nil
	}
	if n, ok := t.Numeral(); ok {
		notes = append(notes, fmt.Sprintf("the numeral %d", n))
	}
	truth := ""
	if b, ok := t.Bool(); ok {
		truth = fmt.Sprint(b)
		notes = append(notes, "the boolean "+truth)
	}
	var names []string
	size := t.Size()
	isResult := func(f form) bool { return f.size.Cmp(size) == 0 && term.Equal(f.term, t) }
	for _, name := range s.candidates() {
		if len(names) == mostNames || s.ctx.Err() != nil {
			break
		}
		if name != truth && slices.ContainsFunc(s.forms(name), isResult) {
			names = append(names, name)
		}
	}
	if len(names) > 0 {
		notes = append(notes, "same as "+strings.Join(names, ", "))
	}
	return notes
}

// candidates returns the names to try: the user's own, newest first, and then the imported.
func (s *Session) candidates() (names []string) {
	own := s.defined()
	slices.Reverse(own)
	seen := map[string]bool{lastResult: true}
	for _, name := range append(own, s.scope.Names()...) {
		if !seen[name] && len(names) < mostDefinitions {
			seen[name], names = true, append(names, name)
		}
	}
	return names
}

func (s *Session) forms(name string) []form {
	if forms, ok := s.known[name]; ok {
		return forms
	}
	p, err := s.scope.Program(name)
	if err != nil {
		return nil
	}
	t := p.Term()
	forms := []form{{t, t.Size()}}
	if !t.IsNormal() {
		r, err := run.Exec(s.ctx, p, run.Config{
			Strategy: run.ByNeed, Target: run.NF, Limits: meter.Limits{MaxSteps: new(uint64(trialSteps)), MaxMemory: trialMemory},
		})
		if r.Status == meter.Interrupted {
			return forms
		} else if err == nil && r.Status == meter.Done {
			forms = append(forms, form{r.Term, r.Term.Size()})
		}
	}
	if s.known == nil {
		s.known = knownTerms{}
	}
	s.known[name] = forms
	return forms
}
