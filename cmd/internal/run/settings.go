package run

import (
	"fmt"
	"slices"
	"strings"
)

// The settings of a run, with the values that the command line takes. An empty one is not
// chosen, and [Config.Resolve] gives it a value that goes with the others.
type (
	Machine  string // --machine
	Strategy string // --strategy
	Target   string // --to
	Engine   string // --engine
	Print    string // --print
	IO       string // --io
)

// The machines, for code that names one. [Machines] lists them.
const (
	VM           Machine = "vm"
	KAM          Machine = "kam"
	MAM          Machine = "mam"
	EfficientMAM Machine = "efficient-mam"
	Micro        Machine = "micro"
	Searching    Machine = "searching"
	CEK          Machine = "cek"
	SECD         Machine = "secd"
	MAD          Machine = "mad"
	Substitution Machine = "substitution"
)

// The strategies.
const (
	ByName      Strategy = "name"
	ByNeed      Strategy = "need"
	ByValue     Strategy = "value"
	Applicative Strategy = "applicative"
)

// The targets.
const (
	WHNF Target = "whnf"
	HNF  Target = "hnf"
	NF   Target = "nf"
)

// The engines.
const (
	AutoEngine Engine = "auto"
	Interp     Engine = "interp"
	Native     Engine = "native"
)

// The ways to print a result.
const (
	Auto     Print = "auto"
	Term     Print = "term"
	Shared   Print = "shared"
	DeBruijn Print = "debruijn"
	LaTeX    Print = "latex"
	BLC      Print = "blc"
	Size     Print = "size"
	BLCBits  Print = "bits"
	Number   Print = "number"
	Bool     Print = "bool"
	List     Print = "list"
	String   Print = "string"
	None     Print = "none"
)

// The encodings of input and output.
const (
	Bits  IO = "bits"
	Bytes IO = "bytes"
)

// The values of each setting, the default first.
var (
	Strategies = []Strategy{ByName, ByNeed, ByValue, Applicative}
	Targets    = []Target{WHNF, HNF, NF}
	Engines    = []Engine{AutoEngine, Interp, Native}
	Prints     = []Print{Auto, Term, Shared, DeBruijn, LaTeX, BLC, Size, BLCBits, Number, Bool, List, String, None}
	IOs        = []IO{Bits, Bytes}
)

// Describe names s as in a sentence: "by name", "in applicative order".
func (s Strategy) Describe() string {
	if s == Applicative {
		return "in applicative order"
	}
	return "by " + string(s)
}

// decodes reports whether p shows the value that a normal form encodes.
func (p Print) decodes() bool { return p == Number || p == Bool || p == List || p == String }

// OneOf returns an error that lists the choices, unless value is among them.
func OneOf[T ~string](what string, value T, choices []T) error {
	if slices.Contains(choices, value) {
		return nil
	}
	return fmt.Errorf("there is no %s %q; the choices are %s", what, value, strings.Join(Strings(choices), ", "))
}

// Strings returns the spellings of a setting's values.
func Strings[T ~string](values []T) []string {
	names := make([]string, len(values))
	for i, v := range values {
		names[i] = string(v)
	}
	return names
}

// Or lists values as in a sentence: "whnf, hnf or nf".
func Or[T ~string](values []T) string {
	names := Strings(values)
	if last := len(names) - 1; last > 0 {
		return strings.Join(names[:last], ", ") + " or " + names[last]
	}
	return strings.Join(names, "")
}
