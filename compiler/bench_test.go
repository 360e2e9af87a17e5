package compiler

import (
	"fmt"
	"os"
	"strings"
	"testing"

	"lkvm/asm"
)

func BenchmarkLine(b *testing.B) {
	for name, c := range map[string]struct {
		syntax Syntax
		line   string
	}{
		"lam": {Auto, `\a. \b. \c. (\d. \e. d) (c (\d. a))`},
		"blc": {BLC, "0100011010000001110011101010"},
	} {
		b.Run(name, func(b *testing.B) {
			b.ReportAllocs()
			for lines := range ReadLines("b", strings.NewReader(strings.Repeat(c.line+"\n", b.N)), Options{Syntax: c.syntax}) {
				for _, line := range lines {
					if _, _, err := line.Compile(); err != nil {
						b.Fatal(err)
					}
				}
			}
		})
	}
}

// BenchmarkLoad loads and verifies the program that LKVM_PROGRAM names.
func BenchmarkLoad(b *testing.B) {
	name := os.Getenv("LKVM_PROGRAM")
	data, err := os.ReadFile(name)
	if err != nil {
		b.Skip("LKVM_PROGRAM does not name a program")
	}
	b.SetBytes(int64(len(data)))
	for b.Loop() {
		p, err := Load(name, data, Options{Syntax: Auto, Warn: func(*Error) {}})
		if err != nil || asm.Verify(p) != nil {
			b.Fatal(err)
		}
	}
}

// BenchmarkScope adds entries to a scope one by one. The time of an entry should
// not depend on how many there are.
func BenchmarkScope(b *testing.B) {
	for name, entry := range map[string]string{
		"chain":    `d%[2]d = \x. d%[1]d x`,
		"forward":  `d%[1]d = \x. d%[2]d x`,
		"top-down": "f%[2]d = g%[2]d f%[1]d\x00g%[2]d = f%[1]d",
		"terms":    "d%[2]d = it free%[1]d\x00d%[1]d",
	} {
		for _, count := range []int{3000, 30_000} {
			b.Run(fmt.Sprint(name, "/", count), func(b *testing.B) {
				for b.Loop() {
					var s Scope
					for i := range count {
						for src := range strings.SplitSeq(fmt.Sprintf(entry, i, i+1), "\x00") {
							p, _, err := s.Add("b", []byte(src), Options{Syntax: Auto, Warn: func(*Error) {}})
							if p != nil {
								err = s.Bind("it", compileAs(b, Lam, `\x. x`))
							}
							if err != nil {
								b.Fatal(err)
							}
						}
					}
				}
				b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*count), "ns/entry")
			})
		}
	}
}

// BenchmarkLiteral compiles a string and a list. The time of an item should not
// depend on how many there are.
func BenchmarkLiteral(b *testing.B) {
	for name, parts := range map[string][3]string{"string": {`"`, "a", `"`}, "list": {"[", `\x. x, `, "]"}} {
		for _, count := range []int{100_000, 1_000_000} {
			src := []byte(parts[0] + strings.Repeat(parts[1], count) + parts[2])
			b.Run(fmt.Sprint(name, "/", count), func(b *testing.B) {
				for b.Loop() {
					if _, err := Compile("b", src, Options{Syntax: Auto, Warn: func(*Error) {}}); err != nil {
						b.Fatal(err)
					}
				}
				b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*count), "ns/item")
			})
		}
	}
}
