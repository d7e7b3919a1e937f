// Package logic is the language-neutral form of a variability model: a tree of
// features, Boolean and integer terms, and constraints that know where they
// came from. Every front end ends in a [Problem], and every analysis starts
// from one.
package logic

import (
	"io"
	"strings"

	"cdltool/source"
)

// A Problem is a model as a formula. It is sound: every valid configuration of
// the model gives the variables values that satisfy all axioms and constraints.
// The converse holds wherever no Approximation applies.
type Problem struct {
	Terms       *Terms
	Features    []Feature // in source order
	Constraints []Constraint

	Attributes []Attribute

	// Groups describe the tree for people and for exports. What they say is also
	// among the constraints.
	Groups []Group

	// Axioms tie variables together, and stand for no statement of the model:
	// that an option has only one value at a time, for one.
	Axioms []Bool

	Approximations []Approximation // added by [Problem.Approximate]

	// Hazards, unless it is nil, states what lint is to look into.
	Hazards func() []Hazard

	// Evaluator checks solutions against the model. It is nil when the formula
	// is all that there is to the model.
	Evaluator Evaluator

	// Itemize, unless it is nil, builds the same Problem with each statement of
	// the model as a Constraint of its own, which is slower to solve. Without
	// it, definitions can be built into the features' terms.
	Itemize func() *Problem

	// Outline, unless it is nil, describes a model that has more to measure than its
	// features and constraints, such as menus or defaults.
	Outline func() *Outline
	// Edit, unless it is nil, builds a Problem with the same features whose
	// solutions are the repairs of the starting configuration. Only that
	// Problem has Choices.
	Edit    func() *Problem
	Choices []Choice
	// Preferences decide between equally small repairs: the more hold, the better.
	Preferences []Bool
}

// NoFeature stands for the parent of a top-level feature, and for the owner of
// a constraint that belongs to no feature.
const NoFeature = -1

// A Feature is something that a configuration makes true or false.
type Feature struct {
	Name    string
	Kind    string // in the words of its language, such as "option"
	Type    string // likewise, such as "booldata"
	Package string // the unit that defines it, if the language has such
	Parent  int    // an index into Problem.Features, or NoFeature
	Pos     source.Pos
	Title   string // a line for people
	// Description is longer, and has the line breaks and indentation of its source.
	Description string

	// Optional is set when, going by its declaration alone, the user may leave
	// the feature off while its parent is on.
	Optional bool
	// Derived is set when the model computes the feature, and no user sets it.
	Derived bool

	Active Bool // its parent and its own conditions let it take part
	On     Bool // it is active and enabled
	True   Bool // it is on and its value, if it has one, is not zero
}

// A Group is features of which Min to Max are true while Owner is.
type Group struct {
	Owner    int // a feature, or NoFeature
	Members  []int
	Min, Max int
}

// An Origin is a statement of the model.
type Origin struct {
	Feature  int    // the feature that it belongs to, or NoFeature
	Property string // the keyword, such as "requires"
	Text     string // what follows the keyword
	Pos      source.Pos
	Role     Role
}

// A Role says what a statement is for, whatever its language calls it.
type Role uint8

const (
	// RoleRule is any statement that has none of the other roles.
	RoleRule Role = iota
	// RoleParent puts its feature below the parent that Origin.Text names.
	RoleParent
	// RoleGroup says how many children of its feature may be true.
	RoleGroup
	// RoleInterface makes its feature count the features that implement it.
	RoleInterface
	// RoleTarget says which packages the targets load.
	RoleTarget
	// RoleExclusion keeps packages that define the same name from being loaded together.
	RoleExclusion
)

// A Constraint is a statement, and the term that says that it is obeyed.
type Constraint struct {
	Origin
	Holds Bool
	// Uses lists the names in the statement, defined or not. It is set in an
	// itemized Problem; where it is nil, the owners of the variables stand in.
	Uses []string
	// Operators lists the operators and functions in it, as its language spells
	// them, once for each use. It is set along with Uses.
	Operators []string
	// Structural is set if the statement only says where its feature stands, as
	// a parent does. Such a statement passes a cause on, and is seldom one itself.
	Structural bool
	// Switch, unless it is False, is a variable or its negation that Holds implies. While it is
	// false, the statement has no effect on any other term, just as if it were left out.
	Switch Bool
}

// An Approximation is a place where the formula allows more than the model.
type Approximation struct {
	Origin
	Reason string
	When   Bool // the formula is exact for solutions that make this false
}

// Approximate records that the formula allows more than the statement does in
// the solutions that make when true. Consecutive records with the same statement
// and reason become one.
func (p *Problem) Approximate(origin Origin, reason string, when Bool) {
	if when == False {
		return
	}
	if n := len(p.Approximations); n > 0 {
		last := &p.Approximations[n-1]
		if last.Origin == origin && last.Reason == reason {
			last.When = p.Terms.Or(last.When, when)
			return
		}
	}
	p.Approximations = append(p.Approximations, Approximation{Origin: origin, Reason: reason, When: when})
}

// An Evaluator is a front end's own, plain account of its model.
type Evaluator interface {
	// Realize turns a solution into a configuration, and returns it if it is
	// valid. Otherwise the error says what is wrong with it.
	Realize(*Assignment) (Configuration, error)
}

// A Starter is an Evaluator whose model comes with a configuration.
type Starter interface {
	// Start returns that configuration, or nil if it is not valid.
	Start() Configuration
}

// A Configuration is a valid configuration of a model.
type Configuration interface {
	// State returns the state of the feature with the given index.
	State(feature int) State
	// Write saves the configuration in the form that its language's tools read.
	Write(io.Writer) error
}

// A State is what a configuration makes of a feature.
type State struct {
	On, True bool
	// Ambiguous is set when the model is cyclic and leaves the state open.
	Ambiguous bool
}

// Index returns the index of the feature with the given name.
func (p *Problem) Index(name string) (int, bool) {
	for i := range p.Features {
		if p.Features[i].Name == name {
			return i, true
		}
	}
	return NoFeature, false
}

// Formula returns the terms that have to hold: the axioms and the constraints.
func (p *Problem) Formula() []Bool {
	formula := make([]Bool, 0, len(p.Axioms)+len(p.Constraints))
	formula = append(formula, p.Axioms...)
	for i := range p.Constraints {
		formula = append(formula, p.Constraints[i].Holds)
	}
	return formula
}

// Itemized returns p with each statement of the model as a Constraint.
func (p *Problem) Itemized() *Problem {
	if p.Itemize == nil {
		return p
	}
	return p.Itemize()
}

// Sentence returns a statement as one line, after the name of its feature.
func (p *Problem) Sentence(o Origin) string {
	text := strings.Join(strings.Fields(o.Property+" "+o.Text), " ")
	switch {
	case o.Feature == NoFeature && (o.Role == RoleTarget || o.Role == RoleExclusion): // no keyword states these
		return o.Text
	case o.Feature == NoFeature:
		return text
	}
	return p.Features[o.Feature].Name + ": " + text
}
