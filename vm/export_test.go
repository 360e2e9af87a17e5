package vm

// Linked returns the number of instructions that the last run linked.
func (r *Runner) Linked() int { return len(r.graph.Code) }
