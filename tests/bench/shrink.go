package main

import (
	"fmt"
	"path"
	"strings"
)

// shrinking has a program written in at most so many bits of BLC.
func shrinking(name string, p program, bits int64, needs string) workload {
	return workload{
		name: name, needs: needs, args: strings.Fields("compile --shrink --format blc -o -"), programs: []program{p}, asGiven: true,
		want: func(got output) error {
			if got.length == 0 || got.length > bits {
				return fmt.Errorf("wrong answer: got %d bits, want at most %d", got.length, bits)
			}
			return nil
		},
	}
}

// shrinkingAIT is some programs from the small to the largest, with the bits that blc leaves of each.
func (p peers) shrinkingAIT() []workload {
	one := func(file string, bits int64) workload {
		w := shrinking(path.Base(file), onDisk(p.ait, file+".lam"), bits, missing(p.ait, "-ait"))
		w.peerWant = isNumber(uint64(bits))
		return w
	}
	return []workload{
		one("characteristic_sequences/primes", 167), one("ait/uni", 196), one("ait/bf", 830),
		one("fast_growing_and_conjectures/loader", 1850), one("fast_growing_and_conjectures/tweet", 2230),
	}
}

// shrinkingLarge is a program that is searched and one that is too large for that. Each must lose some bits.
func (p peers) shrinkingLarge() []workload {
	return []workload{
		shrinking("lisp", onDisk(p.lambdalisp, "bin", "lambdalisp.blc"), 125_000, missing(p.lambdalisp, "-lambdalisp")),
		shrinking("8cc", onDisk(p.lambda8cc, "bin", "out", "lambda-8cc.blc"), 40_300_000, missing(p.lambda8cc, "-lambda-8cc")),
	}
}
