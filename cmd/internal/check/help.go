package check

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"lkvm/asm"
	"lkvm/cmd/internal/run"
	"lkvm/cmd/internal/steps"
	"lkvm/internal/meter"
	"lkvm/internal/source"
	"lkvm/term"
)

// Help has small limits of its own, and is left out where they are not enough. It never changes a verdict.
const (
	helpSteps  = 1000
	helpMemory = 32 << 20
	helpWidth  = 100
)

var tutor = steps.Tutor{MaxMemory: helpMemory, Width: helpWidth}

// aside returns a checker for the questions that help asks.
func (c *checker) aside() *checker {
	return &checker{ctx: c.ctx, judge: steps.Judge{Limits: meter.Limits{MaxSteps: new(uint64(helpSteps)), MaxMemory: helpMemory}}}
}

func labelled(label, text string) string { return fmt.Sprintf("  %7s %s", label, text) }

// shown returns a term after a label, and under it the carets of its mark, if it has one.
func shown(label string, l steps.Line) []string {
	lines := []string{labelled(label, l.Text().String())}
	if l.Redex().Len() > 0 {
		lines = append(lines, labelled("", l.Underline()))
	}
	return lines
}

func (c *checker) showRedex(p *asm.Program, form steps.Form) []string {
	line, ok := tutor.Redex(c.ctx, p, form)
	if !ok {
		return nil
	}
	return append([]string{"this redex is left:"}, shown("", line)...)
}

// explain returns the help for a relation that does not hold, and may name the cause in the message.
func (t *trial) explain(f *fault) (help []string) {
	switch t.way {
	case renaming, unfolding:
		if term.Equal(t.a.Term(), t.b.Term()) {
			f.message = "the two sides name a binder differently, and `=d>` renames nothing; use `=a>` for that"
			return t.showDifference()
		}
		help = t.showDifference()
	case oneStep:
		lesson, ok := tutor.Lesson(t.ctx, t.a, t.b, t.move)
		if ok && lesson.Meant != nil {
			return t.showMeant(f, *lesson.Meant)
		} else if ok {
			help = t.showReducts(lesson)
		}
	case manySteps, normalising:
		help = t.showResults(f)
	}
	return append(help, t.suggestion()...)
}

func (t *trial) showDifference() []string {
	return ShowDifference(t.ctx, t.a, t.b, t.from.name, t.to.name)
}

// ShowDifference returns lines that mark where two terms first differ as they
// stand, with a label for each. It returns none if the terms are very large.
func ShowDifference(ctx context.Context, a, b *asm.Program, labelA, labelB string) []string {
	lines, ok := tutor.Difference(ctx, a, b)
	if !ok {
		return nil
	}
	return slices.Concat([]string{"they first differ here:"}, shown(labelA+":", lines[0]), shown(labelB+":", lines[1]))
}

// showMeant explains a step that is right but for its names.
func (t *trial) showMeant(f *fault, r steps.Reduct) []string {
	if r.Renamed == nil {
		f.message = "the step also renames a binder, which only `=a>` may do"
		return append([]string{"with its names kept, the step is:"}, t.showReduct(r)...)
	}
	name := source.Quote(r.Renamed[0].From)
	f.message = fmt.Sprintf("the step would capture %s; first rename the binder %[1]s with `=a>`", name)
	return append([]string{"for example:"}, t.showReduct(r)...)
}

func (t *trial) showReduct(r steps.Reduct) []string {
	lines := shown("", r.Redex)
	if r.Renamed != nil {
		lines = append(lines, shown("=a>", r.Apart)...)
	}
	return append(lines, shown("="+t.sign+">", r.Result)...)
}

func (t *trial) showReducts(l steps.Lesson) (help []string) {
	if len(l.Reducts) == 0 {
		help = []string{fmt.Sprintf("the %s side has no %s redex", t.from.name, t.move.Rule)}
		if p, err := t.program(t.from, true); err == nil && !t.unfolded {
			if hidden, _ := tutor.Lesson(t.ctx, p, p, t.move); hidden.Meant != nil || hidden.Reducts != nil {
				help[0] += " as it is written; first unfold a definition with `=d>`"
			}
		}
		return help
	}
	for i, r := range l.Reducts {
		heading := "or:"
		if i == 0 {
			heading = t.by + " gives:"
		}
		help = append(append(help, heading), t.showReduct(r)...)
	}
	if l.More {
		help = append(help, "and there are more redexes")
	}
	return help
}

// showResults explains why no number of steps leads from one side to the other.
func (t *trial) showResults(f *fault) []string {
	if t.way == normalising && !t.to.isNormal() {
		f.message = fmt.Sprintf("the %s side is not a normal form", t.to.name)
		return t.showRedex(t.b, steps.Normal)
	} else if t.endless {
		return []string{fmt.Sprintf("the %s side has no normal form: its reduction comes back to an earlier term", t.from.name)}
	}
	d := t.difference
	if d == nil {
		again := trial{checker: t.aside(), a: t.a, b: t.b}
		if equal, _ := again.equal(); equal {
			return []string{"the two sides are beta-equal, but these steps do not lead from one to the other"}
		} else if d = again.difference; d == nil {
			return nil
		}
	}
	return []string{
		"once they are reduced, the two sides differ " + d.Where() + ":",
		labelled(t.from.name+":", run.Opening(t.ctx, d.Left)),
		labelled(t.to.name+":", run.Opening(t.ctx, d.Right)),
	}
}

// suggestion names the simplest relation that does hold, if it finds one.
func (t *trial) suggestion() []string {
	if t.difference != nil {
		return nil
	}
	left, right := t.ends(t.from, t.to)
	for text := range strings.FieldsSeq("=a> =d> =b> =e> <b= <e= =n> =p> =*> <*=") {
		if f, err := t.aside().step(parseRelation(text), left, right); f == nil && err == nil {
			return []string{"`" + text + "` holds between these two terms"}
		}
	}
	return nil
}
