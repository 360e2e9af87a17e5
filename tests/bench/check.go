package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"hash/crc32"
	"strconv"
	"strings"
	"sync"
)

// An output stands for what a process wrote, in constant space.
type output struct {
	head   string
	length int64
	sum    uint32

	lines, emptyLines int
	midLine           bool
}

func (o *output) Write(p []byte) (int, error) {
	const headBytes = 4096
	o.head += string(p[:min(len(p), headBytes-len(o.head))])
	o.length += int64(len(p))
	o.sum = crc32.Update(o.sum, crc32.IEEETable, p)
	for line := range bytes.Lines(p) {
		ended := line[len(line)-1] == '\n'
		if ended {
			o.lines++
			if len(line) == 1 && !o.midLine {
				o.emptyLines++
			}
		}
		o.midLine = !ended
	}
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

// hasSum checks the length of an output, and its CRC-32.
func hasSum(length int64, sum uint32) check {
	return func(got output) error {
		if got.length != length || got.sum != sum {
			return fmt.Errorf("wrong answer: got %v with the sum %#x, want %d bytes with %#x", got, got.sum, length, sum)
		}
		return nil
	}
}

func isNumber(n uint64) check { return is(literal(strconv.FormatUint(n, 10) + "\n")) }

func startsWith(t text) check {
	return func(got output) error {
		var want output
		err := t(&want)
		if err == nil && !strings.HasPrefix(got.head, want.head) {
			err = fmt.Errorf("wrong answer: got %v, want it to start with %v", got, want)
		}
		return err
	}
}

func hasLines(lines, empty int) check {
	return func(got output) error {
		if got.lines != lines || got.emptyLines != empty {
			return fmt.Errorf("wrong answer: got %d lines, %d of them empty; want %d and %d", got.lines, got.emptyLines, lines, empty)
		}
		return nil
	}
}

// A record is a part of what `exec --json` prints.
type record struct {
	Result     string
	Beta, Size uint64
}

// reports checks a record, and its size only if that is given.
func reports(want record) check {
	return func(out output) error {
		var got record
		if json.Unmarshal([]byte(out.head), &got) != nil {
			return fmt.Errorf("wrong answer: got %v, want JSON", out)
		}
		if want.Size == 0 {
			got.Size = 0
		}
		if got != want {
			return fmt.Errorf("wrong answer: got %+v, want %+v", got, want)
		}
		return nil
	}
}
