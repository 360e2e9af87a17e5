package compiler

import (
	"bytes"
	"context"
	"fmt"
	"path/filepath"
	"strings"

	"lkvm/asm"
	"lkvm/compiler/internal/syntax"
	"lkvm/internal/source"
)

// A Claim says that each of its terms follows from the one before.
type Claim struct {
	Name string
	// Normal is set for "eval", whose last term must be a normal form, and not for "conf".
	Normal bool
	// Steps has the first term, and then one for each step. It is never empty.
	Steps []Step
}

// A Step is a term of a [Claim], with the relation that leads to it.
type Step struct {
	// Relation is as it was written, such as "=b>", "=n*:w>" or "<b=". The first
	// term of a claim has none.
	Relation string

	term    *definition
	options *Options
}

// Claims reads a source file, and returns its claims in order. Its term, if it has
// one, is not compiled, and the claims of the files that it imports are left out.
func Claims(name string, src []byte, o Options) ([]Claim, error) {
	if o.syntaxOf(name).isBLC() || strings.EqualFold(filepath.Ext(name), ".lka") {
		return nil, fmt.Errorf("%s is not source, and so has no claims; name a .lam file", name)
	}
	o.Positions = true
	l := newLoader(o)
	f, err := l.decode(name, bytes.Clone(src))
	if err != nil {
		return nil, err
	}
	u, err := l.read(f, &module{})
	if err == nil {
		err = u.install()
	}
	if err != nil {
		return nil, err
	}
	var claims []Claim
	firsts := map[string]*definition{}
	for _, d := range u.claimed {
		step := Step{term: d, options: &o}
		if it := d.item; it.Kind == syntax.Step {
			step.Relation = it.Text
		} else if old := firsts[it.Text]; old != nil {
			return nil, errorAt(f, d.at, "there are two claims named %s; the first is on line %d", source.Quote(it.Text), old.at.Line)
		} else {
			firsts[it.Text], claims = d, append(claims, Claim{Name: it.Text, Normal: it.Kind == syntax.Eval})
		}
		last := &claims[len(claims)-1]
		last.Steps = append(last.Steps, step)
	}
	l.warn(u)
	for _, d := range u.claimed {
		if l.Warn != nil && d.item.Kind != syntax.Step { // the later terms mostly repeat its names
			l.warnOfNames(u, d)
		}
	}
	return claims, nil
}

// Program compiles the step's term with the definitions that it uses. The context
// takes the place of [Options.Context], which may have ended since the file was read.
func (s Step) Program(ctx context.Context) (*asm.Program, error) {
	return s.watch(ctx).link(s.term.file.Name, s.term)
}

func (s Step) watch(ctx context.Context) *watch {
	w := &watch{Options: *s.options}
	w.Context, w.Progress = ctx, nil
	return w
}

// Written compiles the step's term as it was written: each defined name is a free
// variable. Numerals, strings and lists are unfolded.
func (s Step) Written(ctx context.Context) (*asm.Program, error) {
	l := linker{watch: s.watch(ctx), isolated: true}
	l.Free = AllowFree
	return l.link(s.term.file.Name, s.term)
}

// Text returns the step's term as the file has it, with any comments inside it.
func (s Step) Text() string {
	text := s.term.file.Text[s.term.at.Offset:s.term.item.End]
	if s.Relation == "" {
		_, text, _ = strings.Cut(text, ":")
	}
	return strings.Clone(strings.TrimSpace(text[len(s.Relation):]))
}

// Errorf returns an error at the step's relation, or for the first term of a
// claim at its keyword.
func (s Step) Errorf(format string, args ...any) *Error {
	return errorAt(s.term.file, s.term.at, format, args...)
}
