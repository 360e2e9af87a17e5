package tests

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

// The README's first command runs in cmd.exe as it stands.
func TestTheREADMEOnWindows(t *testing.T) {
	first := shownIn(readFile(t, filepath.Join(root, "README.md")))[0]
	dir := filepath.Join(binDir, "readme") // os.RemoveAll fails under Wine 8.0, and t.TempDir would report that
	require.Contains(t, first.command, "&& lkvm exec")
	require.NoError(t, os.CopyFS(filepath.Join(dir, "examples"), os.DirFS(filepath.Join(root, "examples"))))
	cmd := program(t, "cmd", "/c", strings.TrimSpace(first.command)).in(dir).env("PATH=" + pathWithBinary(t))
	require.Equal(t, first.output, cmd.output())
}
