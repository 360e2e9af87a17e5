package main

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/alecthomas/kong"
)

func init() {
	register("completion", "Print the script that completes commands and flags in a shell.", &completionCmd{})
}

// completeWord is the hidden command by which the scripts ask for candidates.
// Its arguments are the words after "lkvm", up to the one being typed.
const completeWord = "__complete"

// Each script runs the command as it was typed, with its ~ or $HOME expanded.
// With no candidate, it completes file names.
var completionScripts = map[string]string{
	"bash": `_lkvm() {
	local IFS=$'\n'
	COMPREPLY=($(eval "${COMP_WORDS[0]}" '__complete "${COMP_WORDS[@]:1:COMP_CWORD}"' 2>/dev/null))
}
complete -o default -F _lkvm lkvm
`,
	"zsh": `#compdef lkvm
_lkvm() {
	local -a found
	found=(${(f)"$(eval "${words[1]}" '__complete "${(@)words[2,CURRENT]}"' 2>/dev/null)"})
	if compset -P 1 '--*='; then found=(${found#*=}); fi
	if (( $#found )); then compadd -a found; else _files; fi
}
if [[ $funcstack[1] == _lkvm ]]; then _lkvm "$@"; else compdef _lkvm lkvm; fi
`,
	"fish": `function __lkvm_complete
	set -l words (commandline -opc)
	set -l current (commandline -ct)
	set -l found (eval $words[1] '__complete $words[2..-1] "$current"' 2>/dev/null)
	if set -q found[1]
		printf '%s\n' $found
	else
		set -l flag (string match -r -- '^--[^=]*=' "$current")
		printf '%s\n' "$flag"(__fish_complete_path (string replace -r -- '^--[^=]*=' '' "$current"))
	end
end
complete -c lkvm -f -a '(__lkvm_complete)'
`,
}

type completionCmd struct {
	Shell string `arg:"" enum:"bash,zsh,fish" help:"bash, zsh or fish."`
}

func (*completionCmd) Help() string {
	return `Add the line for your shell to its start-up file.

	source <(lkvm completion bash)    # ~/.bashrc
	source <(lkvm completion zsh)     # ~/.zshrc, after compinit
	lkvm completion fish | source     # ~/.config/fish/config.fish`
}

func (c *completionCmd) Run(a *app) error {
	_, err := io.WriteString(a.stdout, completionScripts[c.Shell])
	return err
}

// complete prints the candidates for the last of words, one a line.
func complete(a *app, words []string) error {
	parser, err := newParser(a, commands)
	if err != nil || len(words) == 0 {
		return err
	}
	before, word := words[:len(words)-1], words[len(words)-1]
	kept := ""       // the part of the word that is not completed
	if word == "=" { // bash makes three words of --flag=value
		word = ""
	} else if len(before) > 0 && before[len(before)-1] == "=" {
		before = before[:len(before)-1]
	} else if flag, value, ok := strings.Cut(word, "="); ok && strings.HasPrefix(flag, "--") {
		before, word, kept = append(slices.Clip(before), flag), value, flag+"="
	}
	var text strings.Builder
	for _, candidate := range candidates(parser.Model.Node, before, word) {
		if candidate != "" && strings.HasPrefix(candidate, word) {
			fmt.Fprintln(&text, kept+candidate)
		}
	}
	_, err = io.WriteString(a.stdout, text.String())
	return err
}

// candidates returns what may follow the words before.
func candidates(root *kong.Node, before []string, word string) (names []string) {
	if len(before) == 0 || len(before) == 1 && before[0] == "help" {
		for _, command := range root.Children {
			names = append(names, command.Name)
		}
		return append(names, "--help")
	}
	i := slices.IndexFunc(root.Children, func(n *kong.Node) bool { return n.Name == before[0] })
	if i < 0 {
		return nil
	}
	command, previous := root.Children[i], before[len(before)-1]
	for _, flag := range command.Flags {
		if !flag.IsBool() && (previous == "--"+flag.Name || previous == "-"+string(flag.Short)) {
			return flag.EnumSlice()
		}
		if !flag.Hidden {
			names = append(names, "--"+flag.Name)
		}
	}
	switch {
	case strings.HasPrefix(word, "-"):
		return append(names, "--help")
	case len(before) > 1 || len(command.Positional) == 0:
		return nil
	}
	return command.Positional[0].EnumSlice()
}
