package clausal

import (
	"context"

	"cdltool/internal/solver/sat"
	"cdltool/internal/solver/solve"
	"cdltool/logic"
)

const (
	maxRefuterConflicts = 1000 // in the search for one proof
	refuterRounds       = 3    // since lemmas would slow all later proofs
)

// A Refuter finds which of some premises rule out a claim, for many claims. The
// premises are propagated once, and a proof costs only its own length.
type Refuter struct {
	solver   *Solver
	all      sat.Lit // implies every premise
	premises map[sat.Lit]int
	lemmas   map[sat.Lit]int
	walk     *Walk // or nil, if the solver has moved on
}

// NewRefuter returns a Refuter for the given claims. The axioms always hold.
func NewRefuter(terms *logic.Terms, axioms, premises, claims []logic.Bool) *Refuter {
	s := NewSolver(terms)
	s.Assert(axioms...)
	s.lits(claims)
	r := &Refuter{solver: s, all: s.encoder.lit(terms.NewBool("", "premises", true)), premises: make(map[sat.Lit]int, len(premises))}
	for i, lit := range s.lits(premises) {
		if _, isRepeated := r.premises[lit]; !isRepeated {
			r.premises[lit] = i
			s.encoder.addShort(-r.all, lit, litFalse)
		}
	}
	s.encoder.Tighten()
	s.LimitRounds(refuterRounds)
	return r
}

// WithBudget is [Solver.WithBudget], with more for the solutions that start a walk.
func (r *Refuter) WithBudget(ctx context.Context, work int) (context.Context, context.CancelFunc) {
	const solutions = 10
	return r.solver.WithBudget(ctx, work+solutions*len(r.solver.encoder.meanings))
}

// SetLemmas names terms that follow from the premises, at which a proof is to stop.
func (r *Refuter) SetLemmas(lemmas []logic.Bool) {
	r.lemmas = make(map[sat.Lit]int, len(lemmas))
	for i, lit := range r.solver.lits(lemmas) {
		r.lemmas[lit] = i
	}
}

// A Proof has the indexes of what it rests on, the nearest to the claim first. It need
// not be minimal.
type Proof struct{ Premises, Lemmas []int }

// Refute reports false if it finds no proof, as when one needs loose arithmetic.
func (r *Refuter) Refute(ctx context.Context, claim logic.Bool) (proof Proof, ok bool) {
	denial := r.solver.encoder.lit(claim.Not())
	if isConstant(denial) {
		return proof, denial == litTrue
	}
	visit := func(lit sat.Lit) bool {
		if i, isPremise := r.premises[lit]; isPremise {
			proof.Premises = append(proof.Premises, i)
			return false
		}
		if i, isLemma := r.lemmas[lit]; isLemma && lit != denial {
			proof.Lemmas = append(proof.Lemmas, i)
			return false
		}
		return true
	}
	s := r.solver.sat
	if !s.Trace(denial, 1, visit) {
		ctx, cancel := r.WithBudget(ctx, 0)
		defer cancel()
		if s.Solve(ctx, sat.Query{Assume: []sat.Lit{r.all, -denial}, Conflicts: maxRefuterConflicts}) == sat.Satisfiable {
			r.walk = nil
		}
		ok = s.Trace(denial, 1, visit) // on its own line, since it fills in the proof
		return proof, ok
	}
	return proof, true
}

// Solve tells whether some claims and premises can hold together, whatever the other
// premises do. Its answer has no assignment, and its core may be all the terms.
func (r *Refuter) Solve(ctx context.Context, terms []logic.Bool) solve.Answer {
	if r.walk == nil {
		r.walk = r.solver.Walk(ctx, solve.Query{}, nil)
	}
	if w := r.walk; w != nil {
		result, _ := w.Step(terms...)
		if result == sat.Unsatisfiable || result == sat.Satisfiable && w.IsSolution() && w.Assignment.All(terms) {
			return solve.Answer{Result: result, Core: terms}
		}
	}
	r.walk = nil
	answer, _ := r.solver.Solve(ctx, solve.Query{Assume: terms}) // it has no errors
	return solve.Answer{Result: answer.Result, Core: answer.Core}
}
