package native

// Forget takes a block out of the table, so that its code can be given to another.
// The blocks that jump to it must never run again.
func (e *Engine) Forget(entry int) {
	if entry < len(e.entries) {
		e.entries[entry] = e.missing
	}
	delete(e.links, entry)
}
