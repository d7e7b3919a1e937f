package semantics

import (
	"cdltool/cdl"
	"cdltool/logic"
	"cdltool/source"
)

// A State is what a configuration comes to. It is valid if it has no conflicts.
type State struct {
	Model     *cdl.Model
	Nodes     []NodeState // by index in the model
	Conflicts []Conflict  // in source order

	evaluator *evaluator
}

// A NodeState is the state of one node (equation 4).
type NodeState struct {
	Active  bool // its parent is on, and its conditions hold
	Enabled bool
	Data    cdl.Value // the node's own, whether or not it is active
}

// On reports whether the node takes part: the paper's "enabled state".
func (n NodeState) On() bool { return n.Active && n.Enabled }

// A ConflictKind says what is wrong.
type ConflictKind uint8

// The kinds of conflict.
const (
	ConflictRequires    ConflictKind = iota // a goal is not met
	ConflictLegalValues                     // the data is not in the list
	ConflictEval                            // an expression has no value
)

func (k ConflictKind) String() string {
	return [...]string{"requires", "legal_values", "eval"}[k]
}

// A Conflict is a property that a configuration breaks.
type Conflict struct {
	Kind ConflictKind
	logic.Origin
	Exprs []*cdl.Expr // the expressions of the property
	Cause string      // why an expression has no value
}

// Evaluate computes the state of a configuration. It does no inference.
func Evaluate(c *cdl.Configuration, s Semantics) *State {
	return newInput(c, s).evaluate().state()
}

// Trials returns a function that gives the state which would follow if the user gave one node
// another value. For several values it is quicker than [Evaluate], since it takes libcdl's
// steps of loading only where their order can matter.
func (s *State) Trials() func(node int, enabled bool, data cdl.Value) *State {
	risk := findLoadingRisk(s.Model)
	return func(node int, enabled bool, data cdl.Value) *State {
		in := s.evaluator.input.clone()
		in.settings[node], in.risk = setting{true, enabled, data}, risk
		return in.evaluate().state()
	}
}

func (e *evaluator) state() *State {
	return &State{Model: e.model, Nodes: e.nodes[:len(e.model.Nodes)], Conflicts: e.conflicts, evaluator: e}
}

// Ambiguous lists the nodes that a cycle could leave in another state, given
// the same values in another order.
func (s *State) Ambiguous() []int { return s.evaluator.ambiguous(s.evaluator.otherStates()) }

// Eval evaluates an expression. An error is a *source.Error.
func (s *State) Eval(p *cdl.Property) (cdl.Value, error) {
	v, err := s.evaluator.eval(s.evaluator.expr(p))
	if err != nil {
		return v, &source.Error{Pos: p.Pos, Message: err.Error()}
	}
	return v, nil
}

// Reference returns what the name of a node stands for in an expression.
func (s *State) Reference(node int) cdl.Value { return s.evaluator.reference(node) }

// True reports whether the node is on and its data, if any, is not zero (the paper's table 1).
func (s *State) True(node int) bool { return s.evaluator.isTrueValue(s.Reference(node)) }
