package atomicfile

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func text(s string) func(io.Writer) error {
	return func(w io.Writer) error {
		_, err := io.WriteString(w, s)
		return err
	}
}

// oldFile returns the path of a file that holds "old", alone in its folder.
func oldFile(t *testing.T) string {
	path := filepath.Join(t.TempDir(), "out")
	require.NoError(t, os.WriteFile(path, []byte("old"), 0o600))
	return path
}

func assertOnlyFile(t *testing.T, path, content string) {
	t.Helper()
	data, err := os.ReadFile(path)
	require.NoError(t, err)
	assert.Equal(t, content, string(data))
	entries, err := os.ReadDir(filepath.Dir(path))
	require.NoError(t, err)
	assert.Len(t, entries, 1, "no temporary file is left")
}

func TestReplacesAndKeepsPermissions(t *testing.T) {
	path := oldFile(t)
	before, err := os.Stat(path)
	require.NoError(t, err)
	require.NoError(t, Write(path, text("new")))
	assertOnlyFile(t, path, "new")
	after, err := os.Stat(path)
	require.NoError(t, err)
	assert.Equal(t, before.Mode(), after.Mode())
}

func TestFailureHalfwayKeepsTheOldFile(t *testing.T) {
	path, full := oldFile(t), errors.New("no space")
	err := Write(path, func(w io.Writer) error {
		io.WriteString(w, strings.Repeat("x", 1<<20))
		return full
	})
	assert.ErrorIs(t, err, full)
	assert.EqualError(t, err, "cannot write "+path+": no space")
	assertOnlyFile(t, path, "old")
}

func TestAbandonHalfwayKeepsTheOldFile(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("a removed file may be listed until it is closed")
	}
	path := oldFile(t)
	t.Cleanup(func() { pending.abandoned = false })
	assert.Error(t, Write(path, func(w io.Writer) error {
		Abandon()
		assertOnlyFile(t, path, "old")
		return text("new")(w)
	}))
	assert.ErrorContains(t, Write(path, text("later")), "interrupted")
	assertOnlyFile(t, path, "old")
}

func TestTempDirGoesOnEitherWayOut(t *testing.T) {
	t.Cleanup(func() { pending.abandoned = false })
	for _, abandon := range []bool{false, true} {
		dir, remove, err := TempDir("lkvm-test-")
		require.NoError(t, err)
		require.NoError(t, os.WriteFile(filepath.Join(dir, "file"), nil, 0o600))
		if abandon {
			remove = Abandon
		}
		remove()
		assert.NoDirExists(t, dir)
	}
}

func TestSplitHardLinksAreReported(t *testing.T) {
	var warnings []string
	Warn = func(message string) { warnings = append(warnings, message) }
	t.Cleanup(func() { Warn = nil })
	path, link := oldFile(t), filepath.Join(t.TempDir(), "link")
	if err := os.Link(path, link); err != nil {
		t.Skip(err)
	}
	require.NoError(t, Write(path, text("new")))
	require.NoError(t, Write(path, text("newer")))
	assertOnlyFile(t, link, "old")
	assert.Equal(t, []string{path + " had other hard links, which keep the old content"}, warnings)
}

func TestCheckChangesNothing(t *testing.T) {
	path := oldFile(t)
	assert.NoError(t, Check(path))
	assert.NoError(t, Check(path+".new"))
	assertOnlyFile(t, path, "old")
}

func TestBadPaths(t *testing.T) {
	dir := t.TempDir()
	for path, want := range map[string]string{
		"":                                "the name is empty",
		dir:                               "it is a folder",
		filepath.Join(dir, "none", "out"): "its folder does not exist",
	} {
		assert.ErrorContains(t, Check(path), want)
		assert.ErrorContains(t, Write(path, text("new")), want)
	}
}

func TestWriteProtectedFile(t *testing.T) {
	if os.Geteuid() == 0 {
		t.Skip("root may write anything")
	}
	path := oldFile(t)
	require.NoError(t, os.Chmod(path, 0o400))
	assert.ErrorIs(t, Write(path, text("new")), os.ErrPermission)
	assertOnlyFile(t, path, "old")
}

func TestLinks(t *testing.T) {
	path, link := oldFile(t), filepath.Join(t.TempDir(), "link")
	if err := os.Symlink(path, link); err != nil {
		t.Skip(err)
	}
	require.NoError(t, Write(link, text("new")))
	assertOnlyFile(t, path, "new")

	t.Cleanup(func() { inputs.files = nil })
	Protect(path)
	assert.ErrorContains(t, Check(link), "overwrite the input")
	assert.ErrorContains(t, Write(link, text("newer")), "overwrite the input")
	assertOnlyFile(t, path, "new")
}

func TestFileThatIsReadDuringTheWriteIsKept(t *testing.T) {
	path := oldFile(t)
	t.Cleanup(func() { inputs.files = nil })
	err := Write(path, func(w io.Writer) error {
		Protect(path)
		return text("new")(w)
	})
	assert.ErrorContains(t, err, "overwrite the input")
	assertOnlyFile(t, path, "old")
}

func TestNullDeviceIsNotStandardOutput(t *testing.T) {
	r, w, err := os.Pipe()
	require.NoError(t, err)
	defer r.Close()
	stdout := os.Stdout
	os.Stdout = w
	err = Write(os.DevNull, text("new"))
	os.Stdout = stdout
	require.NoError(t, errors.Join(err, w.Close()))
	written, err := io.ReadAll(r)
	require.NoError(t, err)
	assert.Empty(t, written)
}
