package repl

import (
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"lkvm/cmd/internal/console"
	"lkvm/compiler"
)

const importPrelude = "import \"prelude\"\n"

// A workspace is what :reset drops and :undo brings back.
type workspace struct {
	scope  *compiler.Scope
	loaded []string // the paths given to :load, oldest first
}

// defined returns the names of the user's definitions, oldest first.
func (w workspace) defined() []string {
	return slices.DeleteFunc(w.scope.Defined(), func(name string) bool { return name == lastResult })
}

// contents counts the user's definitions and imports. It is empty if there are none.
func (w workspace) contents() string {
	var parts []string
	if names := w.defined(); len(names) > 0 {
		parts = append(parts, count(names))
	}
	if paths := w.scope.Imports(); len(paths) > 0 {
		parts = append(parts, console.Plural(uint64(len(paths)), "import"))
	}
	return strings.Join(parts, " and ")
}

// noteLoaded makes path the newest of the files that were loaded.
func (w *workspace) noteLoaded(path string) {
	w.loaded = append(slices.DeleteFunc(w.loaded, func(old string) bool { return old == path }), path)
}

// moveTo makes w the session's workspace.
func (s *Session) moveTo(w workspace) {
	s.workspace, s.known = w, newKnownTerms(w.scope)
	s.turnTo(nil)
}

// startAfresh moves to a workspace that has only the prelude.
func (s *Session) startAfresh() (err error) {
	scope := new(compiler.Scope)
	if s.Prelude {
		_, _, err = scope.Add(sourceName, []byte(importPrelude), compiler.Options{})
	}
	s.moveTo(workspace{scope: scope})
	return err
}

// reset names :reload, because :r, which is short for :reset here, reloads in GHCi.
func (s *Session) reset(string) error {
	if contents := s.contents(); contents != "" {
		fmt.Fprintf(s.Stderr, "Dropped %s, which :undo brings back. To read files again, use :reload.\n", contents)
		s.dropped = append(s.dropped, s.workspace)
	} else {
		fmt.Fprintln(s.Stderr, "There was nothing to drop. To read files again, use :reload.")
	}
	s.loadedBefore = s.files()
	return s.startAfresh()
}

// undo brings back what the last :reset dropped, and keeps all that has been defined since.
func (s *Session) undo(string) error {
	if len(s.dropped) == 0 {
		return errors.New("there is no :reset to undo")
	}
	old := s.dropped[len(s.dropped)-1]
	contents := old.contents()
	if s.contents() != "" {
		if err := s.copyInto(old.scope); err != nil {
			return fmt.Errorf("the definitions made since :reset do not go with those before it, so nothing has changed: %w", err)
		}
	}
	for _, path := range s.loaded {
		old.noteLoaded(path)
	}
	s.dropped = s.dropped[:len(s.dropped)-1]
	s.moveTo(old)
	fmt.Fprintf(s.Stderr, "Brought back %s.\n", contents)
	return nil
}

// copyInto adds the session's imports and definitions to a scope, as if they were typed there.
func (s *Session) copyInto(scope *compiler.Scope) error {
	var saved strings.Builder
	if err := s.scope.Save(&saved, "."); err != nil {
		return err
	}
	text := saved.String()
	if s.Prelude { // imported again, it would hide the scope's other imports
		text = strings.TrimPrefix(text, importPrelude)
	}
	_, _, err := scope.Add(sourceName, []byte(text), compiler.Options{Context: s.ctx})
	return err
}

// files are those that :reload reads.
type files struct{ imported, loaded []string }

// files returns those of the workspace, or if it has none, those from before :reset.
func (s *Session) files() files {
	if f := (files{s.scope.Imports(), slices.Clone(s.loaded)}); len(f.imported)+len(f.loaded) > 0 {
		return f
	}
	return s.loadedBefore
}

// reload imports each imported file again, and then loads each loaded one.
func (s *Session) reload(string) error {
	f := s.files()
	if len(f.imported)+len(f.loaded) == 0 {
		return errors.New("no file has been loaded or imported; use :load FILE")
	}
	var imports strings.Builder
	for _, path := range f.imported {
		if !filepath.IsAbs(path) {
			path = "./" + path // so that a file called prelude is not taken for the prelude
		}
		fmt.Fprintf(&imports, "import \"%s\"\n", filepath.ToSlash(path))
	}
	if len(f.imported) > 0 {
		if _, _, err := s.add(sourceName, imports.String(), compiler.Lam); err != nil {
			return err
		}
		fmt.Fprintf(s.Stderr, "Imported %s again.\n", strings.Join(f.imported, ", "))
	}
	s.loaded = slices.Clone(f.loaded) // all of them, also if one fails
	for _, path := range f.loaded {
		if err := s.loadFile(path); err != nil {
			return err
		}
	}
	return nil
}
