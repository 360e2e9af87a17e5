package main

import (
	"bufio"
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

// Long answers are never held whole, because a child's peak of memory is at least its parent's.

func numeralText(n int) text {
	return func(w io.Writer) error {
		out := bufio.NewWriter(w)
		out.WriteString("0000")
		for range n {
			out.WriteString("01110")
		}
		out.WriteString("10")
		return out.Flush()
	}
}

// thueMorse has, for each number below n, the parity of its bits.
func thueMorse(n uint) text {
	return func(w io.Writer) error {
		out := bufio.NewWriter(w)
		for i := range n {
			out.WriteByte('0' + byte(bits.OnesCount(i)%2))
		}
		return out.Flush()
	}
}

// awkward are programs that cost more to optimise than to run on the plain machine.
func awkward() []workload {
	const arguments = 100_000
	rotation := func(rounds int) text {
		return func(w io.Writer) error {
			out := bufio.NewWriter(w)
			names := func(before string, from int) {
				out.WriteString(before)
				for i := from; i < arguments; i++ {
					fmt.Fprint(out, " x", i)
				}
			}
			names(fmt.Sprint(rounds, ` (\k`), 0)
			names(". k", 1)
			names(` x0) (\`, 0)
			out.WriteString(". x0)" + strings.Repeat(" a", arguments))
			return out.Flush()
		}
	}
	one := func(name string, source text) workload {
		return workload{name: name, args: []string{"exec"}, programs: []program{written(source)}, want: is(literal("a\n"))}
	}
	return []workload{
		one("rotate-20", rotation(20)),
		one("rotate-200", rotation(200)), // the worst case: it ends just after the trial has been given up
		one("rotate-1000", rotation(1000)),
		one("deep-numeral", literal(`3 (5000000 (\i. i)) a`)),
	}
}
