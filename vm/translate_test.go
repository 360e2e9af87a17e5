package vm

import (
	"bytes"
	"io"
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"lkvm/compiler"
)

// stopwatch is a tuned core that times the stops at which it compiles or translates.
type stopwatch struct {
	*tuned
	spent time.Duration
}

func (s *stopwatch) serve() error {
	start, blocks, waiting := time.Now(), s.translated, s.native.Waiting()
	err := s.tuned.serve()
	if s.translated != blocks || s.native.Waiting() != waiting {
		s.spent += time.Since(start)
	}
	return err
}

// BenchmarkTranslateLambdaLisp measures all that lies between bytecode and native
// code: loading, and compiling and translating each block as the run needs it.
// LKVM_LAMBDALISP names a checkout of github.com/woodrush/lambdalisp.
func BenchmarkTranslateLambdaLisp(b *testing.B) {
	dir, o := os.Getenv("LKVM_LAMBDALISP"), Options{Strategy: ByNeed, Engine: Native}
	if dir == "" || check(o) != nil {
		b.Skip("needs LKVM_LAMBDALISP and native code")
	}
	read := func(path string) []byte {
		data, err := os.ReadFile(filepath.Join(dir, path))
		require.NoError(b, err)
		return data
	}
	p, err := compiler.Load("lambdalisp.blc", read("bin/lambdalisp.blc"), compiler.Options{})
	require.NoError(b, err)

	for _, input := range []struct {
		name string
		text []byte
	}{{"prompt", nil}, {"metacircular", read("examples/metacircular.lisp")}} {
		b.Run(input.name, func(b *testing.B) {
			var loading time.Duration
			var watch stopwatch
			for b.Loop() {
				_, err := withMachine(b.Context(), o, withSupport(p), func(m *machine) error {
					loading += time.Since(m.started)
					watch.tuned, m.core = m.core.(*tuned), &watch
					return m.runStream(Bytes, p, bytes.NewReader(input.text), io.Discard)
				})
				require.NoError(b, err)
			}
			b.ReportMetric(loading.Seconds()*1000/float64(b.N), "load-ms")
			b.ReportMetric(watch.spent.Seconds()*1000/float64(b.N), "translate-ms")
			b.ReportMetric(float64(watch.translated), "blocks")
		})
	}
}
