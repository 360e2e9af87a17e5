package tests

import (
	"bufio"
	"bytes"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

const mebibyte = 1 << 20

// peakMemory watches p to its end, and returns the most memory that it was seen to
// hold. The figure that wait4 gives would include this process's own.
func peakMemory(p *process) (bytes int) {
	p.t.Helper()
	p.start()
	for {
		status, _ := os.ReadFile(fmt.Sprintf("/proc/%d/status", p.Process.Pid))
		_, value, alive := strings.Cut(string(status), "VmHWM:")
		if !alive {
			require.Positive(p.t, bytes, "%s ended before its memory was seen", p.Cmd)
			return bytes << 10
		}
		_, err := fmt.Sscan(value, &bytes)
		require.NoError(p.t, err)
		time.Sleep(time.Millisecond)
	}
}

func TestOmegaRunsInConstantSpace(t *testing.T) {
	defaultBuildOnly(t)
	t.Parallel()
	p := lkvm(t, "exec", "-e", omega, "--max-steps", "1e9")
	assert.Less(t, peakMemory(p), 32*mebibyte)
	p.exits(3)
	assert.Equal(t, omega+"\n", p.stdout.String())
	assert.Equal(t, "lkvm: stopped by --max-steps after 1,000,000,000 beta steps\n", p.stderr.String())
}

// growingOn returns a term that soon fills the memory of a machine. Where a
// round costs more than the one before, each must leave much behind.
func growingOn(m string) string {
	ballast := strings.Repeat(" a", 5000)
	switch m {
	case "vm":
		return `(\x. x x x) (\x. x x x)`
	case "kam":
		return strings.Repeat(`(\x. x x`+ballast+")", 2)
	}
	return strings.Repeat(`(\x. x x (a`+ballast+"))", 2)
}

func TestMaxMemoryBoundsTheProcess(t *testing.T) {
	defaultBuildOnly(t)
	t.Parallel()
	forEach(t, configs("whnf", "nf"), func(t *testing.T, c config) {
		p := lkvm(t, c.with("exec", "-", "--max-memory", "64MiB")...).reading(growingOn(c.machine))
		assert.Less(t, peakMemory(p), 112*mebibyte)
		p.exits(3)
		assert.Contains(t, p.stderr.String(), "stopped by --max-memory 64MiB after")
	})
}

func TestStreamingRunsInConstantSpace(t *testing.T) {
	defaultBuildOnly(t)
	t.Parallel()
	data := make([]byte, 3_000_000) // kept whole, its lists would take about 100 MiB
	if long() {
		data = make([]byte, 20_000_000)
	}
	rand.NewChaCha8([32]byte{}).Read(data)
	flipped := bytes.Clone(data)
	for i := range flipped {
		flipped[i] = ^flipped[i]
	}
	for name, want := range map[string][]byte{"flip": flipped, "many-helpers": data} {
		p := lkvm(t, "exec", workload(name), "--io", "bytes").reading(string(data))
		assert.Less(t, peakMemory(p), 80*mebibyte, name)
		require.Zero(t, p.wait(), "%s: %s", name, &p.stderr)
		assert.True(t, bytes.Equal(want, p.stdout.Bytes()), name)
	}
}

func TestSmallRunsInASmallAddressSpace(t *testing.T) {
	forEach(t, configs("whnf"), func(t *testing.T, c config) {
		script := `ulimit -v 2000000; lkvm exec -e 'import "prelude"; mul 6 7' --print number ` + strings.Join(c.with(), " ")
		assert.Equal(t, "42\n", shell(t, script).output())
	})
}

func TestUlimitLeavesARunItsShare(t *testing.T) {
	defaultBuildOnly(t)
	// This run needs about 160 MiB, and Go's run time reserves more than half of the addresses.
	_, stderr := shell(t, `ulimit -v 2000000; lkvm exec -e '(\x. x x x) (\x. x x x)' --print none --max-steps 4e7`).exits(3)
	assert.Contains(t, stderr, "stopped by --max-steps")
}

func TestUlimitIsALimit(t *testing.T) {
	defaultBuildOnly(t)
	t.Parallel()
	const endless = `--prelude -e 'Y (\r x. x r)' --to nf`
	cases := []struct{ ulimit, command, input string }{
		{"-d 200000", "exec " + endless, ""},
		{"-d 200000", "exec - --machine cek", growingOn("cek")},
		{"-d 200000", "compile - -o -", strings.Repeat("(x y) ", 3_000_000)},
	}
	if long() {
		cases = append(cases, []struct{ ulimit, command, input string }{
			{"-v 2000000", "exec --max-memory 8GiB " + endless, ""},
			{"-v 2000000", "exec -", growingOn("vm")},
			{"-v 2000000", "exec - --machine kam", growingOn("kam")},
			{"-v 2000000", "exec - --machine mam", growingOn("mam")},
		}...)
	}
	for _, c := range cases {
		_, stderr := shell(t, "ulimit "+c.ulimit+"; GOMAXPROCS=64 lkvm "+c.command).reading(c.input).exits(3)
		assert.Contains(t, stderr, "ulimit "+c.ulimit[:2]+" allows no more", c.command)
	}
}

func TestClosedPipeIsQuiet(t *testing.T) {
	defaultBuildOnly(t)
	t.Parallel()
	for _, command := range []string{
		`lkvm exec -e 'import "prelude"; \input. repeat bit0' --io bits`,
		`lkvm exec -e 1000000 --print term`,
		`yes x | head -n 100000 | lkvm exec - --lines`,
		`lkvm disasm -e 100000`,
		`lkvm compile -e 100000 -o -`,
		`yes x | lkvm repl`,
	} {
		stdout, stderr := shell(t, "set +o pipefail; "+command+` | head -c 1 >/dev/null; echo "${PIPESTATUS[-2]}"`).exits(0)
		assert.Equal(t, "0\n", stdout, command)
		assert.Empty(t, stderr, command)
	}
}

// converse starts p with pipes for its input and output.
func converse(p *process) (io.WriteCloser, *bufio.Reader) {
	p.Stdout = nil
	in, err := p.StdinPipe()
	require.NoError(p.t, err)
	out, err := p.StdoutPipe()
	require.NoError(p.t, err)
	p.start()
	return in, bufio.NewReader(out)
}

func readLine(t *testing.T, r *bufio.Reader) string {
	line, err := r.ReadString('\n')
	require.NoError(t, err)
	return line
}

func TestOutputComesWhileTheRunGoesOn(t *testing.T) {
	for _, c := range configs("whnf") {
		if !c.bytecode() {
			continue
		}
		p := lkvm(t, c.with("exec", "--io", "bytes", "-e", `import "prelude"; \input. cons newline Omega`)...)
		_, out := converse(p)
		assert.Equal(t, "\n", readLine(t, out))
		require.NoError(t, p.Process.Signal(os.Interrupt))
		_, stderr := p.exits(130)
		assert.Contains(t, stderr, "interrupted after")
	}
}

func TestInterruptedRecord(t *testing.T) {
	p := lkvm(t, "exec", "-", "--lines", "--json")
	in, out := converse(p)
	io.WriteString(in, "x\n"+omega+"\n"+omega+"\n")
	in.Close()
	assert.Equal(t, "done", record(t, readLine(t, out)).Status)
	require.NoError(t, p.Process.Signal(os.Interrupt))
	rest, err := io.ReadAll(out)
	require.NoError(t, err)
	p.exits(130)
	if len(rest) > 0 { // or the signal came between two terms
		assert.Equal(t, "interrupted", record(t, string(rest)).Status)
	}
}

func TestREPLAnswersAPipeAtOnce(t *testing.T) {
	p := lkvm(t, "repl")
	in, out := converse(p)
	io.WriteString(in, "x\n")
	assert.Equal(t, "x\n", readLine(t, out))
	in.Close()
	readLine(t, out)
	p.exits(0)
}

func TestFullDiskKeepsTheOldFile(t *testing.T) {
	defaultBuildOnly(t)
	t.Parallel()
	for name, command := range map[string]string{
		"out.lkb":  "lkvm compile -e 10000 -o out.lkb",
		"out.lka":  "lkvm compile -e 10000 -o out.lka",
		"out.blc":  "lkvm compile -e 10000 -o out.blc",
		"cpu":      "lkvm exec -e x --cpuprofile cpu",
		"memory":   "lkvm exec -e x --memprofile memory",
		"profile":  "lkvm profile -e '2 2 x y' -o profile",
		"defs.lam": "printf 'a = 1\\n:save! defs.lam\\n' | lkvm repl",
	} {
		old := tempFile(t, name, "old")
		_, stderr := shell(t, "ulimit -f 0; "+command).in(filepath.Dir(old)).exits(2)
		assert.Contains(t, stderr, "cannot write "+name+": file too large")
		assertAlone(t, old, "old")
	}
}

func TestFullDiskBehindStandardOutput(t *testing.T) {
	defaultBuildOnly(t)
	t.Parallel()
	for _, command := range []string{
		"exec -e x", "exec -e x --json", "exec -e x --lines", `exec -e '\i. \p. p 0 0' --io bits`, "disasm -e x", "compile -e x -o -",
		"equal -e x -e x", "trace -e x", "compare -e x", "gen wide 2", "version", "completion bash", "repl < <(echo x)",
	} {
		_, stderr := shell(t, "ulimit -f 0; lkvm "+command+" >out").in(t.TempDir()).exits(2)
		assert.Contains(t, stderr, "file too large", command)
	}
}

func assertAlone(t *testing.T, path, content string) {
	t.Helper()
	assert.Equal(t, content, readFile(t, path))
	entries, err := os.ReadDir(filepath.Dir(path))
	require.NoError(t, err)
	assert.Len(t, entries, 1)
}

func TestSignalWhileWritingKeepsTheOldFile(t *testing.T) {
	defaultBuildOnly(t)
	t.Parallel()
	// BLC writes an index in unary, so this is hundreds of megabytes.
	source := `\x.` + strings.Repeat(`\y.`, 30_000) + strings.Repeat(" x", 30_000)
	for _, signal := range []syscall.Signal{syscall.SIGINT, syscall.SIGTERM} {
		old := tempFile(t, "out.blc", "old")
		p := lkvm(t, "compile", "-", "-o", old).reading(source)
		p.start()
		require.Eventually(t, func() bool { return isBeingReplaced(old) }, time.Minute, time.Millisecond)
		require.NoError(t, p.Process.Signal(signal))
		p.exits(128 + int(signal))
		assertAlone(t, old, "old")
	}
}

func isBeingReplaced(path string) bool {
	entries, _ := os.ReadDir(filepath.Dir(path))
	for _, entry := range entries {
		if info, err := entry.Info(); err == nil && info.Size() > 0 && entry.Name() != filepath.Base(path) {
			return true
		}
	}
	return false
}
