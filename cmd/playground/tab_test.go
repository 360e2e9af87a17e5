package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/chromedp/chromedp/kb"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// A tab is a window in a test, which fails if the window complains.
type tab struct {
	*testing.T
	window window
	close  func()
}

func openTab(t *testing.T, home string) tab {
	open, err := startedBrowser()
	require.NoError(t, err)
	w, err := open(home, func(complaint string) { t.Error(complaint) })
	require.NoError(t, err)
	p := tab{t, w, sync.OnceFunc(w.close)}
	t.Cleanup(p.close)
	p.must(w.resize(1280, 720))
	p.must(w.raise())
	return p
}

// open opens the playground with a fragment in a new tab, and waits until it has started.
func (h host) open(t *testing.T, fragment string) tab {
	p := openTab(t, h.home)
	p.must(p.window.navigate(h.home + fragment))
	p.await(`!$("form").inert`)
	return p
}

// openPlayground is a first visit.
func openPlayground(t *testing.T, fragment string) tab { return newHost(t).open(t, fragment) }

func (p tab) must(err error) {
	p.Helper()
	require.NoError(p, err)
}

// helpers are what the tests' scripts can call. An element is in sight if a finger would hit it near its top and near its bottom.
const helpers = `
	const $ = s => document.querySelector(s), $$ = s => [...document.querySelectorAll(s)]
	const inSight = e => {
		const {left, width, top, bottom} = e.getBoundingClientRect()
		return [top + 3, bottom - 3].every(y => document.elementsFromPoint(left + width / 2, y).filter(hit => hit.id !== "term").slice(0, 1).some(hit => e.contains(hit) || hit.contains(e) && hit.closest(".scroll")))
	}
	const painted = () => new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))
`

// try evaluates an expression, into which it puts values.
func try[T any](p tab, format string, args ...any) (result T, err error) {
	quoted := make([]any, len(args))
	for i, arg := range args {
		quoted[i], _ = json.Marshal(arg)
	}
	data, err := p.window.evaluate("(async () => {" + helpers + "return (await (" + fmt.Sprintf(format, quoted...) + ")) ?? null})()")
	if err != nil {
		return result, err
	}
	return result, json.Unmarshal(data, &result)
}

func value[T any](p tab, format string, args ...any) T {
	p.Helper()
	result, err := try[T](p, format, args...)
	p.must(err)
	return result
}

// await waits for a condition to hold, and outlasts a navigation.
func (p tab) await(format string, args ...any) {
	p.Helper()
	for start := time.Now(); time.Since(start) < hangLimit; time.Sleep(20 * time.Millisecond) {
		if holds, _ := try[bool](p, format, args...); holds {
			return
		}
	}
	p.Fatalf("waiting for %s with %q; the page says:\n%.3000s", format, args, value[string](p, `$$("#notice, #remarks, #results, #stage").map(e => e.innerText).join("\n")`))
}

// awaitText waits for the first element that a selector matches to hold a text.
func (p tab) awaitText(selector, text string) {
	p.Helper()
	p.await(`$(%s)?.textContent.includes(%s)`, selector, text)
}

// rest waits until no job is left.
func (p tab) rest() {
	p.Helper()
	p.await(`$("#stop").disabled`)
}

func (p tab) reload() {
	p.Helper()
	value[bool](p, `(setTimeout(() => location.reload()), window.left = true)`)
	p.await(`!window.left && !$("form").inert`)
}

// follow changes the fragment, and waits until the page has seen that.
func (p tab) follow(fragment string) {
	p.Helper()
	value[bool](p, `new Promise(seen => {
		addEventListener("hashchange", () => seen(), { once: true })
		location.hash = %s
	})`, fragment)
}

func (p tab) texts(selector string) []string {
	p.Helper()
	return value[[]string](p, `$$(%s).map(e => e.textContent)`, selector)
}

// shows checks the texts of all that a selector matches.
func (p tab) shows(selector string, want ...string) {
	p.Helper()
	assert.Equal(p, append([]string{}, want...), p.texts(selector), selector)
}

// holds checks the value of a control.
func (p tab) holds(selector, want string) {
	p.Helper()
	assert.Equal(p, want, value[string](p, `$(%s).value`, selector), selector)
}

// sees checks that an element is on the screen, and that nothing cuts or covers it.
func (p tab) sees(selector string) {
	p.Helper()
	assert.True(p, value[bool](p, `inSight($(%s))`, selector), "%s is out of sight", selector)
}

// reach scrolls to an element if it is out of sight, and returns its middle.
func (p tab) reach(selector string) point {
	p.Helper()
	p.await(`$(%s)?.checkVisibility()`, selector)
	return value[point](p, `(async e => {
		if (!inSight(e)) e.scrollIntoView({block: "center"}), await painted()
		const {x, y, width, height} = e.getBoundingClientRect()
		return {x: x + width / 2, y: y + height / 2}
	})($(%s))`, selector)
}

func (p tab) click(selector string) {
	p.Helper()
	p.must(p.window.click(p.reach(selector)))
}

func (p tab) wheel(selector string, down float64) {
	p.Helper()
	p.must(p.window.wheel(p.reach(selector), down))
}

// touch puts a finger on an element, moves it up, and lifts it. With no move, that is a tap.
func (p tab) touch(selector string, up float64) {
	p.Helper()
	path := []point{p.reach(selector)}
	for moved := 30.0; moved <= up; moved += 30 {
		path = append(path, point{path[0].X, path[0].Y - moved})
	}
	err := p.window.touch(path...)
	if errors.Is(err, errors.ErrUnsupported) {
		p.Skip("this browser cannot be driven by touch")
	}
	p.must(err)
}

func (p tab) press(keys string) {
	p.Helper()
	p.hold("", keys)
}

func (p tab) hold(held, keys string) {
	p.Helper()
	p.must(p.window.press(held, keys))
}

// choose picks the option of a menu whose label starts with a text. The list that a menu opens is the system's, and takes no events from here.
func (p tab) choose(selector, label string) {
	p.Helper()
	require.True(p, value[bool](p, `((menu, label) => {
		const option = [...menu.options].find(o => !o.disabled && o.text.startsWith(label))
		if (!option) return false
		option.selected = true
		return ["input", "change"].every(kind => menu.dispatchEvent(new Event(kind)))
	})($(%s), %s)`, selector, label), "%s does not offer %q", selector, label)
}

// write types a text over the one in the editor.
func (p tab) write(text string) {
	p.Helper()
	p.click("#editor")
	p.hold(control, "a")
	p.press(strings.ReplaceAll(text, "\n", kb.Enter))
}

// append types at the end of the text in the editor.
func (p tab) append(text string) {
	p.Helper()
	p.click("#editor")
	p.hold(control, kb.End)
	p.press(strings.ReplaceAll(text, "\n", kb.Enter))
}

// run presses Run's keys, and waits for the result.
func (p tab) run() {
	p.Helper()
	p.hold(control, kb.Enter)
	p.rest()
}

// programs returns the titles in the menu of the user's programs, without their times.
func (p tab) programs() []string {
	p.Helper()
	return value[[]string](p, `$$("#programs option:enabled").map(o => o.text.split(" · ")[0])`)
}
