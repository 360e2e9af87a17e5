package main

import (
	"fmt"
	"io"
	"math/bits"
	"strings"
)

// others are programs of AIT, which were written with no thought of lkvm.
func (p peers) others(b builds) []workload {
	in := func(path ...string) program { return onDisk(append([]string{p.ait}, path...)...) }
	endless := func(name string, source program, input, output text, bits int64) workload {
		w := stream(name, "bits", source, input, output)
		w.take = bits
		return w
	}
	const sequences, power = "characteristic_sequences", 6 * 6 * 6 * 6 * 6 * 6 * 6 * 6
	hilbert := stream("hilbert", "bytes", packed(p.ait, "hilbert"), literal("123456789"), nil)
	hilbert.want = hasSum(1<<19, 0x1b6fd856) // as uni.c and GHC give it
	all := []workload{
		endless("uni", in("ait", "uni.lam"), b.subject.bitsOf(p.ait, sequences, "primes.lam"), primes(1500), 1500),
		stream("bf", "bytes", in("ait", "bf.lam"), literal(nestedLoops), literal("a")),
		hilbert,
		endless("primes2", in(sequences, "primes2.lam"), nil, primes(30_000), 30_000),
		endless("thue-morse", in(sequences, "thue-morse.lam"), nil, thueMorse(8e6), 8e6),
		stream("nf", "bits", in("ait", "nf.lam"), literal("01"+numeralBits(8)+numeralBits(6)), numeralText(power)),
	}
	for i := range all {
		all[i].needs = missing(p.ait, "-ait")
	}
	return all
}

// nestedLoops is a Brainfuck program that counts to 6 × 6 × 6 × 6 × 4 in a byte, adds 33, and prints that: "a".
const nestedLoops = "++++++[>++++++[>++++++[>++++++[>++++[>+<-]<-]<-]<-]<-]>>>>>+++++++++++++++++++++++++++++++++.]"

func numeralBits(n int) string { return "0000" + strings.Repeat("01110", n) + "10" }

func numeralText(n int) text {
	return func(w io.Writer) error { return literal(numeralBits(n))(w) }
}

// thueMorse has, for each number below n, the parity of its bits.
func thueMorse(n uint) text {
	return func(w io.Writer) error {
		sequence := make([]byte, n)
		for i := range n {
			sequence[i] = '0' + byte(bits.OnesCount(i)%2)
		}
		_, err := w.Write(sequence)
		return err
	}
}

// awkward are programs that cost more to optimise than to run on the plain machine.
func awkward() []workload {
	const arguments, rounds = 100_000, 100
	rotation := func(w io.Writer) error {
		var names []string
		for i := range arguments {
			names = append(names, fmt.Sprint("x", i))
		}
		_, err := fmt.Fprintf(w, `%d (\k %s. k %s x0) (\%[2]s. x0) %[4]s`,
			rounds, strings.Join(names, " "), strings.Join(names[1:], " "), strings.Repeat("a ", arguments))
		return err
	}
	one := func(name string, source text) workload {
		return workload{name: name, args: []string{"exec"}, programs: []program{written(source)}, want: is(literal("a\n"))}
	}
	return []workload{one("many-arguments", rotation), one("deep-numeral", literal(`3 (5000000 (\i. i)) a`))}
}
