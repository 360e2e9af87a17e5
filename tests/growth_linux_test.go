package tests

import (
	"testing"
	"time"
)

// BenchmarkGrowth runs each command on each shape of program, at one size and at
// ten times that. Where cost is linear, the two ratios are near 10 or below.
//
//	go test ./tests -run '^$' -bench Growth -benchtime 1x
func BenchmarkGrowth(b *testing.B) {
	const n, patience = 9000, 5 * time.Second
	for _, s := range shapes {
		small, large := s.source(n), s.source(10*n)
		for _, u := range uses() {
			measure := func(b *testing.B, source string) (seconds, megabytes float64, code int) {
				p := u.on(b, source)
				p.start()
				defer time.AfterFunc(patience, func() { p.Process.Kill() }).Stop()
				peak, code := peakMemory(p), p.wait()
				return (p.ProcessState.UserTime() + p.ProcessState.SystemTime()).Seconds(), float64(peak) / mebibyte, code
			}
			b.Run(s.name+"/"+u.name, func(b *testing.B) {
				for b.Loop() {
					smallTime, smallMemory, _ := measure(b, small)
					largeTime, largeMemory, code := measure(b, large)
					b.ReportMetric(0, "ns/op")
					b.ReportMetric(largeTime, "cpu-s")
					b.ReportMetric(largeTime/smallTime, "cpu-ratio")
					b.ReportMetric(float64(code), "exit")
					b.ReportMetric(largeMemory, "MiB")
					b.ReportMetric(largeMemory/smallMemory, "MiB-ratio")
				}
			})
		}
	}
}
