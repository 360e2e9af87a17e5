package main

import (
	"testing"

	"github.com/chromedp/chromedp/kb"
	"github.com/stretchr/testify/assert"
)

func (p tab) runsOn(machine, strategy, target string) {
	p.Helper()
	assert.Equal(p, []string{machine, strategy, target}, value[[]string](p, `["machine", "strategy", "to"].map(name => $("form")[name].value)`))
}

func TestAnExampleTakesItsSettingsAlong(t *testing.T) {
	page := openPlayground(t, "")
	page.shows(".changed")
	page.write(`(\x y z. x z (y z)) (\x y. x) (\x y. x)`)
	page.run()
	page.shows(".value", "λz. z")

	// They stay while something is left of its text, and are shown.
	page.choose("#examples", "explosion.lam")
	page.append(" ")
	page.run()
	page.shows("#changed button", "Print as: size")
	page.shows(".measure", "the size of the result, in nodes")
	assert.Equal(t, []string{"to", "print"}, value[[]string](page, `$$(".changed > *").map(e => e.name)`))
	page.choose("[name=strategy]", "need")
	page.write(`(\x y z. x z (y z)) a b c`)
	page.run()
	page.shows(".value", "a c (b c)")
	page.runsOn("kam", "need", "nf")

	page.choose("#examples", "ski.lam")
	page.runsOn("kam", "name", "nf")

	// A teacher's settings stay when the answer replaces the question.
	page.follow(link("term", "question", "prelude", "on", "print", "size", "to", "whnf"))
	page.write("K (I a)")
	page.run()
	page.shows("#changed button", "Prelude", "Print as: size")
	page.click("#changed [value=print]")
	page.awaitText(".result .note", "can be reduced further")
	page.click(".result .note button")
	page.awaitText(".value", "λy. a")
	page.shows(".result .note")
	page.click("#defaults")
	page.awaitText(".value", "K (I a)")
	page.shows(".changed")
}

func TestAChoiceComesBackWhenItCan(t *testing.T) {
	page := openPlayground(t, link("term", `\x. (\y. y) x`, "view", "steps", "print", "debruijn", "eta", "on"))
	value[bool](page, `$("[name=strategy]").focus()`)
	page.press(kb.ArrowDown + kb.ArrowDown)
	page.runsOn("substitution", "value", "nf")
	page.press(kb.ArrowUp + kb.ArrowUp)
	page.runsOn("kam", "name", "nf")
	page.choose("[name=machine]", "cek")
	page.runsOn("cek", "value", "whnf")
	page.choose("[name=strategy]", "name")
	page.runsOn("kam", "name", "nf")

	page.click("#more summary")
	page.choose("[name=io]", "bytes")
	page.runsOn("kam", "need", "whnf")
	page.shows("[name=machine] :enabled", "vm", "kam")
	page.shows("[name=strategy] :enabled", "name", "need")
	page.shows("[name=to] :enabled", "whnf")
	page.shows("[name=print] :enabled", "auto", "none")
	assert.Equal(t, []string{"prelude"}, value[[]string](page, `$$("[type=checkbox]:is(:enabled, :checked)").map(e => e.name)`))
	page.choose("[name=io]", "no")
	page.runsOn("kam", "name", "nf")
	page.shows("#changed button", "Eta", "Print as: debruijn")
	page.rest()
	page.shows(".term:last-child code", "λx. x")

	// A link holds no more than the settings, but a target that had to be is no choice.
	page.follow(link("term", "x", "machine", "mam"))
	page.choose("[name=machine]", "kam")
	page.runsOn("kam", "name", "nf")
}
