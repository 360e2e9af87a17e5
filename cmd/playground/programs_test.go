package main

import (
	"encoding/json"
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/chromedp/chromedp/kb"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestWorkIsKept(t *testing.T) {
	host := newHost(t)
	first := host.open(t, "")
	first.write("first")
	second := host.open(t, "")
	second.holds("#term", "first")
	second.append(kb.Backspace + "m")
	second.await(`$("#programs").length === 3`)
	second.write("second")
	first.close()
	second.close()

	page := host.open(t, "")
	page.holds("#term", "second")
	page.choose("#examples", "Omega")
	page.append("1")
	page.follow(link("term", "exercise"))
	page.append("2")
	page.click("#new")
	page.press("add 2 3")
	page.click("#more summary")
	page.click("[name=prelude]")
	page.choose("[name=print]", "number")
	page.close()

	page = host.open(t, "")
	page.awaitText(".value", "5")
	all := []string{"add 2 3", "exercise2", omega + "1", "second", "firsm", "first"}
	assert.Equal(t, all, page.programs())
	page.choose("#programs", "second")
	page.awaitText(".value", "second")
	page.shows("#changed button")
	page.choose("#programs", "add")
	page.shows("#changed button", "Prelude", "Print as: number")

	page.click("#delete")
	assert.Equal(t, all[1:], page.programs())
	page.click("#notice button")
	page.awaitText(".value", "5")
	assert.Equal(t, all, page.programs())

	// The menu is short, and nothing is dropped for that.
	for i := range 6 {
		page.write(fmt.Sprint(i))
	}
	page.run()
	assert.Len(t, page.programs(), 11)
	page.choose("#programs", "List all 12")
	page.choose("#programs", "first")
	page.holds("#term", "first")

	// The settings of an example are kept too, though it is no program of the user's.
	page.choose("#examples", "By need")
	page.choose("[name=machine]", "mad")
	page.close()
	page = host.open(t, "")
	page.holds("#examples", "By need, an update")
	page.runsOn("mad", "need", "whnf")

	page.choose("#programs", "add")
	value[bool](page, `(Storage.prototype.setItem = () => { throw new DOMException("full", "QuotaExceededError") }, true)`)
	page.append("4")
	page.awaitText("#notice", "cannot keep your program")
	page.run()
	assert.Contains(t, page.programs(), "add 2 3")
}

// A sight is a line of testdata/540a291.jsonl: a link that the page of that release
// wrote or opened, or the items that it stored, with what the page then showed.
type sight struct {
	Link                         string
	LocalStorage, SessionStorage map[string]string
	Controls                     map[string]string
	Shows                        map[string][]string
}

func (p tab) matches(s sight) {
	p.Helper()
	p.rest()
	assert.Equal(p, s.Controls, value[map[string]string](p, `Object.fromEntries($$("[name]:is(select, textarea, input, [aria-pressed=true])")
		.map(e => [e.name, e.matches("[type=checkbox]:not(:checked)") ? "" : e.value]))`))
	for selector, texts := range s.Shows {
		p.shows(selector, texts...)
	}
}

func TestReleasedLinksAndStorage(t *testing.T) {
	host := newHost(t)
	page := host.open(t, "")
	data, err := os.ReadFile("testdata/540a291.jsonl")
	require.NoError(t, err)
	for line := range strings.Lines(string(data)) {
		var s sight
		require.NoError(t, json.Unmarshal([]byte(line), &s))
		if s.Link != "" {
			page.follow(s.Link)
			page.matches(s)
			continue
		}
		value[bool](page, `!Object.assign(sessionStorage, %s)`, s.SessionStorage)
		page.reload()
		page.matches(s)

		value[bool](page, `!Object.assign(localStorage, %s)`, s.LocalStorage)
		page = host.open(t, "")
		page.matches(s)
		page.click("#new")
		page.press("newer")
		page.run()
		assert.Equal(t, []string{"newer", "My homework, 100% λ"}, page.programs())
		page.choose("#programs", "My homework")
		page.matches(s)
	}
}
