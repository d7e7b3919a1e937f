package clausal

import "cdltool/logic"

// maxTransfers bounds the clauses that Tighten writes for one term.
const maxTransfers = 512

// Tighten writes the most useful lemmas for loose terms ahead of need, for
// a solver that cannot ask for them: the signs of a product
// or quotient, and how a comparison of two terms carries their thresholds over.
func (e *Encoder) Tighten() {
	t := e.terms
	var lemmas []logic.Bool
	for _, n := range e.Loose() {
		a, b := t.Ints(n.Term())[0], t.Ints(n.Term())[1]
		switch form := e.linearForm(n); {
		case len(form.parts) == 2 && form.constant == 0 && form.parts[0].factor == 1 && form.parts[1].factor == -1:
			lemmas = append(lemmas, e.transfers(n, form.parts[0].term, form.parts[1].term)...)
		case len(form.parts) == 1 && form.parts[0].term == n && t.Op(n.Term()) == logic.OpMul:
			lemmas = append(lemmas, t.Iff(t.Equal(n, 0), t.Or(t.Equal(a, 0), t.Equal(b, 0))), e.signRule(n, a, b))
		case t.Op(n.Term()) == logic.OpDiv:
			lemmas = append(lemmas, t.Implies(t.Equal(a, 0), t.Equal(n, 0)), e.signRule(n, a, b))
		}
	}
	for _, lemma := range lemmas {
		e.Assert(lemma)
	}
}

func (e *Encoder) signRule(n, a, b logic.Int) logic.Bool {
	t := e.terms
	return t.Or(t.Equal(n, 0), t.Iff(t.Less(n, 0), t.Iff(t.Less(a, 0), t.Less(b, 0)).Not()))
}

// transfers relates the atoms of "x - y" to those of x and of y.
func (e *Encoder) transfers(difference, x, y logic.Int) (lemmas []logic.Bool) {
	t := e.terms
	atMost := func(n logic.Int, limit int64) logic.Bool { return t.AtMost(n, t.Const(limit)) }
	for _, a := range e.unknownOf[difference].atoms {
		small := atMost(difference, a.limit)
		transfer := func(onX, onY int64) {
			if len(lemmas) >= maxTransfers || logic.Overflowed(onX) || logic.Overflowed(onY) {
				return
			}
			if add(onY, a.limit) == onX {
				lemmas = append(lemmas, t.Implies(t.And(small, atMost(y, onY)), atMost(x, onX)))
			} else {
				lemmas = append(lemmas, t.Implies(t.And(small.Not(), atMost(x, onX)), atMost(y, onY)))
			}
		}
		for _, gap := range []int64{a.limit, a.limit + 1} {
			for _, limit := range e.limits(x) {
				transfer(limit, add(limit, multiply(-1, gap)))
			}
			for _, limit := range e.limits(y) {
				transfer(add(limit, gap), limit)
			}
		}
	}
	return lemmas
}

// limits returns the places where the clauses cut the values of n.
func (e *Encoder) limits(n logic.Int) []int64 {
	bounds := e.terms.Bounds(n)
	limits := []int64{add(bounds.Min, -1), bounds.Max}
	if u := e.unknownOf[n]; u != nil {
		for _, a := range u.atoms {
			limits = append(limits, a.limit)
		}
	}
	return limits
}
