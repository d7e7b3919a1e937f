package clausal

// Lemmas cannot show that x + y == 4 and x + y == 6 conflict if x and y are unbounded:
// each only moves the next model on by one. A query that merely wishes for both would
// chase them until it gives up. So variables whose arithmetic stays wrong are pinned to
// their hints. A pin is a wish that comes before all others, so no verdict rests on it.

import "cdltool/logic"

// pin pins the variables of some mistakes, for this query and all later ones.
func (s *Solver) pin(wrong []mistake) {
	for _, u := range wrong {
		s.pinVariables(u.term)
	}
}

func (s *Solver) pinVariables(n logic.Int) {
	if s.isPinned[n] {
		return
	}
	s.isPinned[n] = true
	t := s.terms
	for _, operand := range t.Ints(n.Term()) {
		s.pinVariables(operand)
	}
	if t.Op(n.Term()) == logic.OpIntVar {
		s.pins = append(s.pins, t.Equal(n, t.Const(t.Hint(n.Term()))))
	}
}
