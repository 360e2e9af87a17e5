package syntax

import (
	"slices"
	"strings"
)

// Layout settles what needs knowledge of lines: where each item starts and ends.

// layOut looks at a token that no parenthesis or let encloses, and ends or starts
// an item before it. It reports whether the token is part of an item.
func (p *parser) layOut(tokens []token) (inItem bool, err error) {
	t := &tokens[0]
	lonely := t.kind == letToken && (p.shape == &empty || t.margin) && p.isLonely(tokens)
	if p.shape != &empty && (lonely || p.endsItem(t)) {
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
		it := Item{At: t.at, From: uint32(len(p.Cells))}
		if t.kind == definedToken {
			it.Kind = Definition
		} else if t.kind == importToken {
			it.Kind = Import
		}
		p.Items = append(p.Items, it)
	}
	return true, nil
}

func (p *parser) item() *Item { return &p.Items[len(p.Items)-1] }

// endsItem reports whether the item ends before next.
func (p *parser) endsItem(next *token) bool {
	switch k := p.item().Kind; {
	case next.kind == endToken || next.kind == semicolonToken || k == Import && p.last.kind == stringToken:
		return true
	case !next.margin || p.last.kind == inToken || next.kind == equalsToken:
		return false
	default:
		return k == Definition || next.kind == definedToken || next.kind == importToken
	}
}

func (p *parser) finishItem(next *token) error {
	if !p.shape.complete {
		return p.explain(next, true)
	}
	it := p.item()
	if it.Kind == Import {
		it.At, it.Path = p.last.at, strings.Clone(strings.Trim(p.textOf(p.last), quotes))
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
