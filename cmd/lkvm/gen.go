package main

import (
	"fmt"

	"lkvm/internal/family"
)

func init() { register("gen", "Print a member of a family of terms.", &genCmd{}) }

type genCmd struct {
	Family string `arg:"" help:"explode, explode-open, chain, wide or deep."`
	N      int    `arg:"" help:"The member: a whole number from 1."`
}

func (*genCmd) Help() string {
	return `The term is source on one line, with every subterm in place.

	explode       N steps give a result of 6·2^N − 4 nodes
	explode-open  2^N − 1 leftmost-outermost steps, and N by need
	chain         renaming chains: 3N + 1 steps, and var is quadratic on the MAM and the KAM
	wide          @l work is quadratic on arrays, and linear on lists
	deep          var work is linear on lists, logarithmic on skew lists, constant on arrays

	lkvm gen wide 512 | lkvm exec - --machine kam --stats --print none
	lkvm gen explode 40 | lkvm compare -`
}

func (c *genCmd) Run(a *app) error {
	source, err := family.Source(c.Family, c.N)
	if err != nil {
		return err
	}
	_, err = fmt.Fprintln(a.stdout, source)
	return err
}
