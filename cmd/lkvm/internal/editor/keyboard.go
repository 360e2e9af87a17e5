package editor

import (
	"bytes"
	"io"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Keys, as terminals send them.
const (
	toStart   = "\x01" // Ctrl-A
	ctrlC     = "\x03"
	toEnd     = "\x05" // Ctrl-E
	ctrlG     = "\x07"
	ctrlH     = "\x08"
	tab       = "\t"
	enter     = "\r"
	ctrlR     = "\x12"
	clearLeft = "\x15" // Ctrl-U
	escape    = "\x1b"
	backspace = "\x7f"

	pasteStart = "\x1b[200~"
	pasteEnd   = "\x1b[201~"
)

// What asks a terminal to put pasteStart and pasteEnd around a paste, and to stop.
const (
	bracketPastes = "\x1b[?2004h"
	plainPastes   = "\x1b[?2004l"
)

// A keyboard splits a terminal's input into keys. A line of a paste is one key,
// and still has the brackets that tell the screen to take it as it is.
type keyboard struct {
	from   io.Reader
	typed  []byte // read, and not yet split
	pasted string // the rest of a paste, which comes before typed
}

func (k *keyboard) next() (string, error) {
	for k.pasted == "" {
		size := keySize(k.typed)
		if size == 0 {
			if err := k.fill(); err != nil {
				return "", err
			}
			continue
		}
		key := string(k.typed[:size])
		if k.typed = k.typed[size:]; key != pasteStart {
			return known(key), nil
		}
		if err := k.readPaste(); err != nil {
			return "", err
		}
	}
	text, rest, ended := strings.Cut(k.pasted, "\n")
	key := pasteStart + text + pasteEnd
	if k.pasted = rest; ended {
		key += enter
	}
	return key, nil
}

func (k *keyboard) fill() error {
	var buf [4096]byte
	n, err := k.from.Read(buf[:])
	k.typed = append(k.typed, buf[:n]...)
	return err
}

// readPaste takes in a whole paste, so that none of it arrives while a term runs.
func (k *keyboard) readPaste() error {
	for searched := 0; ; {
		if i := bytes.Index(k.typed[searched:], []byte(pasteEnd)); i >= 0 {
			end := searched + i
			k.pasted, k.typed = plain(string(k.typed[:end])), k.typed[end+len(pasteEnd):]
			return nil
		}
		searched = max(len(k.typed)-len(pasteEnd), 0)
		if err := k.fill(); err != nil {
			return err
		}
	}
}

func (k *keyboard) ahead() string {
	typed, _, _ := bytes.Cut(k.typed, []byte(escape))
	return k.pasted + plain(string(typed))
}

// plain returns text that can be shown: its lines end in \n, and it has no other control character.
// A byte that is not UTF-8 becomes ¿, which the compiler refuses.
func plain(text string) string {
	text = strings.NewReplacer("\r\n", "\n", "\r", "\n", tab, indentation).Replace(text)
	return strings.Map(func(r rune) rune {
		switch {
		case r == utf8.RuneError:
			return '¿'
		case r != '\n' && unicode.IsControl(r):
			return ' '
		}
		return r
	}, text)
}

// isText reports whether a key is a character to insert.
func isText(key string) bool {
	first, _ := utf8.DecodeRuneInString(key)
	return key != "" && !unicode.IsControl(first)
}

// keySize returns the length of the first key of input, or 0 if it has not all arrived.
func keySize(input []byte) int {
	switch {
	case bytes.HasPrefix(input, []byte("\r\n")):
		return 2
	case !utf8.FullRune(input):
		return 0
	case input[0] != escape[0]:
		_, size := utf8.DecodeRune(input)
		return size
	case len(input) == 1:
		return 0
	case input[1] == 'b' || input[1] == 'f' || input[1] == backspace[0]: // with Alt
		return 2
	case input[1] != '[' && input[1] != 'O': // the Escape key itself
		return 1
	}
	const firstFinal = '@' // the parameters of a sequence come before it in ASCII
	for i := 2; i < len(input); i++ {
		if input[i] < ' ' {
			return i
		} else if input[i] >= firstFinal {
			return i + 1
		}
	}
	return 0
}

// known returns a key in the spelling that the screen knows, or "" if it has none.
func known(key string) string {
	sequence, isSequence := strings.CutPrefix(key, escape)
	if !isSequence {
		switch r, _ := utf8.DecodeRuneInString(key); r {
		case '\r', '\n':
			return enter
		case utf8.RuneError:
			return plain(key)
		}
		return key
	}
	switch sequence {
	case "[A", "[B", "[C", "[D", "[H", "[F", "OA", "OB", "OC", "OD", "OH", "OF": // arrows, Home and End
		return escape + "[" + sequence[1:]
	case "[1~", "[7~":
		return toStart
	case "[4~", "[8~":
		return toEnd
	case "[3~": // Delete
		return key
	case "b", "[1;3D", "[1;5D": // a word to the left
		return escape + "[1;3D"
	case "f", "[1;3C", "[1;5C":
		return escape + "[1;3C"
	case backspace:
		return "\x17" // Ctrl-W, which deletes a word
	}
	return ""
}
