package native

import (
	"fmt"
	"os"
	"slices"
	"unsafe"
)

// regionSize is a multiple of every size of page: 4, 16 and 64 KiB. No other size is assumed.
var regionSize = 1 << 22

// pages hold code.
//
// Invariant: no page is writable and executable at once. Pages are opened for
// writing only while their machine is in Go, and sealed before it goes back.
type pages struct {
	keepsAddresses bool // so that no other code gets them after release

	regions [][]byte
	free    []byte // the rest of the last region
	used    int64
	written [][]byte // since the last seal
	opened  [][]byte // whole pages
}

// reserve returns a place for so much code, which starts at a multiple of 64.
func (p *pages) reserve(size int) ([]byte, error) {
	if size = (size + 63) &^ 63; size > len(p.free) {
		region, err := mapPages(max(regionSize, size+-size&(os.Getpagesize()-1)))
		if err != nil {
			return nil, refused(err)
		}
		p.regions, p.free = append(p.regions, region), region
	}
	place := p.free[:size]
	p.free, p.used = p.free[size:], p.used+int64(size)
	return place, nil
}

// open makes some code writable, until seal.
func (p *pages) open(code []byte) error {
	p.written = append(p.written, code)
	if slices.ContainsFunc(p.opened, func(pages []byte) bool { return contains(pages, code) }) {
		return nil
	}
	region := p.regions[slices.IndexFunc(p.regions, func(region []byte) bool { return contains(region, code) })]
	start, mask := int(address(&code[0])-address(&region[0])), os.Getpagesize()-1
	// A call costs more than some dozens of pages, and code is mostly patched near new code.
	const before = 32 << 10
	pages := region[max(start-before, 0)&^mask : (start+len(code)+mask)&^mask]
	p.opened = append(p.opened, pages)
	return refused(makeWritable(pages))
}

// seal makes all that was opened executable.
func (p *pages) seal() error {
	opened, written := p.opened, p.written
	p.opened, p.written = opened[:0], written[:0]
	for _, pages := range opened {
		if err := makeExecutable(pages); err != nil {
			return refused(err)
		}
	}
	for _, code := range written {
		publish(code)
	}
	return nil
}

func (p *pages) release() {
	for _, region := range p.regions {
		if p.keepsAddresses {
			emptyPages(region)
		} else {
			unmapPages(region)
		}
	}
	*p = pages{keepsAddresses: p.keepsAddresses}
}

func contains(outer, inner []byte) bool {
	return address(&outer[0]) <= address(&inner[0]) && address(&inner[len(inner)-1]) <= address(&outer[len(outer)-1])
}

// address returns where something is.
//
// Invariant: it is mapped, or on the Go heap and kept alive there, and so does not move.
func address[T any](p *T) uint64 { return uint64(uintptr(unsafe.Pointer(p))) }

func refused(err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("the system refuses memory for native code (%w); use the interpreter", err)
}
