package vm

// Collect makes a collection, minor or major, in each heap of l, and returns the
// bytes that l then holds in them.
func (l *Library) Collect(major bool) (bytes int64) {
	for _, residents := range l.residents {
		for _, r := range residents {
			if r == nil {
				continue
			}
			collect := r.runner.heap.Collect
			if major {
				collect = r.runner.heap.CollectAll
			}
			if collect(0) != nil {
				r.close()
				*r = resident{graph: r.graph, application: r.application}
			}
			bytes += r.runner.heap.Kept()
		}
	}
	return bytes
}

// Blocks returns the number of instructions in the blocks that l has by need.
func (l *Library) Blocks() int { return len(l.residents[Tuned][ByNeed].tiers.Instrs) }
