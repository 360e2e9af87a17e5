package repl

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"lkvm/asm"
	"lkvm/cmd/internal/console"
	"lkvm/cmd/internal/run"
	"lkvm/cmd/lkvm/internal/atomicfile"
	"lkvm/compiler"
)

// savedMark starts a file that :save wrote, and may write again.
const savedMark = "-- Saved by lkvm repl."

// filePath returns the file that an argument names. No shell has seen it, so
// its quotes and its tilde are still there.
func filePath(argument string) string {
	if last := len(argument) - 1; last > 0 && argument[0] == argument[last] && strings.Contains(`"'`, argument[:1]) {
		argument = argument[1:last]
	}
	if rest, ok := strings.CutPrefix(argument, "~/"); ok {
		if home, err := os.UserHomeDir(); err == nil {
			return home + string(filepath.Separator) + rest
		}
	}
	return argument
}

func (s *Session) load(argument string) error {
	path := filePath(argument)
	if _, err := os.Stat(path); err == nil { // also if it has a fault, which :reload is there to see mended
		s.noteLoaded(path)
	}
	return s.loadFile(path)
}

func (s *Session) loadFile(path string) error {
	data, err := console.Await(s.ctx, func() ([]byte, error) { return run.ReadFile(path) })
	if err != nil {
		return err
	}
	var p *asm.Program
	var defined []string
	switch {
	case bytes.HasPrefix(data, []byte(savedMark)): // :save writes lam, whatever :syntax is
		p, defined, err = s.add(path, string(data), compiler.Lam)
	case run.IsSource(path, data):
		p, defined, err = s.add(path, string(data), s.Syntax)
	default:
		p, err = compiler.Load(path, data, s.compilerOptions(compiler.Auto))
	}
	if err != nil {
		return err
	}
	if len(defined) > 0 || p == nil {
		fmt.Fprintf(s.Stderr, "Loaded %s from %s.\n", count(defined), path)
	}
	if p == nil {
		return nil
	}
	return s.evaluate(p, s.timeout())
}

func (s *Session) save(argument string) error {
	path := filePath(argument)
	if info, err := os.Stat(path); err == nil && info.Mode().IsRegular() && info.Size() > 0 {
		if old, _ := run.ReadFile(path); !bytes.HasPrefix(old, []byte(savedMark)) {
			return fmt.Errorf("%s exists, and :save did not write it; to replace it, use :save! %s", path, argument)
		}
	}
	return s.saveOver(argument)
}

func (s *Session) saveOver(argument string) error {
	path := filePath(argument)
	err := atomicfile.Write(path, func(w io.Writer) error {
		fmt.Fprintln(w, savedMark)
		return s.scope.Save(w, filepath.Dir(path))
	})
	if err != nil {
		return err
	}
	fmt.Fprintf(s.Stderr, "Saved %s to %s.\n", count(s.scope.Defined()), path)
	renamed := s.scope.Captured()
	for _, name := range slices.Sorted(maps.Keys(renamed)) {
		s.Stderr.Notef("the free variable %s is saved as %s, so that the definition of %[1]s does not capture it", name, renamed[name])
	}
	return nil
}

// count tells how many definitions there are.
func count(names []string) string {
	return console.Plural(uint64(len(names)), "definition")
}

func (s *Session) defs(string) error {
	names := s.defined()
	if len(names) == 0 {
		fmt.Fprintln(s.Stderr, "You have no definitions yet.")
	}
	for _, name := range names {
		if err := s.show(name); err != nil {
			return err
		}
	}
	return nil
}

func (s *Session) show(name string) error {
	source, ok := s.scope.Source(name)
	if !ok {
		return errors.New(name + " is not defined")
	}
	fmt.Fprintln(s.out, source)
	return nil
}
