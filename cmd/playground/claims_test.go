package main

import (
	"fmt"
	"strings"
	"testing"

	"github.com/chromedp/chromedp/kb"
	"github.com/stretchr/testify/assert"
)

func TestClaimsAreCheckedAsTheyAreTyped(t *testing.T) {
	page := openPlayground(t, link("term", "K = \\x y. x\neval <= :\n  K y z\n  =d> (\\x y. x) y z", "max-steps", "99"))
	page.awaitText("#verdicts", "<=: the last term is not a normal form")
	page.rest()
	page.shows("#remarks li")
	page.shows("mark.holds", "=d>")
	assert.False(t, value[bool](page, `$("#stage").checkVisibility()`))

	page.append("\n =b> (\\y. y) z\n =b> z")
	page.await(`$$("mark.holds").length === 2`)
	page.shows("mark.fails", "eval", "=b>")
	page.awaitText("#verdicts .fails", "the step would capture `y`")
	page.awaitText("#verdicts pre", "=a>")
	assert.Contains(t, value[string](page, `getComputedStyle($("#backdrop > :nth-child(5)"), "::before").content`), "✗")

	// The link selects the step, to be typed over.
	page.click("#verdicts button")
	page.press("=a> (\\x w. x) y z =b> (\\w. y) z =b> y --")
	page.append(kb.Backspace + kb.Backspace + kb.Backspace + kb.Backspace + kb.Backspace)
	page.awaitText("#verdicts .holds", "1 of 1 claim holds")
	page.shows("mark.holds", "eval", "=d>", "=a>", "=b>", "=b>")

	// Beside a term to run, and with a claim that never ends.
	page.follow(link("term", "eval loop : "+omega+" =~> x\nconf id : a =a> a\n(\\x. x) ran", "max-steps", "99"))
	page.rest()
	page.shows(".value", "ran")
	page.sees(".state h3")
	page.shows("mark.undecided", "eval", "=~>")
	page.awaitText("#verdicts", "1 of 2 claims holds")

	// There are so many that their time limits do not end them first.
	var endless strings.Builder
	for i := range 20 {
		fmt.Fprintf(&endless, "eval loop%d : %s =~> x\n", i, omega)
	}
	page.follow(link("term", endless.String()))
	page.awaitText("#verdicts", "being checked")
	page.click("#stop")
	page.awaitText("#verdicts", "not checked")

	page.follow(link("term", "conf a : x\nconf a : y"))
	page.rest()
	assert.Equal(t, []string{"2:1 there are two claims named `a`; the first is on line 1"}, page.texts("#remarks li"))

	page.follow(link("term", "eval = \\x. x\neval y"))
	page.rest()
	page.shows(".value", "y")
	page.shows("#claims:not([hidden]), #remarks li")
}
