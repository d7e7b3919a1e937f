package analysis

import (
	"context"
	"math"
	"slices"

	"cdltool/internal/solver/clausal"
	"cdltool/internal/solver/sat"
	"cdltool/internal/solver/solve"
	"cdltool/logic"
)

// An excerpt solves a few terms of a large problem at a cost that depends only
// on them: it copies them, and the axioms that share variables with them.
type excerpt struct {
	copies   *logic.Substitution
	solver   *clausal.Solver
	pending  []logic.Bool        // axioms that are still to be copied
	asserted map[logic.Bool]bool // those that are

	refusesProducts bool
	hasGivenUp      bool // on products or for its size, and for good

	// One axiom leads to another, and in Kconfig to most of the model. An excerpt
	// that stops at its limit is partial: it still proves, but its solutions may
	// not be solutions of the problem.
	partial  bool
	indirect bool // an axiom is being copied
	followed int  // axioms that other axioms have led to
}

// An axiomLimit bounds the axioms that an excerpt takes for one variable, and
// those that it takes through other axioms.
type axiomLimit struct{ perVariable, indirect int }

var (
	directAxioms = axiomLimit{200, 0}
	fewAxioms    = axiomLimit{200, 200}
	allAxioms    = axiomLimit{math.MaxInt, math.MaxInt}
)

// axiomsByVariable indexes the axioms of p. Those without a variable are under term 0. One
// that says nothing unless a switch is on is only under that switch.
func axiomsByVariable(p *logic.Problem) map[logic.Term][]logic.Bool {
	index, seen := map[logic.Term][]logic.Bool{}, make([]bool, p.Terms.Len())
	isSwitch := map[logic.Bool]bool{}
	for _, c := range p.Constraints {
		if hasSwitch(c) {
			isSwitch[c.Switch] = true
		}
	}
	for _, axiom := range p.Axioms {
		var variables []logic.Term
		switch guard, isGuarded := guardOf(p.Terms, axiom, isSwitch); {
		case isGuarded:
			variables = []logic.Term{guard.Term()}
		case axiom.Term() == 0:
			variables = []logic.Term{0}
		default:
			variables = variablesOf(p.Terms, axiom, seen)
		}
		for _, variable := range variables {
			index[variable] = append(index[variable], axiom)
		}
	}
	return index
}

// guardOf returns the switch of an axiom that has the form "if the switch, then ...".
func guardOf(t *logic.Terms, axiom logic.Bool, isSwitch map[logic.Bool]bool) (logic.Bool, bool) {
	if x := axiom.Term(); axiom.Negated() && t.Op(x) == logic.OpAnd {
		for _, b := range t.Bools(x) {
			if isSwitch[b] {
				return b, true
			}
		}
	}
	return logic.False, false
}

func newExcerpt(from *logic.Terms, axioms map[logic.Term][]logic.Bool, limit axiomLimit) *excerpt {
	into := logic.NewTerms()
	e := &excerpt{solver: clausal.NewSolver(into), pending: slices.Clone(axioms[0]), asserted: map[logic.Bool]bool{}}
	visit := func(x logic.Term) logic.Variable {
		if e.indirect {
			e.followed += len(axioms[x])
		}
		if len(axioms[x]) > limit.perVariable || e.indirect && e.followed > limit.indirect {
			e.partial = true
		} else {
			e.pending = append(e.pending, axioms[x]...)
		}
		return from.Variable(x)
	}
	e.copies = &logic.Substitution{
		From: from, Into: into,
		Bool: func(b logic.Bool) logic.Bool { return into.NewBool("", "", visit(b.Term()).Hint == 1) },
		Int:  func(n logic.Int) logic.Int { return into.NewInt("", "", from.Bounds(n), visit(n.Term()).Hint) },
	}
	return e
}

// size is the number of terms, with those that encoding has added.
func (e *excerpt) size() int { return e.copies.Into.Len() }

// solve answers without an assignment, and with a core of the given terms.
func (e *excerpt) solve(ctx context.Context, assume []logic.Bool) solve.Answer {
	start := e.size()
	copied, original := make([]logic.Bool, len(assume)), make(map[logic.Bool]logic.Bool, len(assume))
	e.indirect = false
	for i := 0; i < len(assume) && !e.isTooLarge(); i++ {
		copied[i] = e.copies.Apply(assume[i])
		original[copied[i]] = assume[i]
	}
	if e.hasGivenUp || e.refuses(start) {
		e.hasGivenUp = true
		return solve.Answer{}
	}
	start = e.size()
	axioms := e.copyAxioms()
	isLastTry := e.refuses(start)
	if isLastTry && e.copies.Limit > 0 { // the terms may well be unsatisfiable without them
		axioms, e.pending, e.partial = nil, nil, true
	} else if isLastTry {
		e.hasGivenUp = true
		return solve.Answer{}
	}
	e.solver.Assert(axioms...)
	answer, _ := e.solver.Solve(ctx, solve.Query{Assume: copied}) // the built-in solver has no errors
	if isLastTry && answer.Result != sat.Unsatisfiable {
		e.hasGivenUp = true
		return solve.Answer{}
	}
	for i, b := range answer.Core {
		answer.Core[i] = original[b]
	}
	return solve.Answer{Result: answer.Result, Core: answer.Core}
}

func (e *excerpt) copyAxioms() (axioms []logic.Bool) {
	e.indirect = true
	for len(e.pending) > 0 && !e.isTooLarge() {
		axiom := e.pending[len(e.pending)-1]
		e.pending = e.pending[:len(e.pending)-1]
		if !e.asserted[axiom] {
			e.asserted[axiom] = true
			axioms = append(axioms, e.copies.Apply(axiom))
		}
	}
	return axioms
}

// refuses reports whether the terms from start on are more than e is to solve.
func (e *excerpt) refuses(start int) bool {
	return e.isTooLarge() || e.refusesProducts && hasProducts(e.copies.Into, start)
}

// limit makes solve give up beyond a size, or on products. With 0 it never does. Terms that
// were copied beyond the size mean nothing, so after that it may be given only earlier ones.
func (e *excerpt) limit(size int) { e.copies.Limit, e.refusesProducts = size, size > 0 }

func (e *excerpt) isTooLarge() bool { return e.copies.Limit > 0 && e.size() > e.copies.Limit }

// hasProducts looks, from some term on, for arithmetic that can take thousands of terms to encode.
func hasProducts(t *logic.Terms, from int) bool {
	for x := logic.Term(from); int(x) < t.Len(); x++ {
		if op := t.Op(x); op >= logic.OpMul && op <= logic.OpBitXor && t.Op(t.Ints(x)[0].Term()) != logic.OpConst {
			return true
		}
	}
	return false
}
