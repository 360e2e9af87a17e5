package tests

import (
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestCompletionInRealShells(t *testing.T) {
	t.Parallel()
	for name, shell := range map[string]struct{ flag, setup string }{
		"bash": {"--norc", "source <(~/tools/lkvm completion bash)"},
		"zsh":  {"-f", "autoload compinit; compinit -u -D; source <(~/tools/lkvm completion zsh)"},
		"fish": {"--no-config", "~/tools/lkvm completion fish | source"},
	} {
		t.Run(name, func(t *testing.T) {
			if _, err := exec.LookPath(name); err != nil {
				t.Skip(err)
			}
			home := filepath.Dir(tempFile(t, "listing.txt", "old"))
			require.NoError(t, os.Symlink(filepath.Dir(binary(t)), filepath.Join(home, "tools"))) // which is not on the path
			m := onTerminal(program(t, name, shell.flag).in(home), "HOME="+home)
			m.press(shell.setup + "; echo 're''ady'\r").expect("ready")
			for _, command := range []string{"./tools/lkvm", "~/tools/lkvm", "$HOME/tools/lkvm"} {
				m.press(command + " exe\t -e '2 3' --print=nu\t --blocks=list\t\r").expect(`9\r\n`)
			}
			m.press("exit\r").ends(0)
			require.NotEqual(t, "old", readFile(t, filepath.Join(home, "listing.txt")))
		})
	}
}
