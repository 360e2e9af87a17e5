package tests

import (
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// assertMainJob runs the main job, prelude included, in a folder of its own.
func assertMainJob(t *testing.T, binary string) {
	dir := filepath.Dir(tempFile(t, "answer.lam", "import \"prelude\"\nmul 6 7\n"))
	program(t, binary, "compile", "answer.lam").in(dir).exits(0)
	require.NoError(t, os.Remove(filepath.Join(dir, "answer.lam")))
	assert.Equal(t, "42\n", program(t, binary, "exec", "answer.lkb", "--print", "number").in(dir).output())
}

func TestRunsOutsideTheCheckout(t *testing.T) { assertMainJob(t, binary(t)) }

func TestInstallFromAGitURL(t *testing.T) {
	defaultBuildOnly(t)
	if _, err := exec.LookPath("git"); err != nil || testing.Short() {
		t.Skip("needs git, and builds lkvm again")
	}
	t.Parallel()
	origin, clone, bin := copyCheckout(t), filepath.Join(t.TempDir(), "clone"), t.TempDir()
	git := func(args ...string) {
		p := program(t, "git", append([]string{"-c", "user.name=test", "-c", "user.email=test@example.com"}, args...)...).in(origin)
		for _, setting := range os.Environ() {
			if !strings.HasPrefix(setting, "GIT_") { // under a hook they name the real repository
				p.Env = append(p.Env, setting)
			}
		}
		p.env("GIT_CONFIG_GLOBAL=" + os.DevNull).exits(0)
	}
	git("init")
	git("add", ".")
	git("commit", "-m", "All files")
	git("clone", (&url.URL{Scheme: "file", Path: filepath.ToSlash(origin)}).String(), clone)
	program(t, "go", "install", "./cmd/lkvm").in(clone).env("GOBIN=" + bin).exits(0)
	require.NoError(t, os.RemoveAll(clone))
	assertMainJob(t, executable(bin))
}

func TestAnotherModuleImportsTheAPI(t *testing.T) {
	defaultBuildOnly(t)
	t.Parallel()
	checkout, err := filepath.Abs(root)
	require.NoError(t, err)
	dir := t.TempDir()
	// It starts from lkvm's own requirements, so that no network is needed.
	for _, name := range []string{"go.mod", "go.sum"} {
		writeFile(t, filepath.Join(dir, name), readFile(t, filepath.Join(root, name)))
	}
	writeFile(t, filepath.Join(dir, "main.go"), readFile(t, filepath.Join("testdata", "client", "main.go")))
	program(t, "go", "mod", "edit", "-module", "example.com/client", "-require", "lkvm@v0.0.0", "-replace", "lkvm="+checkout).in(dir).exits(0)
	assert.Equal(t, "done 42 true\nmax-steps 10\n", program(t, "go", "run", ".").in(dir).env("GOWORK=off").output())
}
