package tests

import (
	"path/filepath"
	"regexp"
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

// replay runs the commands in dir. One that is shown with no output must succeed.
func replay(t *testing.T, dir string, all []exchange) {
	for _, e := range all {
		p := shell(t, "exec 2>&1\n"+e.command).in(dir)
		if tidy(e.output) == "" {
			p.exits(0)
		} else if p.wait(); !matches(e.output, p.stdout.String()) {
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
	assert.True(t, matches("a  b\n...\nz ...\n", "a b \nc\nd\nz 1s\n"))
	assert.False(t, matches("a.c", "abc"))
	assert.False(t, matches("a", "a\nb"))
}
