package syntax

import (
	"slices"

	"lkvm/internal/source"
)

// What a name is shows only at the end of the run of names that it stands in.
// Marking settles that, so that the grammar decides on one token.

// The number of tokens that are scanned at a time. There are more where that
// would cut a run of names, up to a limit.
const windowSize, maxWindow = 1 << 11, 1 << 22

// window returns the next tokens, marked. After the last comes an endToken.
func (p *parser) window() []token {
	tokens := p.tokens[:0]
	if len(p.tokens) > 0 { // the last was only looked at
		tokens = append(tokens, p.tokens[len(p.tokens)-1])
	}
	for {
		if len(tokens) < windowSize {
			tokens = tokens[:len(tokens)+p.scanShort(tokens[len(tokens):min(cap(tokens), windowSize)])]
		}
		n := len(tokens)
		tokens = append(tokens, token{})
		if p.scan(&tokens[n]); tokens[n].kind == endToken {
			p.tokens = tokens
			return p.mark(tokens)
		} else if n >= windowSize && startsAfresh(tokens[n-1].kind, tokens[n].kind) || n >= maxWindow {
			p.tokens = tokens
			return p.mark(tokens[:n])
		}
	}
}

// startsAfresh reports whether a window may end between two tokens, because
// marking the second and those after it never looks back at the first.
func startsAfresh(before, next kind) bool {
	switch before {
	case lambdaToken, letToken, claimToken:
		return false
	case dotToken, arrowToken, equalsToken, semicolonToken, inToken:
		return true
	default:
		return next.opens() || next == lambdaToken || next == letToken || before.closes() && next != arrowToken
	}
}

func (p *parser) mark(tokens []token) []token {
	start := 0 // of the run of names
	for i := range tokens {
		t := &tokens[i]
		if t.kind == nameToken || t.kind == commaToken {
			continue
		}
		if start > 0 && tokens[start-1].kind == lambdaToken {
			start += p.markLambda(&tokens[start-1], tokens[start:i], t)
		}
		switch t.kind {
		case lambdaToken:
			if p.Notation == DeBruijn {
				t.kind = namelessToken
			}
		case equalsToken:
			p.markBinding(tokens[:i], start)
		case dotToken, arrowToken, colonToken:
			if start == i-1 && start > 0 && tokens[start-1].kind == claimToken {
				tokens[start].kind = labelToken
			} else if start < i {
				p.markWordLambda(tokens[start:i], t)
			} else if t.kind == arrowToken {
				markArrowFunction(tokens[:i], t)
			}
		default:
		}
		start = i + 1
	}
	if start > 0 && start < len(tokens) && tokens[start-1].kind == lambdaToken {
		p.markLambda(&tokens[start-1], tokens[start:], &token{kind: endToken})
	}
	return tokens
}

// markLambda marks all the names up to a dot as binders, or with no dot only
// the first. It returns how many tokens that is.
func (p *parser) markLambda(lambda *token, run []token, after *token) int {
	if len(run) > 0 && (after.kind == dotToken || after.kind == arrowToken) {
		p.NamedLambda = true
		markBinders(run, after)
		return len(run)
	}
	if len(run) == 0 || run[0].kind != nameToken || len(run) == 1 && after.kind == equalsToken {
		p.BareLambda = true
		return 0
	}
	if run[0].at.Offset == lambda.end && !source.IsNumeral(p.Names[run[0].name]) {
		p.NamedLambda = true
	} else {
		p.BareLambda = true
	}
	run[0].kind = binderToken
	return 1
}

// markBinders marks names, which commas may part, and the token that ends them.
func markBinders(run []token, end *token) {
	for i := range run {
		if run[i].kind == nameToken {
			run[i].kind = binderToken
		} else if i > 0 && i < len(run)-1 && run[i-1].kind == binderToken {
			run[i].kind = skippedToken
		}
	}
	end.kind = dotToken
}

// markWordLambda marks "lambda x:", "fun x ->", "fn x =>" and "x =>".
func (p *parser) markWordLambda(run []token, end *token) {
	run = run[lastLine(run):]
	for i := range run[:len(run)-1] {
		if run[i].kind != nameToken {
			continue
		}
		if name := p.Names[run[i].name]; name == "lambda" || name == "fun" || name == "fn" {
			run[i].kind, p.NamedLambda = lambdaToken, true
			markBinders(run[i+1:], end)
			return
		}
	}
	if n := len(run); end.kind == arrowToken && run[n-1].kind == nameToken && (n == 1 || run[n-2].kind == commaToken) {
		run[n-1].kind, p.NamedLambda = binderToken, true
	}
}

// markArrowFunction marks "(x, y) =>".
func markArrowFunction(before []token, arrow *token) {
	shut := len(before) - 1
	if shut < 0 || before[shut].kind != closeToken {
		return
	}
	open := shut - 1
	for open >= 0 && (before[open].kind == nameToken || before[open].kind == commaToken) {
		open--
	}
	// Names without commas between them are an application, as in (f x).
	if run := before[open+1 : shut]; open >= 0 && before[open].kind == openToken && (len(run) == 1 || len(run) > 1 && run[1].kind == commaToken) {
		before[open].kind, before[shut].kind = lambdaToken, skippedToken
		markBinders(run, arrow)
	}
}

// lastLine returns the index of the first of the tokens that are on the last one's line.
func lastLine(run []token) int {
	line := run[len(run)-1].at.Line
	return slices.IndexFunc(run, func(t token) bool { return t.at.Line == line })
}

// markBinding marks the name before "=", and the head of "f x y =". The run of
// names is tokens[start:].
func (p *parser) markBinding(tokens []token, start int) {
	end := len(tokens) - 1
	if start > end || tokens[end].kind != nameToken {
		return
	}
	tokens[end].kind = definedToken
	before := p.last
	if start > 0 {
		before = &tokens[start-1]
	}
	head := start + lastLine(tokens[start:])
	switch k := before.kind; {
	case k == letToken && start < end && tokens[start].kind == nameToken && p.Names[tokens[start].name] == "rec":
		tokens[start].kind, head = skippedToken, max(head, start+1)
	case head == start && k != letToken && k != semicolonToken && k != stringToken && before.at.Line == tokens[head].at.Line:
		return
	}
	if head < end && !slices.ContainsFunc(tokens[head:end], func(t token) bool { return t.kind != nameToken }) {
		tokens[head].kind = headToken
	}
}
