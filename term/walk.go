package term

import (
	"context"

	"lkvm/internal/stack"
	"lkvm/internal/token"
)

// A visitor is told the parts of a term in the order in which they are written.
type visitor interface {
	punctuation(t token.Token)
	argument()       // the space before one
	variable(t Term) // a Var or a Free
	enter(x Binder)  // the head of a Lam
	leave(x Binder)  // the end of its body
	letName(n Node)  // the name of a node that a let binds
	err() error      // a reason to stop
}

// A task is a part of the text that is still to come.
type task struct {
	kind    taskKind
	operand uint32
}

type taskKind uint8

const (
	wholeTask    taskKind = iota // a node, where it needs no parentheses
	functionTask                 // a node, applied
	argumentTask                 // a space and a node
	defineTask                   // a node in full, though a let binds it
	bindingTask                  // what follows the binding of a node in its let
	closeTask                    // some closing parentheses
	leaveTask                    // the end of a binder's scope
)

// pollInterval is the number of tasks between two looks at the context.
const pollInterval = 1 << 14

// A walker goes through a term from left to right, on a stack of its own.
type walker struct {
	graph *Builder
	lets  *layout // nil to unfold all sharing
	visit visitor
	todo  []task
}

func (w *walker) walk(ctx context.Context, t Term, lets *layout, visit visitor) error {
	*w = walker{graph: t.graph, lets: lets, visit: visit, todo: w.todo[:0]}
	w.push(wholeTask, uint32(t.root))
	if lets != nil {
		w.binding("let ", lets.top)
	}
	for count := 1; len(w.todo) > 0; count++ {
		if count%pollInterval == 0 {
			if err := ctx.Err(); err != nil {
				return err
			}
			if err := visit.err(); err != nil {
				return err
			}
		}
		next := stack.Pop(&w.todo)
		switch next.kind {
		case closeTask:
			for range next.operand {
				visit.punctuation(token.Closing)
			}
		case leaveTask:
			visit.leave(Binder(next.operand))
		case bindingTask:
			if !w.binding("; ", lets.next[next.operand]) {
				visit.punctuation(sign(" in "))
			}
		default:
			w.node(next.kind, t.graph.Term(Node(next.operand)))
		}
	}
	return visit.err()
}

func (w *walker) push(kind taskKind, operand uint32) { w.todo = append(w.todo, task{kind, operand}) }

func sign(text string) token.Token { return token.Token{Kind: token.Sign, Text: text} }

// binding starts the binding of n, and reports whether there is one.
func (w *walker) binding(prefix string, n Node) bool {
	if n == 0 {
		return false
	}
	w.visit.punctuation(sign(prefix))
	w.visit.letName(n)
	w.visit.punctuation(sign(" = "))
	w.push(bindingTask, uint32(n))
	w.push(defineTask, uint32(n))
	return true
}

func (w *walker) node(place taskKind, t Term) {
	if place == argumentTask {
		w.visit.argument()
	}
	x := w.graph.at(t.root)
	switch {
	case x.kind() < Lam:
		w.visit.variable(t)
	case w.lets != nil && place != defineTask && w.lets.isBound(t):
		w.visit.letName(t.root)
	case x.kind() == App:
		if place == argumentTask {
			w.parenthesise()
		}
		w.push(argumentTask, x.second)
		w.push(functionTask, x.left())
	default:
		if place == argumentTask || place == functionTask {
			w.parenthesise()
		}
		w.visit.enter(Binder(x.second))
		w.push(leaveTask, x.second)
		w.push(wholeTask, x.left())
		if w.lets != nil {
			w.binding("let ", w.lets.first[x.second])
		}
	}
}

// parenthesise opens a parenthesis. Those that close together share one task,
// so a numeral takes no stack.
func (w *walker) parenthesise() {
	w.visit.punctuation(token.Opening)
	if last := len(w.todo) - 1; last >= 0 && w.todo[last].kind == closeTask {
		w.todo[last].operand++
	} else {
		w.push(closeTask, 1)
	}
}
