package syntax

import (
	"strings"
	"unicode"

	"lkvm/internal/source"
)

// Lisp is read by giving the parser the tokens that the same term has in lam:
//
//	(define (f x) (lambda (y z) (x y)))      f x = (\y z. (x y));
//	(let ((a s) (b t)) u)                    (let a = s; b = t in u);
//	(let* ((a s) (b t)) u)                   (let a = s in (let b = t in u));
//
// Whoever resolves the names must know that no binding of Lisp sees its own name,
// nor those of the other bindings before the same "in".

// A list is a form whose closing parenthesis is still to come.
type list struct {
	at     uint32 // the offset of the opening one
	opener kind
	// head is lambdaToken, definedToken, importToken, letToken, or for an application
	// nameToken. The list of a let's bindings has inToken, and each of them bindingToken.
	head   kind
	nested bool   // it is the bindings of a let*
	inner  uint32 // of a let: the parentheses that have been opened for its later bindings
	filled bool   // it has a term
}

var lispBlocks = []source.Block{{Open: "#|", Shut: "|#", Nests: true}}

// lispWindow returns the next tokens, and the fault that comes after them, if one does.
func (p *parser) lispWindow() ([]token, error) {
	p.tokens = p.tokens[:0]
	for len(p.tokens) < windowSize {
		var t token
		p.scanLisp(&t)
		if err := p.translate(t); err != nil {
			return p.tokens, err
		} else if t.kind == endToken {
			break
		}
	}
	return p.tokens, nil
}

// scanLisp is scan for Lisp, whose names reach up to a space or a parenthesis.
func (s *scanner) scanLisp(t *token) {
	for {
		rest := s.rest()
		length := s.blankLength(rest)
		if strings.HasPrefix(rest, ";") || strings.HasPrefix(rest, "#lang ") || strings.HasPrefix(rest, "#!") {
			length = source.LineLength(rest)
		} else if b, ok := source.BlockAt(rest, lispBlocks); ok {
			var open int
			if length, open = b.Skip(rest, 0); open > 0 {
				*t = token{at: s.at, kind: unclosedComment}
				s.finish(t, length)
				return
			}
		}
		if length == 0 {
			break
		}
		s.advance(length)
	}
	*t = token{at: s.at}
	rest := s.rest()
	length := strings.IndexFunc(rest, func(r rune) bool {
		return !source.InName(r) && r != '=' && (r == '\u200B' || !source.IsInvisible(r))
	})
	if length < 0 {
		length = len(rest)
	}
	if length == 0 || rest[0] == '\'' {
		if t.kind, length = punctuation(rest); t.kind == unclosedComment {
			t.kind, length = badCharacter, 1
		}
	} else if name := source.Canonical(rest[:length]); name == "lambda" {
		t.kind = lambdaToken
	} else {
		t.name = s.intern(respelt(name))
	}
	s.finish(t, length)
}

// respelt returns a name of Lisp as lam can write it, for that is what bytecode
// holds and lkvm prints: church->int is church⇾int.
func respelt(name string) string {
	if source.IsName(name) {
		return name
	}
	name = strings.NewReplacer("->", "⇾", "-", "−", "/", "∕", "=", "＝").Replace(name)
	if !source.IsName(name) { // it starts with "?", or is a keyword
		return "_" + name
	}
	return name
}

// emit gives t to the parser as a token of kind k.
func (p *parser) emit(k kind, t token) {
	t.kind = k
	p.tokens = append(p.tokens, t)
}

func (p *parser) translate(t token) error {
	var within *list
	if len(p.lists) > 0 {
		within = &p.lists[len(p.lists)-1]
	}
	switch {
	case within == nil && t.kind == endToken:
		p.emit(endToken, t)
	case within == nil && t.kind.closes():
		return p.file.Errorf(t.at, "unexpected %s: there is nothing to close", p.quote(&t))
	case within != nil && t.kind == endToken:
		e := p.neverClosed(within.opener, within.at, "")
		e.Incomplete = true
		return e
	case within != nil && within.head == inToken:
		return p.nextBinding(t)
	case within != nil && within.filled && t.kind == within.opener.closer():
		for range within.inner {
			p.emit(closeToken, t)
		}
		if within.head == nameToken || within.head == lambdaToken || within.head == letToken {
			p.emit(t.kind, t)
		}
		p.lists = p.lists[:len(p.lists)-1]
		p.endForm(t)
	case within != nil && within.filled && (within.head != nameToken || t.kind.closes()):
		return p.lispExpected(t, "`"+closerText(within.opener)+"`")
	case t.kind == nameToken:
		p.emit(nameToken, t)
		p.endForm(t)
	case t.kind.opens():
		return p.openList(t)
	default:
		return p.lispExpected(t, "a name or `(`")
	}
	return nil
}

// endForm follows the last token of a term, a definition or an import.
func (p *parser) endForm(last token) {
	if len(p.lists) == 0 {
		p.emit(semicolonToken, last)
	} else {
		p.lists[len(p.lists)-1].filled = true
	}
}

// openList reads a form up to its first term.
func (p *parser) openList(open token) (err error) {
	l := list{at: open.at.Offset, opener: open.kind, head: nameToken}
	head := p.peekLisp()
	word := ""
	if head.kind == nameToken {
		word = p.textOf(&head)
	}
	switch {
	case head.kind == lambdaToken:
		l.head = lambdaToken
		p.scanLisp(&head)
		p.emit(open.kind, open)
		p.emit(lambdaToken, head)
		err = p.lispNames(binderToken, binderToken, dotToken)
	case word == "define" && len(p.lists) == 0:
		l.head = definedToken
		p.scanLisp(&head)
		err = p.lispNames(definedToken, parameterToken, equalsToken)
	case word == "import" && len(p.lists) == 0:
		l.head, l.filled = importToken, true
		p.scanLisp(&head)
		p.emit(importToken, head)
		if p.scanLisp(&head); head.kind != stringToken {
			return p.lispExpected(head, `a name in double quotes, as in (import "prelude")`)
		}
		p.emit(stringToken, head)
	case word == "define":
		return p.file.Errorf(head.at, "expected a term: `define` stands only at the top level")
	case word == "let" || word == "let*":
		l.head = letToken
		p.emit(open.kind, open)
		p.scanLisp(&head)
		if p.scanLisp(&open); !open.kind.opens() {
			return p.lispExpected(open, "bindings in parentheses, as in (let ((x t)) u)")
		}
		p.lists = append(p.lists, l)
		l = list{at: open.at.Offset, opener: open.kind, head: inToken, nested: word == "let*"}
	case word == "letrec" || word == "defun" || word == "cond" || word == "quote":
		return p.file.Errorf(head.at, "expected `lambda`, `define`, `let` or a function: there is no %s form", p.quote(&head))
	default:
		p.emit(open.kind, open)
	}
	p.lists = append(p.lists, l)
	return err
}

// nextBinding is given the token that starts a binding of a let, or ends the list of them.
func (p *parser) nextBinding(t token) error {
	let, bindings := &p.lists[len(p.lists)-2], p.lists[len(p.lists)-1]
	if t.kind == bindings.opener.closer() {
		if p.lists = p.lists[:len(p.lists)-1]; bindings.filled {
			p.emit(inToken, t)
		}
		return nil
	} else if !t.kind.opens() {
		return p.lispExpected(t, "a binding in parentheses, or `"+closerText(bindings.opener)+"`")
	}
	if bindings.filled && bindings.nested {
		let.inner++
		p.emit(inToken, t)
		p.emit(openToken, t)
	}
	if !bindings.filled || bindings.nested {
		p.emit(letToken, t)
	}
	var name token
	if p.scanLisp(&name); name.kind != nameToken || source.IsNumeral(p.Names[name.name]) {
		return p.lispExpected(name, "a name")
	}
	p.emit(definedToken, name)
	p.emit(equalsToken, name)
	p.lists = append(p.lists, list{at: t.at.Offset, opener: t.kind, head: bindingToken})
	return nil
}

func (p *parser) peekLisp() (t token) {
	at := p.scanner.at
	p.scanLisp(&t)
	p.scanner.at = at
	return t
}

// lispNames reads a name or a list of them. The first and the others get their
// kinds, and a token of the last kind follows.
func (p *parser) lispNames(first, others, end kind) error {
	var open token
	if p.scanLisp(&open); !open.kind.opens() {
		if open.kind != nameToken || first == binderToken && source.IsNumeral(p.Names[open.name]) {
			return p.lispExpected(open, "a name, or names in parentheses")
		}
		p.emit(first, open)
		p.emit(end, open)
		return nil
	}
	for k, what := first, "a name"; ; k, what = others, "a name or `"+closerText(open.kind)+"`" {
		var t token
		if p.scanLisp(&t); t.kind == open.kind.closer() && what != "a name" {
			p.emit(end, t)
			return nil
		} else if t.kind != nameToken || k != definedToken && source.IsNumeral(p.Names[t.name]) {
			return p.lispExpected(t, what)
		}
		p.emit(k, t)
	}
}

func (p *parser) lispExpected(t token, what string) error {
	var e *source.Error
	switch t.kind {
	case endToken:
		end := uint32(len(strings.TrimRightFunc(p.text, unicode.IsSpace)))
		e = p.file.Errorf(p.file.PlaceOf(end), "expected %s, found the end of the text", what)
	case unclosedComment:
		e = p.file.Errorf(t.at, "this comment is never closed: expected `|#`")
	case badCharacter:
		e = p.file.Errorf(t.at, "%s; expected %s", source.Unexpected(p.textOf(&t)), what)
	default:
		e = p.file.Errorf(t.at, "expected %s, found %s", what, p.quote(&t))
	}
	e.Incomplete = t.kind == endToken || t.kind == unclosedComment
	return e
}
