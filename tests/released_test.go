package tests

import (
	"encoding/json"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"lkvm/asm"
	"lkvm/compiler"
	"lkvm/machines"
	"lkvm/vm"
)

// forEachRelease runs a parallel subtest on each folder of the files that a release stored, and of what it printed.
func forEachRelease(t *testing.T, test func(t *testing.T, released string)) {
	defaultBuildOnly(t)
	t.Parallel()
	folders, err := filepath.Glob(filepath.Join("testdata", "released", "*"))
	require.NoError(t, err)
	require.NotEmpty(t, folders)
	for _, folder := range folders {
		t.Run(filepath.Base(folder), func(t *testing.T) {
			t.Parallel()
			test(t, folder)
		})
	}
}

func TestReleasedFilesCommandsAndFlags(t *testing.T) {
	forEachRelease(t, func(t *testing.T, released string) {
		dir := t.TempDir()
		require.NoError(t, os.CopyFS(dir, os.DirFS(released)))
		shown := shownIn(readFile(t, filepath.Join(released, "README.md")))
		require.NotEmpty(t, shown)
		replayMatching(t, dir, shown, matchesButForNewNotes)
	})
}

// note matches a note on standard error, with the indented lines that belong to it.
var note = regexp.MustCompile(`(?m)^(note: .*\n)(?: .*\n)*`)

// matchesButForNewNotes holds a command to all that a release printed, on either
// stream. The command may have gained notes since, but nothing else.
func matchesButForNewNotes(want, got string) bool {
	return matches(want, note.ReplaceAllStringFunc(got, func(whole string) string {
		heading := note.FindStringSubmatch(whole)[1]
		for line := range strings.Lines(want) {
			if strings.HasPrefix(line, "note: ") && matches(line, heading) {
				return whole
			}
		}
		return ""
	}))
}

func TestOnlyNotesMayBeAddedToARelease(t *testing.T) {
	assert.True(t, matchesButForNewNotes("a\n", "a\nnote: new\n  more\n"))
	assert.True(t, matchesButForNewNotes("note: old ...\na\n", "note: new\nnote: old 1\na\n"))
	assert.False(t, matchesButForNewNotes("note: old\na\n", "a\n"), "a note is lost")
	assert.False(t, matchesButForNewNotes("note: old\n  1\n", "note: old\n  2\n"), "a note has changed")
	assert.False(t, matchesButForNewNotes("a\nerror: old\n", "a\nnote: new\n"), "an error is lost")
	assert.False(t, matchesButForNewNotes("a\n", "a\nwarning: new\n"), "more than a note is added")
}

// These types were aliases of internal ones, so apidiff cannot follow them. See tools/api/a4e7666.txt.
func TestReleasedAliases(t *testing.T) {
	limits := vm.Limits{MaxSteps: new(uint64(0)), MaxMemory: int64(1 << 26)}
	p := compile(t, omega)
	fast, err := vm.Run(t.Context(), p, vm.Options{Limits: limits})
	require.NoError(t, err)
	assert.True(t, fast.Status == machines.MaxSteps)
	_ = machines.Options{Limits: limits}
	_ = machines.Result{Status: fast.Status, Transitions: fast.Transitions, Work: fast.Work, Heap: fast.Heap}

	profiled, err := vm.Run(t.Context(), compile(t, `(\x. x) y`), vm.Options{Profile: true})
	require.NoError(t, err)
	sample := profiled.Profile.Samples[0]
	sample.Cost.Add(sample.Cost)
	frame := profiled.Profile.Frames[sample.Stack]
	_ = []int{frame.Parent, sample.Stack}
	_ = []uint32{frame.Function, sample.Addr}
	_ = []uint64{sample.Cost.Beta, sample.Cost.Transitions, sample.Cost.EnvWork, sample.Cost.Bytes}

	_, inSource := compiler.Compile("a", []byte("("), compiler.Options{Warn: func(*compiler.Error) {}})
	_, inAssembly := asm.Assemble("a", []byte("?"))
	for _, err := range []error{inSource, inAssembly} {
		var e *compiler.Error
		require.ErrorAs(t, err, &e)
		assert.Equal(t, "a", e.File)
		_ = map[compiler.Error]error{{File: e.File, Line: e.Line, Column: e.Column, Message: e.Message, Warning: e.Warning, Incomplete: e.Incomplete}: e}
	}
}

func TestReleasedJSONKeys(t *testing.T) {
	forEachRelease(t, func(t *testing.T, released string) {
		archive, err := txtar.ParseFile(filepath.Join(released, "json.txtar"))
		require.NoError(t, err)
		require.NotEmpty(t, archive.Files)
		for _, part := range archive.Files {
			p := shell(t, part.Name).in(t.TempDir())
			p.wait() // a trace that is cut short has keys of its own
			assert.Subset(t, keysOf(t, p.stdout.String()), keysOf(t, string(part.Data)), "%s\n%s", part.Name, &p.stderr)
		}
	})
}

// keysOf returns the path and the type of each value in some lines of JSON, such as ".heap.collections float64".
func keysOf(t *testing.T, lines string) []string {
	keys := map[string]bool{}
	var visit func(path string, value any)
	visit = func(path string, value any) {
		keys[fmt.Sprintf("%s %T", path, value)] = true
		switch value := value.(type) {
		case map[string]any:
			for key, member := range value {
				visit(path+"."+key, member)
			}
		case []any:
			for _, element := range value {
				visit(path+"[]", element)
			}
		}
	}
	for line := range strings.Lines(lines) {
		var value any
		require.NoError(t, json.Unmarshal([]byte(line), &value), line)
		visit("", value)
	}
	return slices.Sorted(maps.Keys(keys))
}
