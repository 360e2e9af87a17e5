package steps

import "lkvm/internal/fresh"

// A Renaming gives a binder a new name, so that it captures nothing.
type Renaming struct {
	From string `json:"from"`
	To   string `json:"to"`
}

// A nameSupply makes new names with primes, and keeps a list of them.
type nameSupply struct {
	supply fresh.Supply
	made   []Renaming
}

func newNameSupply(taken func(name string) bool) *nameSupply {
	return &nameSupply{supply: fresh.Supply{Style: fresh.Primes, Taken: taken}}
}

func (s *nameSupply) fresh(like string) string {
	name := s.supply.Next(like)
	s.made = append(s.made, Renaming{like, name})
	return name
}
