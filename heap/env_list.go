//go:build !env_array && !env_skew

package heap

// Env names this build's representation of environments: "list", "array" or "skew".
//
// A list is a chain of cells (closure, rest), and lists share their tails.
const Env = "list"

const headers = false

// Extend returns env with closure at index 0.
func (h *Heap) Extend(mem Memory, next, env, closure Word, _ Extent) (extended, after Word) {
	*mem.At(next, 0), *mem.At(next, 1) = closure, env
	return next, next + 2
}

// ExtendWords returns the most words that Extend allocates.
func ExtendWords(Extent) int { return 2 }

// Lookup returns the closure at index, and the number of links that it followed.
func Lookup(mem Memory, env Word, index, _ uint32) (closure Word, links uint32) {
	for ; links < index; links++ {
		env = *mem.At(env, 1)
	}
	return *mem.At(env, 0), links
}

// Links returns the number of links that Lookup follows.
func Links(index, _ uint32) uint32 { return index }
