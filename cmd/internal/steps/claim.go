package steps

import (
	"bufio"
	"cmp"
	"context"
	"fmt"
	"io"
	"slices"
	"strconv"

	"lkvm/asm"
	"lkvm/cmd/internal/rows"
	"lkvm/internal/meter"
	"lkvm/internal/source"
)

// ClaimFormat writes a derivation as source: its definitions, and a claim that lkvm check accepts.
const ClaimFormat rows.Format = "check"

// TooWide is the status of a claim that ends before a term that is longer than the width.
const TooWide meter.Status = "max-width"

// relations are the steps of a claim, by rule.
var relations = map[Rule]string{Beta: "=b>", Eta: "=e>", Unfold: "=d>", Rename: "=a>"}

// A claim is kept until it is whole, since its first word depends on its last term.
type claim struct {
	*Derivation
	definitions []string
	defined     map[string]bool // their names
	lines       []string        // the first term, and then a step each
	last        *node           // the term of the last line
	lastRule    Rule
	room        int64 // for more text, in bytes
}

func writeClaim(ctx context.Context, w io.Writer, p *asm.Program, o Options) (Outcome, error) {
	const defaultWidth, mostText = 1_000_000, 128 << 20 // which is half of what can be read back
	o.Width = ClaimFormat.Width(cmp.Or(o.Width, defaultWidth))
	d, err := New(ctx, p, o)
	if err != nil {
		return Outcome{}, err
	}
	d.renameFirst = true
	c := &claim{Derivation: d, defined: map[string]bool{}, room: min(d.Limits.MaxMemory, mostText)}
	if ok, err := c.define(); !ok {
		return d.Outcome, err
	}
	for c.add() && d.Advance(ctx) {
	}
	return d.Outcome, c.write(w)
}

// text returns a whole term, or else ends the derivation.
func (c *claim) text(n *node) (_ string, ok bool) {
	text := c.liner().whole(n).Text()
	if c.room -= int64(text.Len()); text.IsCut() {
		c.Status = TooWide
	} else if c.room < 0 {
		c.Status = meter.MaxMemory
	} else {
		return text.String(), true
	}
	return "", false
}

// define notes the definitions that the first term needs, and reports whether it could.
func (c *claim) define() (bool, error) {
	for n := range c.store.nodesOf(c.term, true, everything) {
		if n.kind == free && source.IsNumeral(n.name) {
			return false, fmt.Errorf("a claim cannot have the free variable %s, which source reads as a numeral", source.Quote(n.name))
		} else if n.kind == definition && !n.isLiteral() {
			text, ok := c.text(n.left)
			if !ok {
				return false, nil
			}
			c.definitions, c.defined[n.name] = append(c.definitions, n.name+" = "+text), true
		}
	}
	c.Status = cmp.Or(c.store.halted, c.Status)
	return c.store.halted == "", nil
}

func (c *claim) isDefined(name string) bool { return c.defined[name] }

// isLiteral reports whether a definition is just what its name means as a numeral.
func (n *node) isLiteral() bool {
	count, err := strconv.Atoi(n.name)
	f := n.left
	if err != nil || !source.IsNumeral(n.name) || f.kind != abstraction || f.name != "f" || f.left.kind != abstraction || f.left.name != "x" {
		return false
	}
	body := f.left.left
	for ; body.kind == application && body.left.kind == variable && body.left.index() == 1; body = body.right {
		count--
	}
	return count == 0 && body.kind == variable && body.index() == 0
}

// add adds the present term, and reports whether it could. Every line is needed: unfoldings
// in a row share one, and so do renamings, and a numeral is its term without any.
func (c *claim) add() bool {
	rule := c.made.rule
	if rule == Unfold && c.lastRule != Unfold && !slices.ContainsFunc(c.made.unfolded, c.isDefined) {
		return true
	}
	text, ok := c.text(c.term)
	if !ok {
		return false
	} else if rule == c.lastRule && (rule == Unfold || rule == Rename) {
		c.lines = c.lines[:len(c.lines)-1]
	}
	c.lines, c.last, c.lastRule = append(c.lines, fmt.Sprintf("  %3s %s", relations[rule], text)), c.term, rule
	return true
}

func (c *claim) write(w io.Writer) error {
	if c.last == nil {
		return nil
	}
	keyword := "eval"
	if c.last.has(anyRedex) {
		keyword = "conf"
	}
	if c.definitions != nil {
		c.definitions = append(c.definitions, "")
	}
	out := bufio.NewWriter(w)
	for _, line := range slices.Concat(c.definitions, []string{keyword + " derivation :"}, c.lines) {
		fmt.Fprintln(out, line)
	}
	if c.Status == Cycle {
		fmt.Fprintf(out, "  -- repeats step %d, so it never ends\n", c.Repeats)
	}
	return out.Flush()
}
