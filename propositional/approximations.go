package propositional

import (
	"cmp"
	"slices"

	"cdltool/logic"
)

// Approximations lists the places where the clauses allow more than the model,
// in the order of the features: those of the Problem, and arithmetic that is too
// large to encode. Each has variables of its own that the clauses leave open.
func (c *CNF) Approximations() []logic.Approximation {
	p := c.Problem
	list := slices.Clone(p.Approximations)
	if len(c.encoder.Loose()) > 0 {
		list = append(list, c.looseArithmetic()...)
	}
	slices.SortStableFunc(list, func(a, b logic.Approximation) int { return cmp.Compare(a.Feature, b.Feature) })
	return list
}

// looseArithmetic blames each loose comparison on the oldest term that contains
// it: the truth of a feature, or a constraint.
func (c *CNF) looseArithmetic() (list []logic.Approximation) {
	p := c.Problem
	users := slices.Clone(p.Constraints)
	for i, f := range p.Features {
		users = append(users, logic.Constraint{Origin: logic.Origin{Feature: i, Property: "value of", Text: f.Name, Pos: f.Pos}, Holds: f.True})
	}
	slices.SortStableFunc(users, func(a, b logic.Constraint) int { return cmp.Compare(a.Holds.Term(), b.Holds.Term()) })
	axioms := logic.Origin{Feature: logic.NoFeature, Property: "values", Text: "that are tied to each other"}
	users = append(users, logic.Constraint{Origin: axioms, Holds: p.Terms.And(p.Axioms...)})
	isLoose, seen := c.encoder.LooseComparisons(), make([]bool, p.Terms.Len())
	for _, user := range users {
		found := false
		p.Terms.Walk(user.Holds.Term(), seen, func(x logic.Term) { found = found || isLoose(x) })
		if found {
			list = append(list, logic.Approximation{Origin: user.Origin, Reason: "arithmetic on wide ranges", When: logic.True})
		}
	}
	return list
}
