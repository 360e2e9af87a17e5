package main

import (
	"strings"
	"testing"

	"github.com/chromedp/chromedp/kb"
	"github.com/stretchr/testify/assert"
)

const lastLine = "#backdrop > :last-child"

func TestTheEditorScrolls(t *testing.T) {
	page := openPlayground(t, "")
	page.choose("#examples", "tour.lam")
	page.rest() // the marks of its claims make the lines wrap anew
	assert.False(t, value[bool](page, `inSight($(%s))`, lastLine))
	page.wheel("#editor", 200)
	page.await(`$("#term").scrollTop > 100 && $("#backdrop").scrollTop > 100`)
	page.append("x")
	page.await(`inSight($(%s))`, lastLine)
	page.hold(control, kb.Home)
	page.await(`inSight($("#backdrop > :first-child"))`)

	// The text and its backdrop wrap alike, however long they are.
	page.follow(link("term", strings.Repeat("-- λ\tℕ 😀 "+strings.Repeat("a word ", 9)+"   \r\n\n"+strings.Repeat("x", 70)+"\n", 200)+")"))
	page.awaitText("#remarks .error", "601:1")
	assert.Zero(t, value[int](page, `$("#term").scrollHeight - $("#backdrop").scrollHeight`))
	page.click("#remarks button")
	page.sees("#backdrop mark")

	t.Run("by touch", func(t *testing.T) {
		page.T = t
		page.must(page.window.resize(360, 740))
		page.choose("#examples", "tour.lam")
		page.touch("#editor", 120)
		page.await(`$("#backdrop").scrollTop > 50 && scrollY === 0`)
	})
}

func TestAnErrorIsMarkedOnItsLine(t *testing.T) {
	page := openPlayground(t, "")
	page.write("f\n" + strings.Repeat(" a\n", 4) + " (b\n" + strings.Repeat(" c\n", 18) + " d")
	page.awaitText("#remarks .error", "6:2")
	page.sees(lastLine)
	assert.Len(t, page.texts("#backdrop > div"), 25)
	page.shows("#backdrop > .error:nth-child(6) mark", "(")
	assert.Contains(t, value[string](page, `getComputedStyle($("#backdrop > div"), "::before").content`), "counter(line)")

	page.click("#remarks button")
	page.sees("#backdrop mark")
	// A click on the mark lands on the character that it stands behind.
	page.press(kb.ArrowUp)
	page.click("#backdrop mark")
	assert.InDelta(t, 15.5, value[float64](page, `$("#term").selectionStart`), 0.5)

	page.hold(control, "a")
	page.press(kb.Backspace)
	page.awaitText("#view", "Type a term")
	page.run()
	page.shows(".message")
}
