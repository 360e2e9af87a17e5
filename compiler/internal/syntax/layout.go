package syntax

import (
	"slices"
	"strings"

	"lkvm/internal/source"
)

// Layout settles what needs knowledge of lines: where each item starts and ends.

// layOut looks at a token that no parenthesis or let encloses, and ends or starts
// an item before it. It reports whether the token is part of an item.
func (p *parser) layOut(tokens []token) (inItem bool, err error) {
	t := &tokens[0]
	lonely := t.kind == letToken && (p.shape == &empty || t.at.Line > p.last.at.Line) && p.isLonely(tokens)
	if t.kind == stepToken && (p.shape == &empty || !p.item().Kind.InClaim()) {
		return false, p.explain(t, false)
	} else if p.shape != &empty && (lonely || p.endsItem(t)) {
		if err := p.finishItem(t); err != nil {
			return false, err
		}
	}
	switch {
	case p.shape != &empty:
		if it := p.item(); t.margin && it.Kind == Term && it.JoinedLine.Line == 0 && p.last.kind.endsTerm() {
			it.JoinedLine = t.at
		}
	case lonely || t.kind == semicolonToken || t.kind == endToken:
		return false, nil
	default:
		p.startItem(tokens)
	}
	return true, nil
}

func (p *parser) startItem(tokens []token) {
	t := &tokens[0]
	it := Item{At: t.at, From: uint32(len(p.Cells))}
	switch t.kind {
	case definedToken:
		it.Kind = Definition
	case importToken:
		it.Kind = Import
	case claimToken:
		if it.Kind = Conf; p.Names[t.name] == "eval" {
			it.Kind = Eval
		}
		if len(tokens) > 1 && tokens[1].kind == labelToken {
			it.Text = p.Names[tokens[1].name]
		}
	case stepToken:
		it.Kind, it.Text = Step, strings.Clone(p.textOf(t))
	default:
	}
	p.Items = append(p.Items, it)
}

func (p *parser) item() *Item { return &p.Items[len(p.Items)-1] }

// endsItem reports whether the item ends before next.
func (p *parser) endsItem(next *token) bool {
	switch k := p.item().Kind; {
	case next.kind == endToken || next.kind == semicolonToken || k == Import && p.last.kind == stringToken,
		next.kind == claimToken || next.kind == stepToken:
		return true
	case !next.margin || p.last.kind == inToken || next.kind == equalsToken:
		return false
	default:
		return k == Definition || k.InClaim() && p.last.kind.endsTerm() || next.kind == definedToken || next.kind == importToken
	}
}

func (p *parser) finishItem(next *token) error {
	if !p.shape.complete {
		return p.explain(next, true)
	}
	it := p.item()
	if it.Kind == Import {
		it.At, it.Text = p.last.at, strings.Clone(strings.Trim(p.textOf(p.last), source.Quotes))
	} else {
		p.settle(p.shape)
		it.Root = p.store(p.cells)
	}
	it.End, it.To, p.group = p.last.end, uint32(len(p.Cells)), group{shape: &empty, opener: endToken}
	return nil
}

// settleHead decides whether the first of the tokens starts a binding with
// parameters. In a let, "a = b ⏎ f x = t" has always meant "a = b f; x = t".
func (p *parser) settleHead(tokens []token) {
	if p.opener == definedToken && !p.shape.inLet() && !(p.bindingsByLine && p.last.kind.endsTerm()) {
		if tokens[0].kind = nameToken; p.RunOn.Line == 0 && p.last.kind.endsTerm() {
			p.RunOn = tokens[0].at
		}
		return
	}
	tokens[0].kind, p.parameters = definedToken, true
	for i := 1; tokens[i].kind != equalsToken; i++ {
		tokens[i].kind = parameterToken
	}
}

// isLonely reports whether the tokens start with a let that no "in" closes, and a binding.
func (p *parser) isLonely(tokens []token) bool {
	if _, lonely := slices.BinarySearch(p.lonelyLets, tokens[0].at.Offset); !lonely {
		return false
	}
	i := slices.IndexFunc(tokens[1:], func(t token) bool { return t.kind != skippedToken })
	return i >= 0 && (tokens[1+i].kind == definedToken || tokens[1+i].kind == headToken)
}
