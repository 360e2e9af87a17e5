package check

import (
	"strings"

	"lkvm/cmd/internal/run"
	"lkvm/cmd/internal/steps"
)

// A way is how a relation is decided.
type way uint8

const (
	renaming way = iota
	unfolding
	oneStep
	manySteps
	normalising
)

// A relation is what a step asks of the terms on its two sides.
type relation struct {
	way      way
	move     steps.Move
	unfolded bool   // it sees through definitions
	by       string // the steps that it allows, for a message

	sign      string     // without its direction and its form, such as "n*"
	backwards bool       // it leads from the right side to the left
	form      steps.Form // that the right side must have, or 0
}

var (
	anyBeta   = steps.Move{Rule: steps.Beta}
	outermost = steps.Move{Rule: steps.Beta, Strategy: run.ByName}
	innermost = steps.Move{Rule: steps.Beta, Strategy: run.Applicative}
)

var relations = map[string]relation{
	"a":  {way: renaming},
	"d":  {way: unfolding, unfolded: true},
	"b":  {way: oneStep, move: anyBeta, by: "one beta step"},
	"e":  {way: oneStep, move: steps.Move{Rule: steps.Eta}, by: "one eta step"},
	"n":  {way: oneStep, move: outermost, unfolded: true, by: "one leftmost-outermost step"},
	"p":  {way: oneStep, move: innermost, unfolded: true, by: "one leftmost-innermost step"},
	"*":  {way: manySteps, move: anyBeta, unfolded: true, by: "beta steps"},
	"n*": {way: manySteps, move: outermost, unfolded: true, by: "leftmost-outermost steps"},
	"p*": {way: manySteps, move: innermost, unfolded: true, by: "leftmost-innermost steps"},
	"~":  {way: normalising, unfolded: true},
}

var (
	forms     = map[string]steps.Form{"s": steps.Normal, "w": steps.WeakNormal, "h": steps.HeadNormal}
	formNames = map[steps.Form]string{steps.Normal: "normal form", steps.WeakNormal: "weak normal form", steps.HeadNormal: "head normal form"}
)

// parseRelation reads a relation that the compiler has accepted, such as "=n*:w>" or "<b=".
func parseRelation(text string) relation {
	sign, form, _ := strings.Cut(text[1:len(text)-1], ":")
	r, ok := relations[sign]
	if !ok {
		panic("check: the compiler has accepted the unknown relation " + text)
	}
	r.sign, r.backwards, r.form = sign, text[0] == '<', forms[form]
	return r
}

// searches reports whether deciding r may take for ever.
func (r relation) searches() bool { return r.way == manySteps || r.way == normalising }

// ends returns the side that r leads from, and the side that it leads to.
func (r relation) ends(left, right *side) (from, to *side) {
	if r.backwards {
		return right, left
	}
	return left, right
}
