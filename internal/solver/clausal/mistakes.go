package clausal

// Most of a clock tree's arithmetic lies in cases that do not apply, where a wrong value
// does no harm. Lemmas about it would only grow into large circuits. So each term that the
// SAT model makes true, and the assignment false, is traced down to the arithmetic behind it.

import (
	"slices"

	"cdltool/internal/solver/solve"
	"cdltool/logic"
)

// A mistake is a term that the SAT model puts in a range where its value is not.
type mistake struct {
	*unknown
	claim logic.Range
}

// mistakes returns those that keep a from answering q, or all if it cannot tell.
func (s *Solver) mistakes(q solve.Query, a *logic.Assignment) (wrong []mistake) {
	e := s.encoder
	for _, u := range e.unknowns {
		if claim := e.claim(u, s.sat.Value); !claim.Contains(a.Int(u.term)) && !e.isVariable(u) {
			wrong = append(wrong, mistake{u, claim})
		}
	}
	if len(wrong) < 2 {
		return wrong
	}
	t := &tracer{s, a, make([]bool, s.terms.Len())}
	for _, terms := range [][]logic.Bool{s.asserted, q.Assume, q.AnyOf, q.Want} {
		for _, b := range terms {
			t.traceBool(b)
		}
	}
	isHarmless := func(m mistake) bool { return !t.reached[m.term.Term()] }
	if harmful := slices.DeleteFunc(slices.Clone(wrong), isHarmless); len(harmful) > 0 {
		return harmful
	}
	return wrong
}

type tracer struct {
	*Solver
	assignment *logic.Assignment
	reached    []bool // by Term
}

// mayBeClaimed reports whether the SAT model makes b true, or has no literal for it.
func (t *tracer) mayBeClaimed(b logic.Bool) bool {
	lit := signed(t.encoder.encoded(b.Term()), b)
	return lit == 0 || lit == litTrue || lit != litFalse && t.sat.Value(lit)
}

// traceBool goes on from b if that is false, although it is claimed.
func (t *tracer) traceBool(b logic.Bool) {
	x := b.Term()
	if t.assignment.Bool(b) || t.reached[x] || !t.mayBeClaimed(b) {
		return
	}
	t.reached[x] = true
	for _, operand := range t.terms.Bools(x) {
		if t.terms.Op(x) == logic.OpAnd {
			t.traceBool(operand.Is(!b.Negated()))
		} else {
			t.traceEither(operand)
		}
	}
	for _, operand := range t.terms.Ints(x) {
		t.traceInt(operand)
	}
}

func (t *tracer) traceEither(b logic.Bool) { t.traceBool(b.Is(!t.assignment.Bool(b))) }

func (t *tracer) traceInt(n logic.Int) {
	x := n.Term()
	if t.reached[x] {
		return
	}
	t.reached[x] = true
	operands := t.terms.Ints(x)
	if t.terms.Op(x) != logic.OpSelect {
		for _, operand := range operands {
			t.traceInt(operand)
		}
		return
	}
	condition := t.terms.Condition(x)
	t.traceEither(condition)
	for i, chosenBy := range []logic.Bool{condition, condition.Not()} {
		if t.mayBeClaimed(chosenBy) {
			t.traceInt(operands[i])
		}
	}
}
