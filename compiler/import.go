package compiler

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"lkvm/compiler/internal/syntax"
	"lkvm/internal/source"
)

// importAll finds the modules that a unit imports.
func (l *loader) importAll(u *unit) error {
	if l.termsOnly {
		return nil
	} else if l.Prelude && len(l.reading) == 0 && !slices.Contains(u.home.others, prelude()) {
		u.imports = append(u.imports, imported{preludeFile, prelude()})
	}
	l.reading = append(l.reading, u.file.Name)
	defer func() { l.reading = l.reading[:len(l.reading)-1] }()
	for _, it := range u.tree.Items {
		if it.Kind != syntax.Import {
			continue
		} else if l.Imports == ImportNone {
			return errorAt(u.file, it.At, "cannot import %s: %s allows no import", source.Quote(it.Text), l.spell("imports", "none"))
		} else if it.Text == "prelude" {
			u.imports = append(u.imports, imported{preludeFile, prelude()})
			continue
		} else if l.Imports != ImportAll {
			return errorAt(u.file, it.At, "cannot import %s: %s allows only the prelude", source.Quote(it.Text), l.spell("imports", "prelude"))
		}
		path := filepath.FromSlash(it.Text)
		if !filepath.IsAbs(path) {
			path = filepath.Join(filepath.Dir(u.file.Name), path)
		}
		m, err := l.module(path)
		if _, placed := errors.AsType[*Error](err); placed || l.isStopped(err) {
			return err
		} else if err != nil {
			return errorAt(u.file, it.At, "cannot import %s: %v%s", source.Quote(it.Text), err, l.importHint(it.Text, path, err))
		}
		u.imports = append(u.imports, imported{path, m})
	}
	return nil
}

func (l *loader) importHint(name, path string, err error) string {
	if !errors.Is(err, fs.ErrNotExist) {
		return ""
	} else if _, err := l.readFile(path + ".lam"); err == nil {
		return fmt.Sprintf(`; did you mean "%s.lam"?`, name)
	} else if resembles(strings.TrimSuffix(name, ".lam"), "prelude") || name == "prelude.lam" {
		return `; did you mean "prelude"?`
	}
	return fmt.Sprintf(" at %s; a path is relative to the file that names it", source.Quote(path))
}

// module returns the module of a file, which it reads only once.
func (l *loader) module(path string) (*module, error) {
	if SyntaxOf(path).isBLC() {
		return nil, errors.New("it is binary lambda calculus, which has no definitions; name a .lam file")
	} else if strings.EqualFold(filepath.Ext(path), ".lka") {
		return nil, errors.New("it is assembly, and source is needed here; name the .lam file")
	} else if l.modules == nil {
		l.modules, l.identities = map[string]*module{}, map[string]string{}
	}
	id := l.identity(path)
	if m := l.modules[id]; m != nil {
		return m, nil
	}
	if i := slices.IndexFunc(l.reading, func(name string) bool { return l.identity(name) == id }); i >= 0 {
		return nil, fmt.Errorf("a cycle: %s", describeCycle(l.reading[i:], "imports"))
	} else if len(l.modules)+len(l.reading) > maxFiles {
		return nil, fmt.Errorf("too many imports: the limit is %d files", maxFiles)
	}
	data, err := l.readFile(path)
	if err != nil {
		return nil, err
	} else if l.Imported != nil {
		l.Imported(path)
	}
	f, err := l.decode(path, data)
	if err != nil {
		return nil, err
	}
	u, err := l.parse(request{file: f, home: &module{}}, Lam)
	if err == nil {
		err = u.install()
	}
	if err != nil {
		return nil, err
	}
	u.main = nil // it had to be valid, but it is not run
	l.modules[id], l.unchecked, l.held = u.home, append(l.unchecked, u), l.held+u.tree.Bytes()
	return u.home, nil
}

// identity returns the same string for all the paths of one file.
func (l *loader) identity(path string) string {
	if id, ok := l.identities[path]; ok {
		return id
	}
	id := filepath.Clean(path)
	if l.ReadFile == nil {
		if absolute, err := filepath.Abs(id); err == nil {
			id = absolute
		}
		if real, err := filepath.EvalSymlinks(id); err == nil {
			id = real
		}
	}
	l.identities[path] = id
	return id
}

func (l *loader) readFile(path string) (data []byte, err error) {
	if l.ReadFile != nil {
		data, err = l.ReadFile(path)
		data = bytes.Clone(data) // which the caller may use again
	} else {
		data, err = readRegularFile(path)
	}
	if e, ok := errors.AsType[*fs.PathError](err); ok {
		err = e.Err
	}
	return data, err
}

// readRegularFile reads no more of a file than shows that it is too long, and
// refuses a pipe or a device, which may never end.
func readRegularFile(path string) ([]byte, error) {
	switch info, err := os.Stat(path); {
	case err != nil:
		return nil, err
	case info.IsDir():
		return nil, errors.New("it is a folder; name a .lam file in it")
	case !info.Mode().IsRegular():
		return nil, errors.New("it is not a regular file")
	}
	f, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer f.Close()
	return io.ReadAll(io.LimitReader(f, maxEncoded+1))
}
