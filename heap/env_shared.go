//go:build !env_array

package heap

// Capture returns an environment for a new closure to keep, and the number of
// slots that it copied. Lists and skew lists never change, so it is env itself.
func Capture(_ Memory, next, env Word, _ Extent) (captured, after Word, copied uint32) {
	return env, next, 0
}

// CaptureWords returns the most words that Capture allocates.
func CaptureWords(Extent) int { return 0 }

// Len returns the length that Capture was given for env, if Lookup needs it, or 0.
func Len(Memory, Word) uint32 { return 0 }
