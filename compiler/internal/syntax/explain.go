package syntax

import (
	"cmp"
	"fmt"
	"strings"

	"lkvm/internal/source"
)

// A stumble is the token at which the parser stopped.
type stumble struct {
	*parser
	found *token
	atEnd bool // it is not of this item
}

// explain words the error of a token that does not fit.
func (p *parser) explain(found *token, atEnd bool) error {
	if p.stumbled = found.at.Offset; p.TooDeep {
		return p.file.Errorf(found.at, "nested too deeply: the limit is 10,000,000 levels; name parts with definitions, or use BLC or assembly, which have no limit")
	}
	s := stumble{p, found, atEnd}
	e := cmp.Or(s.badToken(), s.missingPart())
	if e == nil {
		e = s.afterTerm()
	}
	e.Incomplete = found.kind == endToken || found.kind == unclosedComment
	return e
}

func (p *parser) quote(t *token) string { return source.Quote(p.textOf(t)) }

func (s stumble) here(format string, args ...any) *source.Error {
	return s.file.Errorf(s.found.at, format, args...)
}

// badToken explains text that is no token.
func (s stumble) badToken() *source.Error {
	switch text := s.text[s.found.at.Offset:]; {
	case s.atEnd:
	case s.found.kind == badCharacter && text[0] == '$':
		return s.here("unexpected `$`: expected a pair of them around a LaTeX formula; to group arguments, use parentheses")
	case s.found.kind == badCharacter && text[0] == '`':
		return s.here("unexpected backquote: there are no infix operators, so write `f a b`; if it is Markdown's, leave it out")
	case s.found.kind == colonToken && s.found.margin && source.NameLength(text[1:]) > 0:
		return s.here("%s is a command of another tool, or of the prompt; a file holds only definitions, claims, a term, and imports such as `import \"file.lam\"`", source.Quote(text[:1+source.NameLength(text[1:])]))
	case s.found.kind == badCharacter:
		return s.here("%s; expected %s", source.Unexpected(text), cmp.Or(s.wanted(), "a name, a lambda or a parenthesis"))
	case s.found.kind == badMarkup && strings.HasPrefix(text, `\begin`):
		return s.here("lkvm does not read this environment of LaTeX: expected `equation`, `align` or `aligned`")
	case s.found.kind == badMarkup:
		return s.here("%s is not LaTeX for a part of a term: expected `\\lambda`, a name, a parenthesis or space", s.quote(s.found))
	case s.found.kind == badText || s.found.kind == unclosedString:
		return s.badString()
	case s.found.kind == unclosedComment:
		b, _ := source.BlockAt(text, source.Blocks)
		return s.here("this comment is never closed: expected `%s`", b.Shut)
	case s.found.kind == badStep:
		return s.here("there is no step %s: expected one of `=%s>`, with `:s`, `:w` or `:h` before the `>` or not, or the like of `<b=`", s.quote(s.found), strings.Join(relations, ">`, `="))
	case s.found.kind == stepToken && s.opener == endToken && !s.shape.inLet():
		return s.here("unexpected %s: a step belongs in a claim, which starts with `eval name :`, and whose terms go on only over indented lines", s.quote(s.found))
	}
	return nil
}

// badString explains a string whose token stops at its fault.
func (s stumble) badString() *source.Error {
	at := s.file.PlaceOf(s.found.end)
	switch rest := s.text[at.Offset:]; {
	case s.found.kind == unclosedString || rest == "" || rest[0] == '\n':
		return s.here("this quotation mark is never closed: expected another `\"` on its line")
	case rest[0] == '\\':
		return s.file.Errorf(at, "%s", "this is no escape: expected `\\n`, `\\t`, `\\\\`, `\\\"`, or `\\x` and two hexadecimal digits")
	default:
		return s.file.Errorf(at, "%s", source.Unexpected(rest))
	}
}

// wanted returns what must follow the last token, or "" if that may end a term.
func (s stumble) wanted() string {
	if s.shape == &empty {
		return "a term, a definition or an import"
	}
	switch k := s.last.kind; {
	case k == lambdaToken:
		return "a name to bind after " + s.quote(s.last)
	case k == importToken:
		return `a name in double quotes, as in import "prelude"`
	case k == claimToken:
		return "the name of the claim"
	case k == letToken:
		return "`name = term` after `let`"
	case k == semicolonToken:
		return "`name = term` or `in` after `;`"
	case k == binderToken && s.found.kind == colonToken:
		return "`.` after " + s.quote(s.last) + ", which has no type"
	case k == binderToken:
		return "a dot and a term after " + s.quote(s.last) + ", which is all one name to bind"
	case !k.endsTerm():
		return "a term after " + s.quote(s.last)
	}
	return ""
}

// missingPart explains a token that stands where something else must follow.
func (s stumble) missingPart() *source.Error {
	what := s.wanted()
	switch k := s.found.kind; {
	case what == "":
		return nil
	case s.atEnd && k != semicolonToken:
		at := s.file.PlaceOf(s.last.end)
		if k == endToken {
			return s.file.Errorf(at, "expected %s, found the end of the text", what)
		} else if s.item().Kind == Definition && k != definedToken && s.found.margin {
			return s.file.Errorf(at, "expected %s; the next line starts in column 1, which ends the definition: indent it to go on", what)
		}
		return s.file.Errorf(at, "expected %s, found the end of the line", what)
	case k == definedToken:
		return s.here("expected %s, found a definition of %s", what, s.quote(s.found))
	case k == letToken || k == inToken || k == importToken:
		return s.here("expected %s, found the keyword %s", what, s.quote(s.found))
	}
	return s.here("expected %s, found %s", what, s.quote(s.found))
}

// afterTerm explains a token that cannot follow a complete term.
func (s stumble) afterTerm() *source.Error {
	found := s.quote(s.found)
	switch k := s.found.kind; {
	case k == dotToken && s.Notation == DeBruijn:
		return s.here("unexpected %s: expected an index or a free name, for in de Bruijn's notation a lambda has no name", found)
	case k == dotToken:
		return s.here("unexpected %s: it belongs after `\\` or `λ` and the names to bind, as in `\\x. x`, and is no infix operator", found)
	case k == arrowToken:
		return s.here("unexpected %s: expected one name before it, as in `x => y => x`, or `fn` and several", found)
	case k == colonToken:
		return s.here("unexpected `:`: it belongs after `lambda` and the names to bind, as in `lambda x: x`")
	case k == commaToken:
		return s.here("unexpected `,`: expected arguments one by one, as in `f a b` or `f(a)(b)`; a list has square brackets")
	case k == equalsToken && s.last.kind == closeToken:
		return s.here("unexpected %s: it belongs after the name being defined; there are no patterns or infix operators, so write `+ a b = t`", found)
	case k == equalsToken:
		return s.here("unexpected %s: it belongs after the name being defined", found)
	case s.shape.inLet():
		return s.neverFinished(s.letAt)
	case s.opener == definedToken:
		return s.neverFinished(s.group.at)
	case s.opener.opens() && k.closes():
		at := s.file.PlaceOf(s.group.at)
		return s.here("expected `%s` to close the `%c` at %d:%d, found %s", closerText(s.opener), s.text[at.Offset], at.Line, at.Column, found)
	case s.opener.opens():
		return s.neverClosed(s.opener, s.group.at, s.limit())
	case k == closeToken:
		return s.here("unexpected `)`: there is no `(` to close")
	case k == closeSquareToken:
		return s.here("unexpected `]`: there is no `[` to close")
	case k == inToken:
		return s.here("unexpected `in`: there is no `let` to finish")
	}
	return s.here("unexpected %s: a definition or an import must start in column 1, or follow a `;`", found)
}

func (s stumble) neverFinished(let uint32) *source.Error {
	return s.file.Errorf(s.file.PlaceOf(let), "this `let` is never finished: expected `in`%s", s.limit())
}

func (p *parser) neverClosed(opener kind, at uint32, limit string) *source.Error {
	return p.file.Errorf(p.file.PlaceOf(at), "this `%c` is never closed: expected `%s`%s", p.text[at], closerText(opener), limit)
}

func closerText(opener kind) string {
	if opener == openToken {
		return ")"
	}
	return "]"
}

// limit says where the search for a closing token stopped.
func (s stumble) limit() string {
	if s.atEnd {
		return ""
	}
	return fmt.Sprintf(" before %s at %d:%d", s.quote(s.found), s.found.at.Line, s.found.at.Column)
}
