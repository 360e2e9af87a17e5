package heap

// An Extent is what an array needs to know of an environment, and the other
// representations ignore.
//
// Each representation is one file, chosen by build tag, with the same few
// functions: Extend for rβ, Capture for @l, Lookup for var, and their sizes.
// Those that allocate do so at next, and return the new next.
type Extent struct {
	Len  uint32 // the closures that it holds
	Room uint32 // how many more the code that runs in it may add
}
