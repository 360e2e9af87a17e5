package main

import (
	"bytes"
	"io"
	"math/big"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"
)

// A suite is some workloads that share a yardstick and targets.
type suite struct {
	name, title string
	workloads   []workload
	peer        peer // the zero peer is none
	profiled    bool // `lkvm profile` runs against `lkvm exec`
	repeat      int  // if not zero, multiplies the number of runs
	targets     targets
}

// targets are upper bounds. Those on ratios are by engine, and relative to the suite's yardstick.
type targets struct {
	mean, worst map[string]float64
	time        time.Duration
	peak        int64
}

// A workload is a program with its input and its answer.
type workload struct {
	name     string
	source   string // a file in testdata, or a path; empty if the flags hold the term
	needs    string // the option that is missing, if it cannot run
	flags    []string
	input    text  // nil for none
	want     check // on lkvm's output
	peerWant check // on the peer's, if it differs
	take     int64 // if not zero, the run ends after so many bytes of output
	uniFlags []string
}

// A text writes an input or an expected output.
type text func(io.Writer) error

func suites(o options) []suite {
	bits, bytes := []string{"--io", "bits"}, []string{"--io", "bytes"}
	return []suite{{
		name: "name", title: "Call-by-name to weak head normal form", peer: kam(o.kam),
		targets:   targets{mean: map[string]float64{"interp": 0.85, "native": 0.28}},
		workloads: []workload{byName("parity", 97_571_036), byName("equal-sums", 99_194_605), byName("queens-even", 49_751_714)},
	}, {
		name: "need", title: "Call-by-need with streams", peer: uni(o.uni),
		targets: targets{mean: map[string]float64{"interp": 0.5, "native": 0.2}, worst: map[string]float64{"interp": 0.9}},
		workloads: []workload{
			{name: "queens", source: "queens.lam", flags: bits, want: is(literal(strings.Repeat("1", 724)))},
			{name: "tak", source: "tak.lam", flags: bits, want: is(literal(strings.Repeat("1", 9)))},
			{name: "sort", source: "sort.lam", flags: bytes, input: random(30_000, 0), want: is(sorted(random(30_000, 0)))},
			{
				name: "primes", source: filepath.Join(o.ait, "characteristic_sequences", "primes.lam"), needs: missing(o.ait, "-ait"),
				flags: bits, take: 8000, want: is(primes(8000)),
			}, {
				name: "lisp", source: filepath.Join(o.lambdalisp, "bin", "lambdalisp.blc"), needs: missing(o.lambdalisp, "-lambdalisp"),
				flags: bytes, input: file(filepath.Join(o.lambdalisp, "examples", "metacircular.lisp")),
				want: is(literal("> A\n> ")), uniFlags: []string{"-xxxx"},
			},
		},
	}, {
		name: "nf", title: "Normal forms by need", peer: blc(o.blc),
		targets: targets{worst: map[string]float64{"interp": 1, "native": 1}},
		// In BLC an abstraction or application takes 2 bits, and variable i takes i + 2.
		workloads: []workload{
			normalForm("numeral", 10_000_003, 2*2+5_000_000*(2+3)+2),
			normalForm("tree", 16_777_215, 2*2+(1<<22-1)*(2+2+2)+1<<22*3),
		},
	}, {
		name: "start", title: "Start-up", repeat: 20, targets: targets{time: 10 * time.Millisecond},
		workloads: []workload{{name: "identity", flags: []string{"-e", `\x.x`}, want: is(literal("\\x. x\n"))}},
	}, {
		name: "space", title: "Streaming 20 MB", targets: targets{peak: 64 << 20},
		workloads: []workload{{name: "flip", source: "flip.lam", flags: bytes, input: random(20e6, 0), want: is(random(20e6, 0xff))}},
	}, {
		name: "profile", title: "The cost of profiling", profiled: true,
		targets: targets{worst: map[string]float64{"interp": 3}},
		workloads: []workload{
			{name: "by-name", source: "queens-even.lam", want: startsWith("\\t. \\f. t\n")},
			{name: "by-need", source: "queens.lam", flags: bits, want: startsWith(strings.Repeat("1", 724))},
		},
	}}
}

func byName(name string, beta uint64) workload {
	return workload{
		name: name, source: name + ".lam", flags: []string{"--json"},
		want: reaches(`\t. \f. t`, beta), peerWant: isNumber(beta),
	}
}

func normalForm(name string, nodes, bits uint64) workload {
	return workload{
		name: name, source: name + ".lam", flags: []string{"--to", "nf", "--strategy", "need", "--print", "size"},
		want: isNumber(nodes), peerWant: isNumber(bits),
	}
}

func missing(value, option string) string {
	if value == "" {
		return option
	}
	return ""
}

func (s suite) workloadNames() []string {
	var names []string
	for _, w := range s.workloads {
		names = append(names, w.name)
	}
	return names
}

// without drops some workloads, and with them the targets for the mean of all.
func (s suite) without(drop func(workload) bool) suite {
	if slices.ContainsFunc(s.workloads, drop) {
		s.workloads, s.targets.mean = slices.DeleteFunc(slices.Clone(s.workloads), drop), nil
	}
	return s
}

func isNumber(n uint64) check { return is(literal(strconv.FormatUint(n, 10) + "\n")) }

func literal(s string) text {
	return func(w io.Writer) error {
		_, err := io.WriteString(w, s)
		return err
	}
}

func file(path string) text {
	return func(w io.Writer) error {
		f, err := os.Open(path)
		if err != nil {
			return err
		}
		defer f.Close()
		_, err = io.Copy(w, f)
		return err
	}
}

// random is the first n bytes of one fixed random sequence, with the bits of mask inverted.
func random(n int, mask byte) text {
	return func(w io.Writer) error {
		source, buffer := rand.NewChaCha8([32]byte{}), make([]byte, 1<<15)
		for left := n; left > 0; left -= len(buffer) {
			piece := buffer[:min(left, len(buffer))]
			source.Read(piece)
			for i := range piece {
				piece[i] ^= mask
			}
			if _, err := w.Write(piece); err != nil {
				return err
			}
		}
		return nil
	}
}

func sorted(t text) text {
	return func(w io.Writer) error {
		var all bytes.Buffer
		if err := t(&all); err != nil {
			return err
		}
		slices.Sort(all.Bytes())
		_, err := all.WriteTo(w)
		return err
	}
}

// primes has a bit for each number below n, which is 1 if it is prime.
func primes(n int64) text {
	return func(w io.Writer) error {
		bits := bytes.Repeat([]byte{'0'}, int(n))
		for i := range n {
			if big.NewInt(i).ProbablyPrime(0) { // exact below 2⁶⁴
				bits[i] = '1'
			}
		}
		_, err := w.Write(bits)
		return err
	}
}
