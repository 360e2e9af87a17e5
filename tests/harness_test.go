package tests

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"runtime/debug"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
)

// root is the checkout.
const root = ".."

// hangLimit ends a process that hangs. It is no measure of speed.
const hangLimit = 2 * time.Minute

const omega = `(\x. x x) (\x. x x)`

// binDir is the folder of the lkvm under test.
var binDir string

func TestMain(m *testing.M) {
	for _, setting := range os.Environ() {
		if name, _, _ := strings.Cut(setting, "="); strings.HasPrefix(name, "GIT_") {
			os.Unsetenv(name) // under a hook they name the real repository
		}
	}
	var err error
	if binDir, err = os.MkdirTemp("", "lkvm-test-"); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
	defer os.RemoveAll(binDir)
	m.Run()
}

// buildTags returns the tags that the tests were built with.
func buildTags() string {
	info, _ := debug.ReadBuildInfo()
	for _, setting := range info.Settings {
		if setting.Key == "-tags" {
			return setting.Value
		}
	}
	return ""
}

// defaultBuildOnly skips a test that is long, or that build tags have no bearing on.
func defaultBuildOnly(t testing.TB) {
	if buildTags() != "" {
		t.Skip("runs without build tags only")
	}
}

// long reports whether LKVM_LONG asks for the long tests too, as CI does.
func long() bool { return os.Getenv("LKVM_LONG") != "" }

// longOnly skips a test unless the long tests are asked for.
func longOnly(t testing.TB) {
	if !long() {
		t.Skip("runs with LKVM_LONG=1")
	}
}

// sources lists the files of the checkout. Looking at each also tells the go
// command that a cached result of these tests depends on it.
var sources = sync.OnceValues(func() (files []string, err error) {
	err = fs.WalkDir(os.DirFS(root), ".", func(name string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return err
		case entry.IsDir() && slices.Contains([]string{".git", "bin", "dist", "node_modules"}, name):
			return fs.SkipDir
		case entry.Type().IsRegular() && name != ".git" && !strings.HasPrefix(name, "lkvm"):
			files = append(files, name)
			_, err = os.Stat(filepath.Join(root, name))
		}
		return err
	})
	return files, err
})

// copyCheckout returns a scratch folder that holds the files of the checkout.
func copyCheckout(t testing.TB) string {
	files, err := sources()
	require.NoError(t, err)
	dir := t.TempDir()
	for _, name := range files {
		writeFile(t, filepath.Join(dir, name), readFile(t, filepath.Join(root, name)))
	}
	return dir
}

var build = sync.OnceValue(func() error {
	if given := os.Getenv("LKVM_BINARY"); given != "" { // where there is no Go, as under Wine
		program, err := os.ReadFile(given)
		return errors.Join(err, os.WriteFile(executable(binDir), program, 0o777))
	}
	_, err := sources()
	cmd := exec.Command("go", "build", "-buildvcs=false", "-ldflags=-w", "-tags", buildTags(), "-o", binDir, "./cmd/lkvm")
	cmd.Dir = root
	if output, buildErr := cmd.CombinedOutput(); buildErr != nil {
		return fmt.Errorf("%w\n%s", buildErr, output)
	}
	return err
})

// binary returns the path of the lkvm under test.
func binary(t testing.TB) string {
	require.NoError(t, build())
	return executable(binDir)
}

func executable(dir string) string {
	if runtime.GOOS == "windows" {
		return filepath.Join(dir, "lkvm.exe")
	}
	return filepath.Join(dir, "lkvm")
}

// pathWithBinary returns a value of PATH that has the lkvm under test first.
func pathWithBinary(t testing.TB) string {
	return filepath.Dir(binary(t)) + string(os.PathListSeparator) + os.Getenv("PATH")
}

// A process is a command that a test is about to run, or is running.
type process struct {
	*exec.Cmd
	t              testing.TB
	stdout, stderr bytes.Buffer
}

// goCommand matches a script that compiles Go.
var goCommand = regexp.MustCompile(`\bgo (build|install|run|test)\b`)

// program prepares any command.
func program(t testing.TB, name string, args ...string) *process {
	ctx, cancel := context.WithTimeout(t.Context(), hangLimit)
	t.Cleanup(cancel)
	if name == "go" || slices.ContainsFunc(args, goCommand.MatchString) { // with a cold cache it takes what it takes, and go test has a limit of its own
		ctx = t.Context()
	}
	p := &process{Cmd: exec.CommandContext(ctx, name, args...), t: t}
	p.Stdout, p.Stderr, p.WaitDelay = &p.stdout, &p.stderr, time.Second
	return p
}

// lkvm prepares a run of the lkvm under test.
func lkvm(t testing.TB, args ...string) *process { return program(t, binary(t), args...) }

// shell prepares a bash script that has the lkvm under test on its path.
func shell(t testing.TB, script string) *process {
	if _, err := exec.LookPath("bash"); err != nil || runtime.GOOS == "windows" {
		t.Skip("needs bash")
	}
	return program(t, "bash", "-o", "pipefail", "-c", script).env("PATH=" + pathWithBinary(t))
}

func (p *process) in(dir string) *process {
	p.Dir = dir
	return p
}

func (p *process) env(settings ...string) *process {
	p.Env = append(p.Environ(), settings...)
	return p
}

func (p *process) reading(input string) *process {
	p.Stdin = strings.NewReader(input)
	return p
}

// start starts the process, unless it has started.
func (p *process) start() {
	if p.Process == nil {
		require.NoError(p.t, p.Start())
	}
}

// wait runs the process to its end, and returns its exit code.
func (p *process) wait() int {
	p.t.Helper()
	p.start()
	err := p.Wait()
	if _, ok := errors.AsType[*exec.ExitError](err); !ok {
		require.NoError(p.t, err)
	}
	return p.ProcessState.ExitCode()
}

// exits runs the process to its end, requires an exit code, and returns its output.
func (p *process) exits(code int) (stdout, stderr string) {
	p.t.Helper()
	got := p.wait()
	stdout, stderr = p.stdout.String(), p.stderr.String()
	require.Equal(p.t, code, got, "exit code of %.300s\n%.3000s\n%.3000s", p.Cmd, stdout, stderr)
	return stdout, stderr
}

// output requires the process to succeed, and returns its standard output.
func (p *process) output() string {
	p.t.Helper()
	stdout, _ := p.exits(0)
	return stdout
}

func readFile(t testing.TB, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	require.NoError(t, err)
	return string(data)
}

func writeFile(t testing.TB, path, content string) {
	t.Helper()
	require.NoError(t, os.MkdirAll(filepath.Dir(path), 0o777))
	require.NoError(t, os.WriteFile(path, []byte(content), 0o666))
}

// tempFile returns the path of a new file, alone in its folder.
func tempFile(t testing.TB, name, content string) string {
	path := filepath.Join(t.TempDir(), name)
	writeFile(t, path, content)
	return path
}

// workload returns the path of a benchmark program.
func workload(name string) string { return filepath.Join("bench", "testdata", name+".lam") }
