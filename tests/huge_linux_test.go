package tests

import (
	"fmt"
	"io"
	"maps"
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// hugeProgram has 2¹⁰⁰ nodes when its definitions are unfolded, and its result far more.
func hugeProgram() string {
	text := "d0 = \\x. x\n"
	for i := range 100 {
		text += fmt.Sprintf("d%d = \\p. p d%d (\\q. q d%[2]d (\\t f. f))\n", i+1, i)
	}
	return text + `1000 (\x p. p x (\q. q x (\t f. f))) d100` + "\n"
}

// hugeRuns lists the flags with which each command is tried on that program, which is on standard input.
func hugeRuns() map[string][]string {
	exec := []string{"- --io bits", "- --lines --to nf --stats", "- --json --print term", "- --eta --to nf", "- --strategy value", "- --strategy applicative"}
	for _, form := range strings.Fields("auto term shared debruijn latex blc size bits number bool list string") {
		exec = append(exec, "- --to nf --print "+form)
	}
	formats := []string{"- --rows all", "- --rows all --format json", "- --format latex", "- --format html"}
	return map[string][]string{
		"exec":       exec,
		"repl":       {""},
		"compile":    {"- -o -", "- -o out.lam", "- -o out.blc", "- -o out.lka", "- --shrink -o out.blc8"},
		"disasm":     {"-"},
		"equal":      {"- huge.lam --stats", "- -e x --json", "- -e x"},
		"check":      {"- claims.lam", "- claims.lam --json"},
		"steps":      formats,
		"trace":      append([]string{"- --decode", "- --decode --machine mam"}, formats...),
		"diagram":    {"-", "- --to nf --style tromp"},
		"compare":    {"-", "- --strategy all --json"},
		"complexity": {"- huge.lam"},
		"profile":    {"- --to nf --print term"},
		"gen":        nil, // these take no program
		"completion": nil,
		"version":    nil,
	}
}

// A command that unfolds the program or its result, and does not heed its context, never returns.
func TestEveryCommandGivesWayOnAHugeResult(t *testing.T) {
	defaultBuildOnly(t)
	t.Parallel()
	runs := hugeRuns()
	commands := strings.Fields(strings.TrimSuffix(lkvm(t, "__complete", "").output(), "--help\n"))
	assert.ElementsMatch(t, commands, slices.Collect(maps.Keys(runs)), "each command needs a row")

	dir := t.TempDir()
	writeFile(t, dir+"/huge.lam", hugeProgram())
	writeFile(t, dir+"/claims.lam", "import \"huge.lam\"\neval a : d100 d99 =n> d99 =d> d98 =p> d100 =*> d100 d100 =~> d99\n")
	pauses := []time.Duration{50 * time.Millisecond} // by which the run is over, and its result is being shown
	if long() {
		pauses = append(pauses, 0, 300*time.Millisecond)
	}
	for command, flagSets := range runs {
		for _, flags := range flagSets {
			t.Run(command+" "+flags, func(t *testing.T) {
				t.Parallel()
				for _, pause := range pauses {
					interruptAfter(lkvm(t, strings.Fields(command+" "+flags)...).in(dir), pause)
				}
			})
		}
	}
}

// interruptAfter gives p the huge program, and cancels its context with one Ctrl-C, which does not force it to exit.
func interruptAfter(p *process, pause time.Duration) {
	in, err := p.StdinPipe()
	require.NoError(p.t, err)
	p.Stdout = nil
	p.start()
	// The comment is more than a pipe holds, so once it is written the process is reading, and handles signals.
	_, err = io.WriteString(in, "-- "+strings.Repeat("x", 1<<17)+"\n"+hugeProgram())
	require.NoError(p.t, err, "%s", p.Cmd)
	in.Close()
	time.Sleep(pause)
	require.NoError(p.t, p.Process.Signal(os.Interrupt))
	assert.Contains(p.t, []int{0, 1, 2, 3, 130}, p.wait(), "%s", p.Cmd)
	assert.NotContains(p.t, p.stderr.String(), "goroutine ")
}
