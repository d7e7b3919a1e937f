package clausal

// The solver is lazy about arithmetic. It solves the clauses, reads values off
// the model and computes the terms from them. Where a loose term comes out
// differently from what its atoms claim, a lemma rules that out and it solves
// again. A term that keeps needing lemmas is bit-blasted after all.

import (
	"context"
	"iter"
	"slices"

	"cdltool/internal/incremental"
	"cdltool/internal/solver/sat"
	"cdltool/internal/solver/solve"
	"cdltool/logic"
)

const (
	wishRounds          = 6    // of lemmas, for what a query merely wants
	pinRounds           = 12   // of lemmas, before variables are pinned
	maxRounds           = 200  // of lemmas, before a query is given up
	maxLemmas           = 100  // for one term, before it is bit-blasted
	termsPerAssertion   = 16   // at most, in a usual model
	maxCircuitConflicts = 4000 // in one call, once a term has been bit-blasted in that way
)

// A Solver is a solve.Solver on the built-in SAT solver.
type Solver struct {
	terms    *logic.Terms
	sat      *sat.Solver
	encoder  *Encoder
	asserted []logic.Bool
	hints    *logic.Assignment
	rounds   int // of solving and adding lemmas, at most

	inputs    []sat.Lit // decided before the gates that follow from them
	ordered   int       // how many of them the SAT solver knows
	conflicts int       // the budget of a call, once there is a large circuit

	pins     []logic.Bool       // see pin.go
	isPinned map[logic.Int]bool // all variables of the term are
}

// NewSolver returns a solver with no assertions.
func NewSolver(terms *logic.Terms) *Solver {
	s := &Solver{terms: terms, sat: sat.New(), hints: terms.Assign(terms.Hint), rounds: maxRounds, isPinned: map[logic.Int]bool{}}
	s.encoder = NewEncoder(terms, s.sat)
	s.encoder.onInput = func(lit sat.Lit, meaning logic.Bool) {
		if !s.hints.Bool(meaning) {
			lit = -lit
		}
		s.sat.SetPhase(lit)
		s.inputs = append(s.inputs, lit)
	}
	return s
}

// Assert implements solve.Solver.
func (s *Solver) Assert(terms ...logic.Bool) {
	s.asserted = append(s.asserted, terms...)
	s.sat.Expect(min(s.terms.Len(), termsPerAssertion*len(s.asserted)))
	for _, b := range terms {
		s.encoder.Assert(b)
	}
}

// WithBudget is [sat.Solver.WithBudget].
func (s *Solver) WithBudget(ctx context.Context, work int) (context.Context, context.CancelFunc) {
	return s.sat.WithBudget(ctx, work)
}

// LimitRounds has each query give up after so many solutions of the clauses. With 1, no
// lemma is ever added.
func (s *Solver) LimitRounds(rounds int) { s.rounds = rounds }

// Work returns how much has been done so far, in the units of WithBudget.
func (s *Solver) Work() int { return s.sat.Work() + s.terms.Len() }

// Close implements solve.Solver.
func (s *Solver) Close() {}

// Solve implements solve.Solver.
func (s *Solver) Solve(ctx context.Context, q solve.Query) (solve.Answer, error) {
	query, refuted := s.translate(q)
	if refuted != nil {
		return *refuted, nil
	}
	wishes := query.Want
	for round := range s.rounds {
		switch s.search(ctx, query) {
		case sat.Unknown:
			return solve.Answer{}, nil
		case sat.Unsatisfiable:
			return solve.Answer{Result: sat.Unsatisfiable, Core: solve.InCore(q.Assume, s.sat.Core(), s.encoder.lit)}, nil
		}
		a := s.encoder.Assignment(s.sat.Value)
		valid := q.Meets(a) && a.All(s.asserted)
		if valid && (round >= wishRounds || s.granted(q.Want, a)) {
			return solve.Answer{Result: sat.Satisfiable, Assignment: a}, nil
		}
		if round == s.rounds-1 {
			break
		}
		wrong := s.mistakes(q, a)
		if len(wrong) == 0 {
			if !valid {
				break // only arithmetic beyond 64 bits is left to blame
			}
			return solve.Answer{Result: sat.Satisfiable, Assignment: a}, nil
		}
		stays := s.stopCreeping(a, wrong)
		s.refine(a, wrong)
		if round >= pinRounds && len(wishes) > 0 {
			s.pin(wrong)
			wishes = s.wishes(q)
		}
		if round == 4*wishRounds {
			wishes = nil // they may be what keeps the models wrong
		}
		query.Want = slices.Concat(wishes, stays)
	}
	return solve.Answer{}, nil
}

// translate returns an answer instead of a query if constants settle it.
func (s *Solver) translate(q solve.Query) (sat.Query, *solve.Answer) {
	assume, anyOf := s.lits(q.Assume), s.lits(q.AnyOf)
	if i := slices.Index(assume, litFalse); i >= 0 {
		return sat.Query{}, &solve.Answer{Result: sat.Unsatisfiable, Core: q.Assume[i : i+1]}
	}
	if slices.Contains(anyOf, litTrue) {
		anyOf = nil
	} else if len(anyOf) > 0 && !slices.ContainsFunc(anyOf, func(lit sat.Lit) bool { return lit != litFalse }) {
		return sat.Query{}, &solve.Answer{Result: sat.Unsatisfiable}
	}
	return sat.Query{
		Assume: slices.DeleteFunc(assume, isConstant),
		AnyOf:  slices.DeleteFunc(anyOf, isConstant),
		Want:   s.wishes(q),
	}, nil
}

func (s *Solver) wishes(q solve.Query) []sat.Lit {
	return slices.DeleteFunc(slices.Concat(s.lits(s.pins), s.lits(q.Want)), isConstant)
}

func (s *Solver) lits(terms []logic.Bool) []sat.Lit {
	lits := make([]sat.Lit, len(terms))
	for i, b := range terms {
		lits[i] = s.encoder.lit(b)
	}
	return lits
}

func (s *Solver) search(ctx context.Context, query sat.Query) sat.Result {
	s.sat.Reserve(len(s.encoder.meanings))
	if s.ordered < len(s.inputs) {
		s.sat.SetFirst(s.inputs)
		s.ordered = len(s.inputs)
	}
	query.Conflicts = s.conflicts
	return s.sat.Solve(ctx, query)
}

// granted reports whether a makes true all the wishes that the SAT model does.
func (s *Solver) granted(wishes []logic.Bool, a *logic.Assignment) bool {
	for _, b := range wishes {
		if lit := s.encoder.lit(b); lit != litFalse && !a.Bool(b) && (lit == litTrue || s.sat.Value(lit)) {
			return false
		}
	}
	return true
}

// refine adds a lemma for each mistake.
func (s *Solver) refine(a *logic.Assignment, wrong []mistake) {
	e := s.encoder
	var lemmas []logic.Bool
	var toBlast []*unknown
	for _, u := range wrong {
		lemmas = append(lemmas, solve.BoxLemma(s.terms, u.term, a, u.claim))
		u.lemmas++
		if u.lemmas == maxLemmas && u.bits == nil && e.isWorthACircuit(u.term) {
			toBlast = append(toBlast, u.unknown)
		}
	}
	for _, lemma := range lemmas {
		e.Assert(lemma)
	}
	for _, u := range toBlast {
		e.blastWithin(u, largeCircuit)
		s.conflicts = maxCircuitConflicts
	}
}

// Reach tells for each goal whether some assignment makes it true. It is faster
// than a series of queries, but reports false if there is arithmetic that the
// clauses do not hold exactly.
func (s *Solver) Reach(ctx context.Context, goals []logic.Bool) ([]sat.Result, bool) {
	// The SAT solver has no constants, so a variable that is always true stands in.
	truth := s.encoder.lit(s.terms.NewBool("", "true", true))
	s.sat.AddClause(truth)
	lits := make([]sat.Lit, len(goals))
	for i, b := range goals {
		if s.terms.Op(b.Term()) == logic.OpBoolVar && s.encoder.encoded(b.Term()) == 0 {
			lits[i] = truth // no clause has it, so it needs only that they have a model
		} else if lits[i] = s.encoder.lit(b); isConstant(lits[i]) {
			lits[i] = truth * (lits[i] / litTrue)
		}
	}
	if s.conflicts > 0 || len(s.encoder.Loose()) > 0 {
		return nil, false
	}
	s.sat.Reserve(len(s.encoder.meanings))
	return s.sat.Reach(ctx, lits), true
}

// A Consequence is what unit propagation shows a premise to imply. All its numbers are indexes.
type Consequence struct {
	// The premise implies the parent, whose Consequence came earlier, or else that is sat.NoPremise.
	Premise, Parent int
	// Conclusions leaves out those of the parent. It lasts until the next Consequence.
	Conclusions []int
}

// Consequences is quick, and far from complete.
func (s *Solver) Consequences(premises, conclusions []logic.Bool) iter.Seq[Consequence] {
	return func(yield func(Consequence) bool) {
		var probed []sat.Lit
		var indexes []int
		for i, lit := range s.lits(premises) {
			if !isConstant(lit) {
				probed, indexes = append(probed, lit), append(indexes, i)
			}
		}
		to := s.lits(conclusions)
		variables := len(s.encoder.meanings)
		s.sat.Reserve(variables)
		byLiteral := incremental.NewIndex(2*variables+1, func(add func(lit, conclusion int)) {
			for j, lit := range to {
				if !isConstant(lit) {
					add(variables+int(lit), j)
				}
			}
		})
		var c Consequence
		s.sat.Probe(probed, func(p sat.Probe) bool {
			c = Consequence{indexes[p.Premise], p.Parent, c.Conclusions[:0]}
			if p.Parent != sat.NoPremise {
				c.Parent = indexes[p.Parent]
			}
			for _, lit := range p.Implied {
				for _, j := range byLiteral.Of(variables + int(lit)) {
					c.Conclusions = append(c.Conclusions, int(j))
				}
			}
			return yield(c)
		})
	}
}
