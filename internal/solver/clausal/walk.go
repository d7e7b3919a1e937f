package clausal

import (
	"context"

	"cdltool/internal/incremental"
	"cdltool/internal/solver/sat"
	"cdltool/internal/solver/solve"
	"cdltool/logic"
)

// A Walk changes one solution step by step, each at the cost of what changes. It adds no
// lemmas, so a step may get loose arithmetic wrong; IsSolution tells. It ends when
// its Solver is next used.
type Walk struct {
	// Assignment is changed in place.
	Assignment *logic.Assignment

	solver    *Solver
	sat       *sat.Walk
	tracker   *logic.Tracker
	variables incremental.Index // by SAT variable: the variable that is read off it, if any
	asserted  incremental.Index // by Term: indexes into Solver.asserted
	broken    incremental.Set   // of those indexes
	lits      []sat.Lit
}

// Walk starts a walk at a solution of q, or returns nil if it finds none. Steps can
// lead to the given goals, and to their negations.
func (s *Solver) Walk(ctx context.Context, q solve.Query, goals []logic.Bool) *Walk {
	s.lits(goals)
	answer, _ := s.Solve(ctx, q) // it has no errors
	if answer.Result != sat.Satisfiable {
		return nil
	}
	return &Walk{
		Assignment: answer.Assignment, solver: s, sat: s.sat.Walk(), tracker: answer.Assignment.Track(),
		variables: incremental.NewIndex(len(s.encoder.meanings)+1, s.encoder.listVariables),
		asserted: incremental.NewIndex(s.terms.Len(), func(add func(x, i int)) {
			for i, b := range s.asserted {
				add(int(b.Term()), i)
			}
		}),
		broken: incremental.NewSet(len(s.asserted)),
	}
}

// listVariables pairs SAT variables with the variables that valueOf reads off them.
func (e *Encoder) listVariables(add func(satVariable, variable int)) {
	for i, meaning := range e.meanings {
		if x := meaning.Term(); e.terms.Op(x) == logic.OpBoolVar {
			add(i+1, int(x))
		}
	}
	for _, u := range e.unknowns {
		if !e.isVariable(u) {
			continue
		}
		for _, a := range u.atoms {
			add(variableOf(a.lit), int(u.term))
		}
		for _, bit := range u.bits {
			if lit := e.Literal(bit); lit != 0 {
				add(variableOf(lit), int(u.term))
			}
		}
	}
}

func variableOf(lit sat.Lit) int { return int(max(lit, -lit)) }

// Step moves to a model of the clauses in which all the goals hold, and returns the terms
// that have changed. It answers Unsatisfiable if there is no such model, and Unknown if none
// is near; nothing has then changed.
func (w *Walk) Step(goals ...logic.Bool) (sat.Result, []logic.Term) {
	w.lits = w.lits[:0]
	for _, b := range goals {
		switch lit := signed(w.solver.encoder.encoded(b.Term()), b); lit {
		case litFalse:
			return sat.Unsatisfiable, nil
		case litTrue:
		default:
			w.lits = append(w.lits, lit)
		}
	}
	if result := w.sat.Step(w.lits...); result != sat.Satisfiable {
		return result, nil
	}
	return sat.Satisfiable, w.update()
}

// Undo takes back a step that was Satisfiable, and returns the terms that have changed.
func (w *Walk) Undo() []logic.Term {
	w.sat.Undo()
	return w.update()
}

// Mark notes the solution, for Return.
func (w *Walk) Mark() { w.sat.Mark() }

// Return takes back all steps since Mark. The Assignment is out of date until the next step
// that is taken, which spares the work on what that step would change again.
func (w *Walk) Return() {
	w.sat.Return()
	w.setVariables()
}

func (w *Walk) setVariables() {
	s := w.solver
	for _, lit := range w.sat.Flipped() {
		for _, x := range w.variables.Of(variableOf(lit)) {
			w.tracker.Set(logic.Term(x), s.encoder.valueOf(logic.Term(x), s.sat.Value))
		}
	}
}

func (w *Walk) update() []logic.Term {
	s := w.solver
	w.setVariables()
	changed := w.tracker.Update()
	for _, x := range changed {
		for _, i := range w.asserted.Of(int(x)) {
			w.broken.Put(int(i), !w.Assignment.Bool(s.asserted[i]))
		}
	}
	return changed
}

// IsSolution reports whether the Assignment makes all the assertions hold.
func (w *Walk) IsSolution() bool { return w.broken.IsEmpty() }
