package repl

import (
	"cmp"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"unicode"

	"lkvm/internal/source"
)

// complete returns the last word of text, and the ways to finish it.
func (s *Session) complete(text string) (word string, choices []string) {
	word, candidates := s.completions(text)
	for _, candidate := range candidates {
		if strings.HasPrefix(candidate, word) {
			choices = append(choices, candidate)
		}
	}
	return word, choices
}

// completions returns the last word of text, and what may stand in its place.
func (s *Session) completions(text string) (word string, candidates []string) {
	name, argument, isCommand := splitCommand(text)
	if isCommand && strings.TrimLeftFunc(text, unicode.IsSpace) == ":"+name {
		for _, c := range commands() {
			candidates = append(candidates, c.name)
		}
		return name, candidates
	}
	if c, _ := commandNamed(name); isCommand && !c.takesTerm() && c.argument != nameArgument {
		if !strings.HasSuffix(text, argument) {
			return "", nil
		} else if c.argument == fileArgument {
			return argument, filesLike(argument)
		}
		return argument, c.choices
	}
	if _, path, ok := strings.Cut(text, `import "`); ok && !strings.Contains(path, `"`) {
		return path, append(filesLike(path), "prelude")
	}
	return source.LastName(text), s.scope.Names()
}

// filesLike lists the folder of an unfinished path. Hidden files are listed once the dot is typed.
func filesLike(path string) (paths []string) {
	dir, base := filepath.Split(path)
	entries, _ := os.ReadDir(cmp.Or(filePath(dir), "."))
	for _, entry := range entries {
		name := entry.Name()
		if entry.IsDir() {
			name += "/"
		}
		if (base != "" || name[0] != '.') && !slices.ContainsFunc([]rune(name), unicode.IsControl) {
			paths = append(paths, dir+name)
		}
	}
	return paths
}
