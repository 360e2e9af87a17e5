package main

import (
	"fmt"
	"math/big"
	"strings"
)

// A workload is a task for lkvm, with its input and its answer.
type workload struct {
	name      string
	needs     string   // the option that is missing, if it cannot run
	args      []string // lkvm's command and flags, which the programs follow
	programs  []program
	asGiven   bool     // loading is timed too: the programs are not compiled beforehand
	input     text     // nil for none
	take      int64    // if not zero, the run ends after so many bytes of output
	want      check    // on lkvm's output
	readBy    []string // if not nil, lkvm with these arguments reads the output, and the check is on what that prints
	exit      int      // lkvm's exit code
	maxPeak   int64    // if not zero, the target for lkvm's memory
	tenfold   string   // if not empty, the workload of which this is ten times the size
	maxGrowth float64  // the target for its time over that one's; by default 100, which is quadratic

	peerWant check    // on the output of a peer that answers in another form
	uniFlags []string // more flags for uni.c
}

const mebibyte = 1 << 20

// withPeak sets the target for memory.
func (w workload) withPeak(bytes int64) workload {
	w.maxPeak = bytes
	return w
}

func missing(value, option string) string {
	if value == "" {
		return option
	}
	return ""
}

func identity() workload {
	return workload{name: "identity", args: []string{"exec", "-e", `\x.x`}, want: is(literal("\\x. x\n"))}
}

// byName are the programs that end in `true`, with their numbers of beta steps.
func byName() []workload {
	one := func(name string, beta uint64) workload {
		return workload{
			name: name, args: []string{"exec", "--json"}, programs: []program{embedded(name)},
			want: reports(record{Result: `\t. \f. t`, Beta: beta}), peerWant: isNumber(beta),
		}
	}
	return []workload{one("parity", 97_571_036), one("equal-sums", 99_194_605), one("queens-even", 49_751_714)}
}

// stream is a program that turns input into output, as "bits" or as "bytes".
func stream(name, unit string, p program, input, output text) workload {
	return workload{name: name, args: []string{"exec", "--io", unit}, programs: []program{p}, input: input, want: is(output)}
}

func ones(n int) text { return literal(strings.Repeat("1", n)) }

func queens() workload { return stream("queens", "bits", embedded("queens"), nil, ones(724)) }
func tak() workload    { return stream("tak", "bits", embedded("tak"), nil, ones(9)) }

func sorting() workload {
	return stream("sort", "bytes", embedded("sort"), random(30_000, 0), sorted(random(30_000, 0)))
}

// filter is a program that copies random bytes, with the bits of mask inverted.
func filter(name string, length int, mask byte) workload {
	return stream(name, "bytes", embedded(name), random(length, 0), random(length, mask))
}

func (p peers) primes() workload {
	const bits = 8000
	w := stream("primes", "bits", onDisk(p.ait, "characteristic_sequences", "primes.lam"), nil, primes(bits))
	w.needs, w.take = missing(p.ait, "-ait"), bits
	return w
}

func (p peers) lisp() workload {
	w := stream("lisp", "bytes", onDisk(p.lambdalisp, "bin", "lambdalisp.blc"),
		file(p.lambdalisp, "examples", "metacircular.lisp"), literal("> A\n> "))
	w.needs, w.uniFlags = missing(p.lambdalisp, "-lambdalisp"), []string{"-xxxx"}
	return w
}

// compileC has lambda-8cc, packed, compile one of its examples.
func (p peers) compileC(example string) workload {
	w := stream(example, "bytes", converted(onDisk(p.lambda8cc, "bin", "out", "lambda-8cc.blc"), ".blc8"),
		file(p.lambda8cc, "examples", example+".c"), file(p.lambda8cc, "out", example+".bin"))
	w.needs, w.asGiven = missing(p.lambda8cc, "-lambda-8cc"), true
	return w
}

// compileCFromSource is compileC with lambda-8cc as source.
func (p peers) compileCFromSource(example string) workload {
	w := p.compileC(example)
	w.name, w.programs = example+"-source", []program{onDisk(p.lambda8cc, "bin", "lambda-8cc.lam")}
	return w
}

// parsing compiles a source whose term has so many nodes.
func parsing(name string, source text, nodes uint64) workload {
	return workload{
		name: name, args: []string{"compile", "-o", "-"}, programs: []program{written(source)}, asGiven: true,
		want: reports(record{Size: nodes}), readBy: []string{"exec", "-", "--json", "--print", "none"},
	}
}

func normalForms() []workload {
	one := func(name string, nodes, bits uint64) workload {
		return workload{
			name: name, args: strings.Fields("exec --to nf --strategy need --print size"), programs: []program{embedded(name)},
			want: isNumber(nodes), peerWant: isNumber(bits), maxPeak: 32 * mebibyte,
		}
	}
	// In BLC an abstraction or application takes 2 bits, and variable i takes i + 2.
	return []workload{
		one("numeral", 10_000_003, 2*2+5_000_000*(2+3)+2),
		one("tree", 16_777_215, 2*2+(1<<22-1)*(2+2+2)+1<<22*3),
	}
}

// explosions are runs by name whose normal forms outgrow their steps, each at two sizes.
func explosions() (all []workload) {
	size := func(factor int64, n int, less int64) check { // factor · 2ⁿ − less
		nodes := new(big.Int).Lsh(big.NewInt(factor), uint(n))
		return is(literal(nodes.Sub(nodes, big.NewInt(less)).String() + "\n"))
	}
	for _, n := range []int{1000, 10_000} {
		stuck := []byte("let x1 = y y")
		for i := 1; i < n; i++ {
			stuck = fmt.Appendf(stuck, "; x%d = x%d x%[2]d", i+1, i)
		}
		for _, w := range []workload{
			{name: "explode", programs: []program{printedBy("gen", "explode", fmt.Sprint(n))}, want: size(6, n, 4)},
			{name: "stuck", programs: []program{written(literal(fmt.Sprint(string(stuck), " in x", n)))}, want: size(2, n, 1)},
			{
				name: "endless", args: []string{"--json", "--max-steps", fmt.Sprint(n)}, exit: 3,
				programs: []program{written(literal(`(\a. a a) (\a. \b. b (a a (b b)))`))}, want: reports(record{Beta: uint64(n)}),
			},
		} {
			if n > 1000 {
				w.tenfold = fmt.Sprint(w.name, "-", n/10)
			}
			w.name, w.args = fmt.Sprint(w.name, "-", n), append(strings.Fields("exec --to nf --print size"), w.args...)
			all = append(all, w)
		}
	}
	return all
}

// walks are runs by name to large normal forms that do not explode.
func walks() []workload {
	one := func(name, source string, numeral uint64) workload {
		return workload{
			name: name, args: strings.Fields("exec --to nf --strategy name --print number"),
			programs: []program{written(literal(source))}, want: isNumber(numeral),
		}
	}
	return []workload{one("product", `\f. 4000 (5000 f)`, 20_000_000), one("power", `23 2`, 1<<23)}
}

func equality(name string) workload {
	return workload{name: name, args: []string{"equal"}, programs: []program{embedded(name), embedded(name + "-b")}, want: is(literal("equal\n"))}
}

// closedTerms is every closed term of 28 bits, a line each, in the format "lam" or "blc".
// A term that meets the limit leaves its line empty, and makes the exit code 3.
func closedTerms(format string, flags ...string) workload {
	const terms, halting = 89_270, 89_022
	return workload{
		name:     "closed-" + format,
		args:     append(strings.Fields("exec --lines --to nf --max-steps 1000 --print size"), flags...),
		programs: []program{printedBy("gen", "closed", "28", "--format", format)}, asGiven: true,
		want: hasLines(terms, terms-halting), exit: 3, peerWant: hasLines(terms, 0),
	}
}
