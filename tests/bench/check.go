package main

import (
	"encoding/json"
	"fmt"
	"hash/crc32"
	"strings"
	"sync"
)

// An output stands for what a process wrote, in constant space.
type output struct {
	head   string
	length int64
	sum    uint32
}

func (o *output) Write(p []byte) (int, error) {
	const headBytes = 4096
	o.head += string(p[:min(len(p), headBytes-len(o.head))])
	o.length += int64(len(p))
	o.sum = crc32.Update(o.sum, crc32.IEEETable, p)
	return len(p), nil
}

func (o output) String() string { return fmt.Sprintf("%.60q (%d bytes)", o.head, o.length) }

// A check tells what is wrong with an output.
type check func(output) error

func is(t text) check {
	expected := sync.OnceValues(func() (o output, err error) {
		err = t(&o)
		return o, err
	})
	return func(got output) error {
		want, err := expected()
		if err == nil && got != want {
			err = fmt.Errorf("wrong answer: got %v, want %v", got, want)
		}
		return err
	}
}

func startsWith(prefix string) check {
	return func(got output) error {
		if !strings.HasPrefix(got.head, prefix) {
			return fmt.Errorf("wrong answer: got %v, want it to start with %.60q", got, prefix)
		}
		return nil
	}
}

// reaches checks the record of `exec --json`.
func reaches(result string, beta uint64) check {
	return func(got output) error {
		var record struct {
			Result string
			Beta   uint64
		}
		if json.Unmarshal([]byte(got.head), &record) != nil {
			return fmt.Errorf("wrong answer: got %v, want JSON", got)
		}
		if record.Result != result || record.Beta != beta {
			return fmt.Errorf("wrong answer: got %s in %d steps, want %s in %d", record.Result, record.Beta, result, beta)
		}
		return nil
	}
}
