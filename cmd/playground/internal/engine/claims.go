package engine

import (
	"context"
	"slices"

	"lkvm/cmd/internal/check"
	"lkvm/compiler"
)

// An outline comes before the claims of a text.
type outline struct {
	Claims   int  `json:"claims"`
	Exercise bool `json:"exercise"` // the text has claims, and no term to run
}

// check sends what the command of that name finds of each claim.
func (j *job) check(o compiler.Options) {
	claims, err := compiler.Claims(termName, []byte(j.Term), o)
	if err != nil {
		j.remark(err)
		return
	}
	j.send(reply{Outline: &outline{len(claims), j.isExercise(o)}})
	for _, claim := range claims {
		j.send(reply{Claim: new(check.Check(context.Background(), claim, check.Options{Limits: j.config.Limits, Spell: asControl}))})
	}
}

// isExercise reports whether the text has claims, and lacks nothing but a term to run.
func (j *job) isExercise(o compiler.Options) bool {
	o.Warn = nil
	if claims, err := compiler.Claims(termName, []byte(j.Term), o); err == nil && len(claims) == 0 {
		return false
	}
	p, defined, err := new(compiler.Scope).Add(termName, []byte(j.Term), o)
	return err == nil && p == nil && !slices.Contains(defined, "main")
}
