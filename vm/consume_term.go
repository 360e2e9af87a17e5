package vm

import (
	"lkvm/internal/stack"
	"lkvm/term"
)

// A termConsumer builds the term. It has one node for a subterm that is repeated.
type termConsumer struct {
	machine *machine
	terms   *term.Builder
	// open holds the nodes that are not yet complete, each as one of the kinds below.
	open      []uint32
	variables []term.Node // by level
	last      term.Node   // the subterm that has just ended
}

const (
	afterFunction   = 0 * term.MaxNodes // plus the function
	underBinder     = 1 * term.MaxNodes // plus the binder
	awaitsFunction  = 2 * term.MaxNodes
	openNodeOperand = term.MaxNodes - 1
)

func (c *termConsumer) application() { c.open = append(c.open, awaitsFunction) }

func (c *termConsumer) abstraction(name string) {
	x := c.terms.Bind(name)
	c.open, c.variables = append(c.open, underBinder+uint32(x)), append(c.variables, c.terms.Var(x))
}

func (c *termConsumer) variable(level uint32) error {
	c.last = c.variables[level]
	return nil
}

func (c *termConsumer) free(name string) { c.last = c.machine.freeVariable(name) }

func (c *termConsumer) repeat(number uint32) error {
	c.last = term.Node(number)
	return nil
}

func (c *termConsumer) argument(uint32) {
	for c.open[len(c.open)-1] != awaitsFunction {
		c.complete()
	}
	c.open[len(c.open)-1] = afterFunction + uint32(c.last)
}

// complete makes the newest open node, of which last is the last part.
func (c *termConsumer) complete() {
	if top := stack.Pop(&c.open); top >= underBinder {
		c.last, c.variables = c.terms.Lam(term.Binder(top&openNodeOperand), c.last), c.variables[:len(c.variables)-1]
	} else {
		c.last = c.terms.App(term.Node(top), c.last)
	}
}

func (c *termConsumer) position() uint64 { return uint64(len(c.open)) }

func (c *termConsumer) finish(start uint64) (uint32, error) {
	for c.position() > start {
		c.complete()
	}
	return uint32(c.last), nil
}

// bytes counts each open node as the node that it will be, too.
func (c *termConsumer) bytes() int64 {
	return 4*int64(cap(c.open)+cap(c.variables)) + 8*int64(len(c.open))
}

func (c *termConsumer) end(r *Result) error {
	if !c.machine.options.DiscardTerm {
		c.finish(0)
		r.Term = c.terms.Term(c.last)
	}
	return nil
}
