package main

import (
	"strings"
	"testing"

	"github.com/chromedp/chromedp/kb"
	"github.com/stretchr/testify/assert"
)

const omega = `(\x. x x) (\x. x x)`

// markup would run a script, or make an element, if it were not kept as text.
const markup = `</script><img src=x onerror="console.error('ran')">'&amp;<!--`

func TestTypeStepAndSwitchMachines(t *testing.T) {
	page := openPlayground(t, "")
	page.write(`(\x. x x) (\y. y`)
	page.awaitText("#remarks .error", "1:")
	assert.Len(t, page.texts("#backdrop mark.error"), 1)
	page.press(") a")
	page.run()
	page.shows("#remarks li")
	page.shows(".value", "a")
	page.shows(".result summary", "3 beta steps")

	page.click("[aria-label=Forward]")
	page.press(kb.ArrowRight)
	page.shows(".badge", "rβ")
	page.shows(".source mark", `\x. x x`)
	page.shows(".instruction[aria-current] code", "GRAB x")
	page.shows("[aria-label=Stack] code", "λy.y", "a")
	page.press(kb.ArrowLeft)
	page.shows(".badge", "@l")
	page.shows(".source mark", `(\x. x x) (\y. y)`)
	page.shows("[aria-label=Stack] code", "a")
	page.press("p")
	page.awaitText(".badge", "end")

	for machine, title := range map[string]string{"mam": "Milner", "cek": "CEK", "secd": "SECD", "mad": "by Need", "micro": "Micro"} {
		page.choose("[name=machine]", machine)
		page.rest()
		page.click("[aria-label=Last]")
		assert.Contains(t, page.texts(".rule h3")[0], title)
		page.shows(".value", "a")
		page.shows(".badge", "end")
	}

	page.choose("[name=strategy]", "value")
	page.click("[name=view][value=steps]")
	page.rest()
	page.press(kb.ArrowRight)
	page.shows(".term[aria-current] code", "(λy. y) (λy. y) a")
	page.shows(".term[aria-current] mark", "(λy. y) (λy. y)")
}

func TestSharingIsSeen(t *testing.T) {
	page := openPlayground(t, link("term", `(\k. (\a. (\b. z) k) k) w`, "to", "whnf", "step", "6"))
	page.rest()
	page.shows(`[data-cell="1"] .tag`, "k ←") // once, though the code and both other entries lead to it
	page.shows(`.cells [data-to="1"]`, "e1")
	assert.Len(t, page.texts(".arrows .tail"), 2)

	for _, to := range []string{"whnf", "nf"} {
		page.follow(link("term", `(\x. x x) ((\y. y) (\z. z))`, "strategy", "need", "to", to, "step", "7"))
		page.rest()
		page.shows(".badge", "update")
		page.press(kb.ArrowRight)
		page.shows(`.cells .updated code`, "λz.z")
		page.shows(`.cells .updated del`, "(λy.y) (λz.z)")
		page.press(kb.ArrowLeft)
		page.shows(`.cells code`, "(λy.y) (λz.z)")
	}

	// On the MAD, the entries that the evaluation of x has made lie behind x.
	page.follow(link("term", `(\x. x x) ((\y. y) (\z. z))`, "machine", "mad", "step", "10"))
	page.rest()
	page.shows(".cells .tag", "z₂ ←", "x ←", "y ←")
}

func TestThePageOutlivesItsRuns(t *testing.T) {
	host := newHost(t)
	page := host.open(t, link("term", omega))
	page.awaitText("#progress", "beta steps")
	page.awaitText("#view .warning", "the run goes on")
	host.Close() // all that follows is done offline
	page.click("#stop")
	page.rest()
	page.awaitText("#results .warning", "stopped after")

	for _, c := range []struct{ says, fragment string }{
		{"stopped by “Max steps” after 50 beta steps", link("term", omega, "max-steps", "50")},
		{"stopped by “Max memory: 16MiB”", link("term", `(\x. x x x) (\x. x x x)`, "max-memory", "16MiB", "machine", "vm")},
		{"stopped by “Max memory: 16MiB”", link("term", `(\x. x x x) (\x. x x x)`, "max-memory", "16MiB", "machine", "efficient-mam", "to", "whnf")},
		{"the output is cut after 512KiB", link("term", "200000", "print", "term")},
		{"λy. y", link("term", `(\x. x x) (\y. y)`)},
	} {
		page.follow(c.fragment)
		page.awaitText("#results", c.says)
	}
}

func TestLinks(t *testing.T) {
	const term = "-- 😀 & 100% " + markup + "\n(λa b. b a) x"
	page := openPlayground(t, link("term", term))
	page.choose("[name=strategy]", "need")
	page.rest()
	page.click("[value=Arrays]")
	page.press(kb.ArrowRight + kb.ArrowRight)
	page.await(`location.hash.includes("step=2")`)
	shared, view := value[string](page, "location.hash"), page.texts("#stage")
	page.shows(".source mark", "b. b a")
	page.shows("main img")

	host := newHost(t)
	other := host.open(t, shared)
	other.rest()
	assert.Equal(t, view, other.texts("#stage"))
	other.holds(stepField, "2")
	other.holds("#term", term)

	// What was typed survives a reload, a visit with no fragment, and any damaged link.
	other.write("typed")
	other.reload()
	other.holds("#term", "typed")
	other = host.open(t, "")
	for _, c := range []struct{ fragment, says string }{
		{strings.TrimSuffix(shared, "%20x"), "cut short or changed"},
		{"#term=%CE", "wrongly encoded"},
		{link("machine", "mam", "strategy", "value"), "no run has"},
		{link("step", "-1"), "“step” cannot be “-1”"},
		{link("machine", markup), "cannot be “</script><img"},
		{link(markup, ""), "no setting “</script><img"},
	} {
		other.follow(c.fragment)
		other.awaitText("#notice", c.says)
		other.awaitText("#results", "typed")
	}
}

func TestDiagrams(t *testing.T) {
	page := openPlayground(t, link("term", `(\x. x) <=`, "view", "diagram"))
	page.rest()
	page.shows(".diagram text", "@", "λx", "x", "<=")
	page.click("[name=of][value=result]")
	page.rest()
	page.shows(".diagram text", "<=")
	page.write("9999")
	page.awaitText("#view", "it has 20,001 nodes")

	// The picture of a result that never comes can be stopped with the editor hidden, and the last one is not to be saved for it.
	page.follow(link("term", omega, "view", "diagram"))
	page.awaitText(".diagram", "Save")
	page.click("#present")
	page.click("[name=of][value=result]")
	page.awaitText("#working", "beta steps")
	assert.False(t, value[bool](page, `$(".diagram a").checkVisibility({visibilityProperty: true})`))
	page.click("#working button")
	page.awaitText("#view", "stopped")
	page.shows("#working:not([hidden]), .diagram")
}

func TestEveryLessonRunsAndFitsAPhone(t *testing.T) {
	page := openPlayground(t, "")
	page.must(page.window.resize(360, 740))
	for _, lesson := range page.texts("[label=Lessons] option") {
		page.choose("#examples", lesson)
		page.await(`!document.querySelector("#view").ariaBusy`)
		page.shows(".message.error")
		page.await(`$$("#view .panel, #verdicts .message").some(e => e.checkVisibility())`)
		assert.LessOrEqual(t, value[int](page, "document.documentElement.scrollWidth"), 360, lesson)
		assert.Empty(t, value[[]string](page, `[...document.querySelectorAll("button, input, select, textarea")]
			.filter(e => !e.ariaLabel && !e.labels.length && !(e.matches("button") && e.textContent)).map(e => e.outerHTML)`), "controls with no label")
	}
}

// The page may write its old settings to the address after a link has changed that, and before it hears of the change.
func TestALinkOutranksAnOlderAddress(t *testing.T) {
	page := openPlayground(t, link("term", "older"))
	value[bool](page, `(location.hash = "#term=newer", history.replaceState(null, "", "#term=older"))`)
	page.awaitText("#results", "newer")
}
