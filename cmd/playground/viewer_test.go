package main

import (
	"fmt"
	"testing"

	"github.com/chromedp/chromedp/kb"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

const (
	stepField   = "[aria-label=Step]"
	currentLine = ".term[aria-current]"
	// long has a derivation of over 500 lines.
	long = `(\m n. n m) 2 8 (\x. x) y`
)

func TestStepsAreNumberedAsTheCommandDoes(t *testing.T) {
	page := openPlayground(t, link("term", "Y id", "prelude", "on", "view", "steps", "max-steps", "99"))
	page.rest()
	page.shows(".term > :first-child", "0", "", "1", "2", "", "", "3")
	page.shows(".term:last-child small", "repeats step 1, so it never ends")
	page.shows(".position", " of 3")
	page.click(stepField)
	page.hold(control, "a")
	page.press("1" + kb.Enter)
	page.shows(currentLine+" code", page.texts(".term:last-child code")...)
	page.press(kb.End)
	page.holds(stepField, "3")

	page.click("[name=view][value=trace]")
	page.awaitText(".rule h3", "transition 1")
}

func TestThePlayerKeepsItsKeysAndItsPlace(t *testing.T) {
	page := openPlayground(t, link("term", long, "view", "steps"))
	page.rest()
	const farDown = `painted().then(() => $$(".term").some(row => row.firstChild.textContent > 200 && inSight(row)))`
	for turns := 0; !value[bool](page, farDown); turns++ {
		require.Less(t, turns, 100)
		page.wheel(".derivation .rows", 3000)
	}

	page.click("[type=range]")
	page.sees(currentLine)
	page.press(kb.Home + "p")
	page.await(`$("[aria-label=Pause]") !== null`)
	page.press(kb.Home)
	page.hold(shift, kb.ArrowRight+kb.ArrowRight)
	page.holds(stepField, "2")

	for _, c := range []struct{ view, step, keys string }{{"steps", "2", ""}, {"trace", "0", kb.ArrowRight}, {"steps", "2", ""}, {"trace", "1", ""}} {
		page.click("[name=view][value=" + c.view + "]")
		page.rest()
		page.holds(stepField, c.step)
		if c.keys != "" {
			page.press(c.keys)
		}
	}

	page.follow(link("term", `(\m n. n m) 2 11 (\x. x) y`, "rows", "25000", "step", "12345"))
	page.rest()
	page.holds(stepField, "12345")
	assert.True(t, value[bool](page, `(e => e.scrollWidth <= e.clientWidth)($(%s))`, stepField))
}

func TestWorkAndTheSoughtEntryStayInSight(t *testing.T) {
	page := openPlayground(t, "")
	page.choose("#examples", "Arrays copy")
	page.rest()
	page.press(kb.End)
	page.sees(".work [data-kind=app] td.chosen")
	page.sees(".work figure")

	// The variable's entry is the last of many.
	page.follow(link("term", `(\a b c d e f g h i j k l m n. a) z z z z z z z z z z z z z z`, "step", "28"))
	page.rest()
	page.shows(".cells .sought .tag", "a ←")
	page.sees(".cells .sought > .box")
	page.sees(".work table")
}

func TestOnAPhone(t *testing.T) {
	page := openPlayground(t, link("term", long, "view", "steps"))
	page.must(page.window.resize(360, 740))
	page.rest()
	page.reach("[name=view]")
	for i := range 6 {
		page.touch("[aria-label='Next beta step']", 0)
		page.await(`$(%s).value === %s`, stepField, fmt.Sprint(i+1))
		page.sees(currentLine)
		page.sees("[aria-label=Forward]")
	}

	const code, whole = "[aria-label=Stack] code", `(e => e.scrollWidth <= e.clientWidth)($(%s))`
	page.follow(link("term", `(\x. x) (a rather long argument that no phone has room for)`, "step", "1"))
	page.rest()
	assert.False(t, value[bool](page, whole, code))
	page.touch(code, 0)
	page.await(whole, code)
	page.press(kb.Enter)
	assert.False(t, value[bool](page, whole, code))
}
