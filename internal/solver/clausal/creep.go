package clausal

// To make x / y zero, a solver that stays near its hints raises y just out of the last box, and
// does so again and again. Such a term creeps. It gets a lemma in which only one operand can
// move, and the next solution is asked to leave the others as they are.

import (
	"slices"

	"cdltool/internal/solver/sat"
	"cdltool/internal/solver/solve"
	"cdltool/logic"
)

// creepingLemmas is the number of lemmas after which a term is taken to creep.
const creepingLemmas = 2

// stopCreeping adds those lemmas, for each operand in turn, and returns the wishes.
func (s *Solver) stopCreeping(a *logic.Assignment, wrong []mistake) (stays []sat.Lit) {
	for _, u := range wrong {
		if u.lemmas < creepingLemmas || u.bits != nil {
			continue
		}
		operands := len(s.terms.Ints(u.term.Term()))
		for i := range operands {
			if lemma, stay, ok := solve.AxisLemma(s.terms, u.term, a, u.claim, (u.lemmas+i)%operands); ok {
				s.encoder.Assert(lemma)
				stays = append(stays, s.encoder.lit(stay))
				break
			}
		}
	}
	return slices.DeleteFunc(stays, isConstant)
}
