package tests

import (
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// An exchange is a command that a page shows, and the output shown after it.
type exchange struct{ command, output string }

// exchanges reads a transcript, in which "$ " starts a command. A command goes
// on in the next line after a backslash.
func exchanges(transcript string) (all []exchange) {
	for line := range strings.Lines(transcript) {
		last := len(all) - 1
		if command, ok := strings.CutPrefix(line, "$ "); ok {
			all = append(all, exchange{command: command})
		} else if last >= 0 && strings.HasSuffix(all[last].command, " \\\n") {
			all[last].command += line
		} else if last >= 0 {
			all[last].output += line
		}
	}
	return all
}

// tidy drops the blanks that a reader does not see or count.
func tidy(text string) string {
	var lines []string
	for line := range strings.Lines(text) {
		lines = append(lines, strings.Join(strings.Fields(line), " "))
	}
	return strings.TrimSpace(strings.Join(lines, "\n"))
}

// matches reports whether got is want, in which "..." stands for any text.
func matches(want, got string) bool {
	pattern := strings.ReplaceAll(regexp.QuoteMeta(tidy(want)), `\.\.\.`, ".*")
	return regexp.MustCompile("(?s)^" + pattern + "$").MatchString(tidy(got))
}

var exitComment = regexp.MustCompile(`# exit code (\d+)\n$`)

// exitCode is 0, unless the command ends in a comment such as "# exit code 3".
func (e exchange) exitCode() (code int) {
	if found := exitComment.FindStringSubmatch(e.command); found != nil {
		code, _ = strconv.Atoi(found[1])
	}
	return code
}

// builds reports whether the command compiles Go, which is slow in a new folder.
func (e exchange) builds() bool { return goCommand.MatchString(e.command) }

// replay runs the commands in dir. Each must end with its exit code, and print what is shown, if anything is.
func replay(t *testing.T, dir string, all []exchange) { replayMatching(t, dir, all, matches) }

// replayMatching is replay with another rule for whether a command has printed what is shown.
func replayMatching(t *testing.T, dir string, all []exchange, matches func(want, got string) bool) {
	for _, e := range all {
		p := shell(t, "exec 2>&1\n"+e.command).in(dir)
		if code := p.wait(); code != e.exitCode() {
			t.Errorf("$ %sended with exit code %d; if it should, add `# exit code %[2]d`. It printed\n%.3000s", e.command, code, &p.stdout)
		} else if tidy(e.output) != "" && !matches(e.output, p.stdout.String()) {
			t.Errorf("$ %sis shown to print\n%s\nbut printed\n%.3000s", e.command, e.output, &p.stdout)
		}
	}
}

var consoleBlock = regexp.MustCompile("(?ms)^(<!-- not run[^\n]*-->\n+)?```console\n(.*?)^```")

// shownIn returns the exchanges in the console blocks of a Markdown page, but
// for the blocks that follow a comment <!-- not run: the reason -->.
func shownIn(page string) (all []exchange) {
	for _, block := range consoleBlock.FindAllStringSubmatch(page, -1) {
		if block[1] == "" {
			all = append(all, exchanges(block[2])...)
		}
	}
	return all
}

func TestManual(t *testing.T) {
	defaultBuildOnly(t)
	pages, err := filepath.Glob(filepath.Join(root, "docs", "*.md"))
	require.NoError(t, err)
	for _, page := range append(pages, filepath.Join(root, "README.md")) {
		t.Run(filepath.Base(page), func(t *testing.T) {
			t.Parallel()
			shown := shownIn(readFile(t, page))
			if len(shown) == 0 {
				require.NotEqual(t, "README.md", filepath.Base(page), "the README shows no command")
				t.Skip("the page shows no command")
			}
			if first := slices.IndexFunc(shown, exchange.builds); first >= 0 && !long() {
				t.Logf("from `%s` on, the page is replayed with LKVM_LONG=1", strings.TrimSpace(shown[first].command))
				shown = shown[:first]
			}
			replay(t, copyCheckout(t), shown)
		})
	}
}

var indentedComment = regexp.MustCompile(`(?m)^--   (.*\n)`)

// Each example shows how to run it, in comment lines indented by three spaces.
func TestExamples(t *testing.T) {
	defaultBuildOnly(t)
	files, err := filepath.Glob(filepath.Join(root, "examples", "*.l[ak][am]"))
	require.NoError(t, err)
	require.GreaterOrEqual(t, len(files), 12)
	dir, index := copyCheckout(t), readFile(t, filepath.Join(root, "examples", "README.md"))
	for _, file := range files {
		t.Run(filepath.Base(file), func(t *testing.T) {
			t.Parallel()
			assert.Contains(t, index, "("+filepath.Base(file)+")")
			var transcript strings.Builder
			for _, line := range indentedComment.FindAllStringSubmatch(readFile(t, file), -1) {
				transcript.WriteString(line[1])
			}
			shown := exchanges(transcript.String())
			require.NotEmpty(t, shown)
			replay(t, dir, shown)
		})
	}
}

func TestReadingOfPages(t *testing.T) {
	page := "```console\n$ a \\\n  b\nout\n$ c\n```\n<!-- not run: slow -->\n```console\n$ d\n```\n```sh\n$ e\n```\n"
	assert.Equal(t, []exchange{{"a \\\n  b\n", "out\n"}, {"c\n", ""}}, shownIn(page))
	assert.Equal(t, 3, exchange{command: "a  # exit code 3\n"}.exitCode())
	assert.Zero(t, exchange{command: "a 3\n"}.exitCode())
	assert.True(t, matches("a  b\n...\nz ...\n", "a b \nc\nd\nz 1s\n"))
	assert.False(t, matches("a.c", "abc"))
	assert.False(t, matches("a", "a\nb"))
}
