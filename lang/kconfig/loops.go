package kconfig

import (
	"slices"
	"strings"
)

// maxChain bounds the recursion of all that follows dependencies.
const maxChain = 100_000

// A loopFinder searches the expressions depth first. One that is met again after
// it was started, and before it is finished, is part of a loop.
type loopFinder struct {
	*Model
	started, finished []bool
	finishedChoices   []bool // those whose alternatives have all been visited
	path              []*Symbol
	depth             int
}

func (m *Model) refuseLoops() {
	f := &loopFinder{Model: m, started: make([]bool, m.exprs), finished: make([]bool, m.exprs), finishedChoices: make([]bool, len(m.choices))}
	for _, s := range m.Symbols {
		f.visit(s.leaf)
	}
}

func (f *loopFinder) visit(e *expr) {
	if e == nil || f.finished[e.id] {
		return
	}
	s := e.symbol
	f.depth++
	if f.depth > maxChain {
		fail(f.path[0].Pos(), "the dependencies of %s are more than %d deep", f.path[0].Name, maxChain)
	}
	switch {
	case e.op == opModule:
		f.visitModules(Tristate)
	case e.op == opChoice:
		f.visitModules(e.choice.typ)
		if f.started[e.id] {
			fail(e.choice.entries[0].pos, "recursive dependency: this choice depends on itself")
		}
		f.started[e.id] = true
		for _, definition := range e.choice.entries {
			f.visit(definition.condition())
		}
	case s != nil && s.kind == defined:
		f.visitSymbol(s)
	default:
		f.visit(e.left)
		f.visit(e.right)
	}
	f.finished[e.id] = true
	f.depth--
}

func (f *loopFinder) visitModules(t Type) {
	if t == Tristate && f.modules != nil {
		f.visit(f.modules.leaf)
	}
}

func (f *loopFinder) visitSymbol(s *Symbol) {
	f.path = append(f.path, s)
	if f.started[s.leaf.id] {
		var names []string
		for _, step := range f.path[slices.Index(f.path, s):] {
			names = append(names, step.Name)
		}
		fail(s.Pos(), "recursive dependency: %s", strings.Join(names, " needs "))
	}
	f.started[s.leaf.id] = true
	f.visitModules(s.Type)
	s.inputs(f.visit)
	if c := s.choice; c != nil && !f.finishedChoices[c.index] { // which alternative is y hangs on all of them
		for _, p := range c.defaults {
			f.visit(p.guard)
		}
		for _, member := range c.members {
			f.visitModules(member.Type)
			member.inputs(f.visit)
		}
		f.finishedChoices[c.index] = true
	}
	f.path = f.path[:len(f.path)-1]
}
