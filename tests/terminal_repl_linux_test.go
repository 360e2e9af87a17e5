package tests

import (
	"bufio"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/sys/unix"
)

const (
	ctrlR = "\x12"
	up    = "\x1b[A"
	left  = "\x1b[D"
	home  = "\x1bOH"
)

// prompt waits for a prompt at the start of a line.
func (m *terminal) prompt() *terminal {
	m.t.Helper()
	return m.expect(`\n(\x1b\[\?2004[hl])*(λ>|\.\.) `)
}

// paste sends text as a terminal does when it is pasted.
func (m *terminal) paste(text string) *terminal {
	m.t.Helper()
	m.prompt()
	require.Contains(m.t, m.screen, "\x1b[?2004h", "the terminal was not asked to mark pastes")
	return m.press("\x1b[200~" + strings.ReplaceAll(text, "\n", "\r") + "\x1b[201~")
}

// enter types a line at the REPL's prompt.
func (m *terminal) enter(keys string) *terminal {
	m.t.Helper()
	return m.prompt().press(keys + "\r")
}

func TestREPLOnATerminal(t *testing.T) {
	t.Parallel()
	history := "LKVM_HISTORY=" + filepath.Join(t.TempDir(), "new", "history")
	m := onTerminal(lkvm(t, "repl"), history)
	m.enter(`thrice = \f x.`).enter("f (f (f x))")
	m.enter("thr\t thrice").expect("the numeral 27")
	m.enter("ad 2" + left + left + "d 5").expect("the numeral 7")
	m.enter("succ it").expect("the numeral 8")
	m.enter(up).expect("the numeral 9")
	m.enter(":strat\t na\t").expect("by name to nf")

	m.enter(":timeout off").enter("Omega").expect(":strategy need").press(ctrlC).expect("interrupted after")
	m.enter("(unfinished").prompt().press("more").expect("more").press(ctrlC)
	m.enter("thrice g y").expect(`g \(g \(g y\)\)`)
	m.enter("mul 6 7").prompt().press(ctrlD).ends(0)

	m = onTerminal(lkvm(t, "repl"), history)
	m.enter(up).expect("the numeral 42").enter(":quit").ends(0)
}

func TestREPLOnADumbTerminal(t *testing.T) {
	m := onTerminal(lkvm(t, "repl"), "TERM=dumb", "NO_COLOR=")
	m.enter("six = 6").enter("(unfinished").prompt().press(ctrlC)
	m.enter("succ six").expect("the numeral 7").expect("λ> ").press(ctrlD)
	assert.NotContains(t, m.ends(0), "\x1b")
}

func TestREPLGivesTheTerminalBack(t *testing.T) {
	m := onTerminal(lkvm(t, "repl")).expect("λ> ").press("x").expect("x")
	require.NoError(t, m.Process.Signal(syscall.SIGTERM))
	assert.Equal(t, 128+int(syscall.SIGTERM), m.wait())
	mode, err := unix.IoctlGetTermios(int(m.keyboard.Fd()), unix.TCGETS)
	require.NoError(t, err)
	const cooked = unix.ECHO | unix.ICANON | unix.ISIG
	assert.EqualValues(t, cooked, mode.Lflag&cooked)
	m.expect(`\x1b\[\?2004l`) // pastes are plain again
}

func TestREPLPaste(t *testing.T) {
	t.Parallel()
	m := onTerminal(lkvm(t, "repl"))
	m.paste("thrice\t= \\f x. f (f (f x))\nsix = mul 2\n\n-- a comment\n\t3\nthrice\tsucc\n\tsix\n").expect("the numeral 9")
	assert.NotContains(t, m.screen, "the numeral 3")

	m.paste("add 1\n  2").expect(`\.\. +2`).press("0\r").expect("the numeral 21") // the last line waits for Enter
	m.paste("succ (" + strings.Repeat("I ", 3000) + "6)\n").expect("the numeral 7")

	m.enter(":timeout off").paste("Omega\nlost = 1\n").expect("beta steps in").press(ctrlC).expect("interrupted")
	m.enter(":show lost").expect("lost is not defined").enter(":q").ends(0)
}

func TestREPLContinuesATypedDefinition(t *testing.T) {
	t.Parallel()
	m := onTerminal(lkvm(t, "repl"))
	m.enter("six = mul 2").enter("\t3").expect("continues the last entry")
	m.enter("succ six").expect("the numeral 7")
	m.enter("  succ it").expect("the numeral 8") // a result has been shown, so this is a term of its own
	m.enter("two = 2").enter("").enter(" succ two").expect("the numeral 3")
	m.enter("quit").expect(":quit or Ctrl-D").enter(":q").ends(0)
}

func TestREPLKeys(t *testing.T) {
	t.Parallel()
	m := onTerminal(lkvm(t, "repl"))
	m.enter("mul 6 7").enter("mul 2 2").enter("add 1 1").expect("the numeral 2")
	m.enter(ctrlR + "mul" + ctrlR).expect("the numeral 42")
	m.enter(ctrlR + "add" + home + "succ (\x05)").expect("the numeral 3")
	m.enter("\x1b\x1b[Zpred 9").expect("the numeral 8") // keys that mean nothing
	m.prompt().press(":s\t").expect(`save +save! +show`).press("tep\t K a\r").expect("unfold K")
	m.enter(":q").ends(0)
}

func TestREPLStopsARunaway(t *testing.T) {
	t.Parallel()
	m := onTerminal(lkvm(t, "repl", "--machine", "kam", "--to", "whnf"))
	m.enter("Omega").expect(`stopped by :timeout 3s after [1-9][\d,]+ beta steps`).expect("never ends").expect(":continue")
	m.enter(":timeout 1ms").enter("Omega").expect("stopped by :timeout 1ms")
	m.enter(":continue").expect("beta steps in").press(ctrlC).expect("interrupted")
	m.enter(":q").ends(0)
}

func TestREPLHistory(t *testing.T) {
	t.Parallel()
	file := filepath.Join(t.TempDir(), "history")
	require.NoError(t, os.WriteFile(file, []byte("mul 6 7\n"), 0o644))
	repl := func() *terminal { return onTerminal(lkvm(t, "repl"), "LKVM_HISTORY="+file) }

	first, second := repl(), repl()
	first.enter("succ 1").expect("the numeral 2")
	second.enter("succ 2").expect("the numeral 3").enter(":q").ends(0)
	first.enter("succ 3").expect("the numeral 4")
	require.NoError(t, first.Process.Kill())
	first.wait()
	assert.Equal(t, "mul 6 7\nsucc 1\nsucc 2\n:q\nsucc 3\n", readFile(t, file))

	// A full file makes way for a new one, and is still read.
	writeFile(t, file, readFile(t, file)+strings.Repeat("a\nb\n", 100_000))
	repl().enter("succ 4").expect("the numeral 5").enter(":q").ends(0)
	repl().enter(ctrlR + "mul").expect("the numeral 42").enter(":q").ends(0)
	assert.Equal(t, "succ 4\n:q\nmul 6 7\n:q\n", readFile(t, file))
	for _, name := range []string{file, file + ".old"} {
		info, err := os.Stat(name)
		require.NoError(t, err)
		assert.EqualValues(t, 0o600, info.Mode().Perm(), name)
	}
}

// A program that writes a line and waits for the answer must get it.
func TestREPLAnswersAPipe(t *testing.T) {
	t.Parallel()
	p := lkvm(t, "repl")
	p.Stdout = nil
	questions, err := p.StdinPipe()
	require.NoError(t, err)
	out, err := p.StdoutPipe()
	require.NoError(t, err)
	p.start()
	answers := bufio.NewScanner(out)
	ask := func(lines string) string {
		fmt.Fprintln(questions, lines)
		answers.Scan()
		defer answers.Scan() // the comment
		return answers.Text()
	}
	assert.Equal(t, "a", ask("K a b"))
	assert.Equal(t, "a c", ask("  c"), "a line that comes late still continues the term")
	questions.Close()
	assert.Zero(t, p.wait())
}

// longLine is a term whose first 4,096 characters are another term.
var longLine = "first" + strings.Repeat(" ", 6000) + "tail\r"

func TestREPLTakesALongLineThatIsNotMarkedAsPasted(t *testing.T) {
	t.Parallel()
	m := onTerminal(lkvm(t, "repl", "--no-prelude", "--timeout", "700ms")).prompt()
	go m.keyboard.WriteString(longLine) // it blocks until the echo is read
	m.expect("first tail")
	m.enter(omega).expect("Ctrl-C stops")
	go m.keyboard.WriteString(longLine)
	m.expect("first tail").enter(":quit").ends(0)
}

func TestLineThatTheTerminalCutIsRefused(t *testing.T) {
	m := onTerminal(lkvm(t, "repl"), "TERM=dumb").enter("six = 6").prompt()
	go m.keyboard.WriteString(longLine)
	m.expect("keeps only 4,095 bytes").enter("succ six").expect("the numeral 7").enter(":quit").ends(0)

	m = onTerminal(lkvm(t, "exec", "-")).expect("Ctrl-D")
	go m.keyboard.WriteString(longLine)
	m.expect("keeps only 4,095 bytes").ends(2)
}
