package vm

import (
	"cmp"
	"io"
	"maps"
	"slices"

	"lkvm/vm/internal/block"
	"lkvm/vm/internal/graph"
	"lkvm/vm/internal/ledger"
	"lkvm/vm/internal/listing"
	"lkvm/vm/internal/native"
)

// An observer serves the options Blocks, PerfMap and SampleNative. A nil one does nothing.
type observer struct {
	tuned   *tuned
	places  *listing.Places
	listing *listing.Listing
	sampler *listing.Sampler
	isLeaf  func(graph.Node) bool
	err     error // of the perf map
}

func newObserver(t *tuned, programs int) *observer {
	o := t.options
	if o.Blocks == nil && o.PerfMap == nil && !o.SampleNative {
		return nil
	}
	t.Events = true
	places := listing.NewPlaces(t.machine.graph, t.Scopes, programs)
	return &observer{tuned: t, places: places, listing: listing.New(cmp.Or(o.Blocks, io.Discard), places, t.Codes)}
}

// interpreted is told of each block that is not translated.
func (o *observer) interpreted(b block.Block) {
	if o != nil && o.tuned.options.Blocks != nil {
		o.listing.Block(b)
	}
}

// newEngine returns a native engine that tells o of its blocks.
func (o *observer) newEngine(c native.Config) (*native.Engine, error) {
	if o == nil {
		return native.New(c)
	}
	c.Translated, c.Sampled = o.translated, o.tuned.options.SampleNative
	c.KeepsAddresses = o.tuned.options.PerfMap != nil // perf has one name for an address, for the whole process
	e, err := native.New(c)
	if err == nil && c.Sampled {
		o.sampler, o.isLeaf = listing.NewSampler(e), ledger.Leaves(o.tuned.machine.graph)
	}
	return e, err
}

func (o *observer) translated(t native.Translation) {
	options := &o.tuned.options
	if options.Blocks != nil {
		o.listing.Translation(t)
	}
	if options.PerfMap != nil && o.err == nil {
		o.err = listing.WritePerfMap(options.PerfMap, t, o.listing.Title(t.Code, t.Arity))
	}
	if o.sampler != nil {
		o.sampler.Add(o.owners(t.Block))
	}
}

// owners returns the nodes that a block's time is due to. As in a counted
// profile, taking a constructor's value apart is the work of whoever does it.
func (o *observer) owners(b block.Block) (nodes []graph.Node) {
	for _, e := range b.Events {
		if !o.isLeaf(e.Node) {
			nodes = append(nodes, e.Node)
		}
	}
	if len(nodes) == 0 {
		nodes = append(nodes, o.tuned.source(b.Code).Node)
	}
	return nodes
}

func (o *observer) finish(r *Result) error {
	if o == nil {
		return nil
	}
	if o.sampler != nil {
		r.Native = o.nativeProfile(o.sampler.Stop())
	}
	return cmp.Or(o.listing.End(o.tuned.Samples()), o.err)
}

func (o *observer) nativeProfile(byNode map[graph.Node]float64) *NativeProfile {
	byLine := map[NativeTime]float64{}
	for _, n := range slices.Sorted(maps.Keys(byNode)) {
		p := o.places.Of(n)
		byLine[NativeTime{Definition: p.Definition, File: p.File, Line: int(p.Line)}] += byNode[n]
	}
	var p NativeProfile
	for line, share := range byLine {
		line.Share = share
		p.Times = append(p.Times, line)
	}
	slices.SortFunc(p.Times, func(a, b NativeTime) int {
		return cmp.Or(cmp.Compare(b.Share, a.Share), cmp.Compare(a.Definition, b.Definition), cmp.Compare(a.Line, b.Line))
	})
	return &p
}
