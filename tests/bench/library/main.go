// Library times vm.Library beside a plain normaliser in Go, in one process, and checks
// every answer. The two sides of a row take turns, so that a change in the machine's
// speed falls on both. See `go run ./tests/bench/library -h`.
package main

import (
	"flag"
	"fmt"
	"log"
	"os"
	"runtime"
	"runtime/debug"
	"runtime/pprof"
	"slices"
	"strings"
	"time"
)

// A row is some work, and what it is held against. Each side does its work once for each call.
type row struct {
	name, against string
	target        float64 // the most that the ratio should be
	prepare       func() (subject, rival func())
}

// batch is about how long one side works before the other has its turn.
const batch = 10 * time.Millisecond

// timer returns a function that times a batch of work, and gives the seconds that it takes once.
func timer(work func()) func() float64 {
	work() // the first time may compile, and fill caches
	times := 1
	measure := func() float64 {
		start := time.Now()
		for range times {
			work()
		}
		return time.Since(start).Seconds() / float64(times)
	}
	for measure()*float64(times) < batch.Seconds() {
		times *= 2
	}
	return func() float64 {
		if times == 1 { // the other side's garbage is not this one's cost
			runtime.GC()
		}
		return measure()
	}
}

func (r row) measure(rounds int) string {
	subject, rival := r.prepare()
	timeSubject, timeRival := timer(subject), timer(rival)
	var ours, theirs, ratios []float64
	for range rounds {
		a, b := timeSubject(), timeRival()
		ours, theirs, ratios = append(ours, a), append(theirs, b), append(ratios, a/b)
	}
	slices.Sort(ratios)
	ratio, verdict := median(ours)/median(theirs), "met"
	if ratio > r.target {
		verdict = "missed"
	}
	return fmt.Sprintf("| %s | %s | %s | %s | %.3g (%.3g–%.3g) | %g, %s |", r.name, duration(median(ours)),
		r.against, duration(median(theirs)), ratio, ratios[rounds/4], ratios[rounds-1-rounds/4], r.target, verdict)
}

func median(values []float64) float64 { return slices.Sorted(slices.Values(values))[len(values)/2] }

func duration(seconds float64) string {
	if seconds < 1e-3 {
		return fmt.Sprintf("%.3g µs", 1e6*seconds)
	}
	return fmt.Sprintf("%.1f ms", 1e3*seconds)
}

const usage = `usage: go run ./tests/bench/library [flags] [START OF A ROW'S NAME ...]

Writes a table in Markdown. A time is the median of the rounds. A ratio is that of the
medians, with the quartiles of the ratios of the rounds. A missed target is only reported.

`

func main() {
	rounds := flag.Int("rounds", 21, "the `number` of turns that each side has")
	profile := flag.String("cpuprofile", "", "write a CPU profile to this `file`")
	flag.Usage = func() {
		fmt.Fprint(flag.CommandLine.Output(), usage)
		flag.PrintDefaults()
	}
	if flag.Parse(); *rounds < 1 {
		log.Fatal("-rounds must be at least 1")
	}
	chosen := slices.DeleteFunc(rows(), func(r row) bool {
		return flag.NArg() > 0 && !slices.ContainsFunc(flag.Args(), func(start string) bool { return strings.HasPrefix(r.name, start) })
	})
	if len(chosen) == 0 {
		log.Fatal("no row has such a name")
	}
	if *profile != "" {
		f, err := os.Create(*profile)
		must(err)
		must(pprof.StartCPUProfile(f))
		defer pprof.StopCPUProfile()
	}
	debug.SetMaxStack(1<<31 - 1) // the plain normaliser recurses on the depth of a numeral
	fmt.Println("| work | time | against | time | ratio | target |\n| --- | ---: | --- | ---: | ---: | ---: |")
	for _, r := range chosen {
		fmt.Println(r.measure(*rounds))
	}
}

func must(err error) {
	if err != nil {
		log.Fatal(err)
	}
}
