package main

import (
	"encoding/json"
	"net/http"
	"net/http/httptest"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/chromedp/chromedp/kb"
	"github.com/stretchr/testify/require"

	"lkvm/cmd/playground/internal/site"
)

// hangLimit ends a wait that hangs. It is no measure of speed.
const hangLimit = 2 * time.Minute

// What the tests share is made by the first that needs it, and undone at the end.
var (
	scratch string
	undo    []func()
)

func TestMain(m *testing.M) {
	var err error
	if scratch, err = os.MkdirTemp("", "lkvm-playground-"); err != nil {
		panic(err)
	}
	defer os.RemoveAll(scratch)
	m.Run()
	for _, f := range undo {
		f()
	}
}

func longOnly(t *testing.T) {
	if os.Getenv("LKVM_LONG") == "" {
		t.Skip("runs with LKVM_LONG=1")
	}
}

var builtSite = sync.OnceValues(func() (site.Site, error) {
	files, err := site.Build()
	if err != nil {
		return nil, err
	}
	return files, files.Write(filepath.Join(scratch, "a course", "lambda"))
})

// A host serves the written site as a static host would, from a folder that is not its root.
// Each has a port of its own, and so has its own storage in the browser.
type host struct {
	*httptest.Server
	home string
}

func newHost(t *testing.T) host {
	needBrowser(t)
	_, err := builtSite()
	require.NoError(t, err)
	server := httptest.NewServer(http.FileServer(http.Dir(scratch)))
	t.Cleanup(server.Close)
	return host{server, server.URL + "/a%20course/lambda/"}
}

// link returns a fragment as one would write it by hand, from keys and values.
func link(pairs ...string) string {
	values := url.Values{}
	for i := 0; i < len(pairs); i += 2 {
		values.Set(pairs[i], pairs[i+1])
	}
	return "#" + strings.ReplaceAll(values.Encode(), "+", "%20")
}

// A browser opens a window, which complains of all that it logs, and of requests for what lies outside home.
type browser func(home string, complain func(string)) (window, error)

// A window takes what a person can do to it. Keys are named as in package kb.
type window interface {
	navigate(url string) error
	evaluate(expression string) (json.RawMessage, error) // awaits a promise
	resize(width, height int) error
	raise() error
	press(held, keys string) error
	click(at point) error
	wheel(at point, down float64) error
	touch(path ...point) error
	close()
}

type point struct{ X, Y float64 }

// The keys that can be held.
const (
	control = kb.Control
	shift   = kb.Shift
)

func browserPath() string {
	for _, name := range []string{os.Getenv("LKVM_BROWSER"), "chromium", "chromium-browser", "google-chrome", "chrome"} {
		if path, err := exec.LookPath(name); err == nil {
			return path
		}
	}
	return ""
}

func needBrowser(t *testing.T) {
	longOnly(t)
	if browserPath() == "" {
		t.Skip("needs a browser: put Chromium or Chrome on PATH, or name one of them or Firefox in LKVM_BROWSER")
	}
}

var startedBrowser = sync.OnceValues(func() (browser, error) {
	path := browserPath()
	if strings.Contains(filepath.Base(path), "firefox") {
		return startFirefox(path)
	}
	return startChromium(path)
})
