package heap

// An Extent is what an array needs to know of an environment, and the other
// representations ignore.
//
// Each representation is one file, chosen by build tag, with the same few
// functions: Extend for rβ, Capture for @l, Lookup for var, and their sizes.
// Those that allocate do so at next, and return the new next. No other package
// asks which one is built. Where it matters, they ask for one of two traits:
//
//   - [OfCells]: an environment is made of plain cells, so compiled code may
//     build and walk one by itself. It may also be packed: its last link is left
//     out, and the closure stands in that place, so a packed environment of one
//     closure is that closure. Without the trait, packing changes nothing.
//   - [Copied]: an environment belongs to one closure, so a new closure needs a
//     copy, and a closure's two words cannot be copied to another cell.
//
// Deprecated: It serves package vm alone.
type Extent struct {
	Len  uint32 // the closures that it holds
	Room uint32 // how many more the code that runs in it may add
}
