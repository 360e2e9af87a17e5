package main

import (
	"bytes"
	"compress/gzip"
	"encoding/json"
	"fmt"
	"maps"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/chromedp/chromedp/kb"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lkvm/cmd/internal/console"
	"lkvm/cmd/playground/internal/site"
	"lkvm/internal/meter"
)

// lkvm runs the command as it is built with some tags. A limit is no failure.
func lkvm(t *testing.T, tags, input string, args ...string) string {
	path := filepath.Join(scratch, "lkvm-"+tags)
	if runtime.GOOS == "windows" {
		path += ".exe"
	}
	if _, err := os.Stat(path); err != nil {
		output, err := exec.Command("go", "build", "-buildvcs=false", "-tags", tags, "-o", path, "lkvm/cmd/lkvm").CombinedOutput()
		require.NoError(t, err, "%s", output)
	}
	var out, messages strings.Builder
	command := exec.Command(path, args...)
	command.Stdin, command.Stdout, command.Stderr = strings.NewReader(input), &out, &messages
	command.Run()
	require.Contains(t, []int{0, 3}, command.ProcessState.ExitCode(), messages.String())
	return out.String()
}

// A record is a line of exec --json.
type record struct {
	Result string
	meter.Counts
	Work meter.Counts
}

func TestExamplesGiveWhatTheCommandDoes(t *testing.T) {
	page := openPlayground(t, "")
	files, _ := builtSite()
	var catalog site.Catalog
	require.NoError(t, json.Unmarshal(files["catalog.json"], &catalog))
	require.NotEmpty(t, catalog.Examples)
	for _, example := range catalog.Examples {
		settings := example.Settings
		if settings["io"] != "" && settings["input"] == "" {
			settings["max-steps"] = "100000" // the stream has no end
		}
		args := []string{"exec", filepath.Join("..", "..", "examples", example.Title), "--json", "--lambda"}
		pairs := []string{"view", "diagram"}
		for _, key := range slices.Sorted(maps.Keys(settings)) {
			pairs = append(pairs, key, settings[key])
			if key != "term" && key != "input" {
				args = append(args, strings.TrimSuffix("--"+key+"="+settings[key], "=on"))
			}
		}
		stdout := lkvm(t, "", settings["input"], args...)

		page.follow(link(pairs...))
		page.rest()
		page.shows("#verdicts .message:not(.holds)")
		values, stats, lines := page.texts(".value"), page.texts(".stats"), slices.Collect(strings.Lines(stdout))
		require.Len(t, values, len(lines), example.Title)
		for i, line := range lines {
			var r record
			require.NoError(t, json.Unmarshal([]byte(line), &r))
			assert.Equal(t, r.Result, values[i], example.Title)
			assert.Contains(t, strings.Join(strings.Fields(strings.ReplaceAll(stats[i], ",", "")), " "),
				fmt.Sprintf("beta %d work %d app (@l) %d work %d var %d work %d ", r.Beta, r.Work.Beta, r.App, r.Work.App, r.Var, r.Work.Var), example.Title)
		}
	}
}

func TestWorkIsThatOfEachBuild(t *testing.T) {
	page := openPlayground(t, "")
	for _, term := range []string{`(\a b c d. a (a b) (\x. c x) d) (\v. v) w x y`, `(\m n f. m (n f)) 2 3 (\x. x) y`} {
		for _, way := range [][]string{{"name", "whnf"}, {"need", "whnf"}, {"need", "nf"}} {
			page.follow(link("term", term, "strategy", way[0], "to", way[1]))
			page.rest()
			page.press(kb.End)
			for choice, tags := range map[string]string{"Lists": "", "Arrays": "env_array"} {
				var r record
				stdout := lkvm(t, tags, "", "exec", "-e", term, "--machine=kam", "--strategy", way[0], "--to", way[1], "--json")
				require.NoError(t, json.Unmarshal([]byte(stdout), &r))
				page.click("[value=" + choice + "]")
				for kind, work := range map[string]uint64{"beta": r.Work.Beta, "var": r.Work.Var, "app": r.Work.App} {
					page.shows(fmt.Sprintf(".work [data-kind=%s] td.chosen", kind), console.Count(work))
				}
			}
		}
	}
}

func TestSavedPages(t *testing.T) {
	needBrowser(t)
	dir, name := t.TempDir(), `<img src=x onerror="alert('ran')">&amp;.lam`
	if runtime.GOOS == "windows" {
		name = `'&amp;.lam`
	}
	source := "import \"id.lam\" -- " + markup + "\n(\\<=. id <=) y\n"
	require.NoError(t, os.WriteFile(filepath.Join(dir, name), []byte(source), 0o666))
	require.NoError(t, os.WriteFile(filepath.Join(dir, "id.lam"), []byte("id = \\z. z # "+markup), 0o666))
	for _, command := range []string{"trace", "steps"} {
		document := lkvm(t, "", "", command, filepath.Join(dir, name), "--format", "html")
		path := filepath.Join(dir, command+".html")
		require.NoError(t, os.WriteFile(path, []byte(document), 0o666))
		home := (&url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(path), "/")}).String()
		page := openTab(t, home)
		page.must(page.window.navigate(home))
		page.shows("h1 .quiet", name)
		page.shows(".source pre", source)

		page.press(kb.End)
		page.shows(".badge", "end")
		page.hold(shift, kb.ArrowLeft)
		page.shows(".source h3", "Source id.lam")
		page.shows(".source mark", `\z. z`)
		page.shows("img")
	}
}

func TestTheDownloadIsSmall(t *testing.T) {
	longOnly(t)
	files, err := builtSite()
	require.NoError(t, err)
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	w.Write(files["lkvm.wasm"])
	require.NoError(t, w.Close())
	assert.Less(t, packed.Len(), 3<<20)
}
