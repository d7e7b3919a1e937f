package semantics

// A cyclic model can have no state, or several. In libcdl it then depends on
// the order of changes which one a configuration is in.

import (
	"slices"

	"cdltool/cdl"
	"cdltool/logic"
)

const (
	maxPasses     = 200 // before a cycle is said not to settle
	boldPasses    = 4   // in which all wrong guesses are corrected at once
	maxEnumerated = 6   // guesses that are tried in every combination
)

// evaluate finds the state that the input leads to. libcdl loads a savefile with
// every node inactive at first. The paper has no order, so there a node gets the
// benefit of the doubt.
func (in *input) evaluate() *evaluator {
	guesses := make([]NodeState, len(in.model.Nodes))
	if in.Semantics == Paper {
		for i := range guesses {
			guesses[i] = NodeState{Active: true, Enabled: true, Data: cdl.Int(1)}
		}
	}
	return in.settle(guesses)
}

// settle repeats the evaluation until its guesses come true. If they never do,
// the result has a conflict that says so. It overwrites guesses.
func (in *input) settle(guesses []NodeState) *evaluator {
	var earlier []NodeState // the guesses at the last pass that was a power of two
	var earlierPass int
	for pass := 0; ; pass++ {
		e := in.pass(guesses)
		wrong := e.wrongGuesses()
		switch {
		case len(wrong) == 0:
			return e
		case pass == maxPasses, slices.Equal(guesses, earlier) && (pass-earlierPass)%turns(len(e.guessed)) == 0:
			e.conflicts = append(e.conflicts, e.unsettled(wrong[0]))
			return e
		case pass >= boldPasses: // guesses that change in step can chase each other
			wrong = wrong[pass%len(wrong):][:1]
			if pass&(pass-1) == 0 {
				earlier, earlierPass = slices.Clone(guesses), pass
			}
		}
		for _, f := range wrong {
			f.copy(&guesses[f.node], e.nodes[f.node])
		}
	}
}

// turns returns after how many passes the same of so many guesses is corrected
// again. Guesses that recur after that many passes will recur for ever.
func turns(guesses int) int {
	return [...]int{1, 1, 2, 6, 12, 60, 60, maxPasses}[min(guesses, 7)]
}

func (f fact) copy(to *NodeState, from NodeState) {
	if f.aspect == activity {
		to.Active = from.Active
	} else {
		to.Enabled, to.Data = from.Enabled, from.Data
	}
}

func (e *evaluator) wrongGuesses() (wrong []fact) {
	for _, f := range e.guessed {
		corrected := e.guesses[f.node]
		if f.copy(&corrected, e.nodes[f.node]); corrected != e.guesses[f.node] {
			wrong = append(wrong, f)
		}
	}
	return wrong
}

func (e *evaluator) unsettled(f fact) Conflict {
	n := e.model.Nodes[f.node]
	c := Conflict{
		Kind:   ConflictEval,
		Origin: logic.Origin{Feature: f.node, Property: "cdl_" + n.Kind.String(), Text: n.Name, Pos: n.Pos},
		Cause:  "its value depends on itself, and does not settle",
	}
	if f.aspect == activity {
		c.Cause = "whether it is active depends on itself, and does not settle"
	}
	return c
}

// otherStates returns the states that the same input reaches from other
// guesses: each guessed fact off and on, in all combinations if they are few.
func (e *evaluator) otherStates() (others []*evaluator) {
	try := func(isOn func(guess int) bool) {
		guesses := slices.Clone(e.nodes)
		for i, f := range e.guessed {
			f.copy(&guesses[f.node], NodeState{isOn(i), isOn(i), cdl.Truth(isOn(i))})
		}
		if slices.Equal(guesses, e.nodes) {
			return
		}
		if other := e.settle(guesses); !slices.Equal(other.nodes, e.nodes) && len(other.wrongGuesses()) == 0 {
			others = append(others, other)
		}
	}
	switch count := len(e.guessed); {
	case count > maxEnumerated:
		for single := range count + 1 {
			try(func(guess int) bool { return guess == single })
			try(func(guess int) bool { return guess != single })
		}
	case count > 0:
		for set := range 1 << count {
			try(func(guess int) bool { return set>>guess&1 == 1 })
		}
	}
	return others
}

// ambiguous lists the nodes that have another state in one of others.
func (e *evaluator) ambiguous(others []*evaluator) (nodes []int) {
	if len(others) == 0 {
		return nil
	}
	for i := range e.model.Nodes {
		if slices.ContainsFunc(others, func(other *evaluator) bool { return other.nodes[i] != e.nodes[i] }) {
			nodes = append(nodes, i)
		}
	}
	return nodes
}
