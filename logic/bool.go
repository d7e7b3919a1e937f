package logic

import "slices"

// NewBool returns a new Boolean variable.
func (t *Terms) NewBool(owner, role string, hint bool) Bool {
	v := Variable{Owner: owner, Role: role}
	if hint {
		v.Hint = 1
	}
	return t.newVariable(OpBoolVar, v, Range{}).Bool()
}

// And returns the conjunction of its operands; True if there are none.
func (t *Terms) And(operands ...Bool) Bool { return t.conjoin(operands, true) }

// Or returns the disjunction of its operands; False if there are none.
func (t *Terms) Or(operands ...Bool) Bool { return t.conjoin(operands, false).Not() }

// NewClause is Or, but does not look for an equal term, nor will later terms be equal to
// it. That is several times quicker, for a formula of many clauses that nothing else uses.
func (t *Terms) NewClause(operands ...Bool) Bool {
	conjuncts, simple := t.conjuncts(operands, false)
	if conjuncts == nil {
		return simple.Not()
	}
	return t.addOperation(OpAnd, number{}, conjuncts, nil).Bool().Not()
}

// conjoin returns the term that says that every operand has the given value.
func (t *Terms) conjoin(operands []Bool, value bool) Bool {
	if len(operands) == 2 { // as most are
		return t.both(operands[0].Is(value), operands[1].Is(value))
	}
	conjuncts, simple := t.conjuncts(operands, value)
	if conjuncts == nil {
		return simple
	}
	return t.intern(OpAnd, number{}, conjuncts, nil).Bool()
}

// conjuncts returns the operands of the OpAnd for conjoin, or else nil and a simpler term.
func (t *Terms) conjuncts(operands []Bool, value bool) (_ []Bool, simple Bool) {
	kept := t.scratch[:0]
	for _, b := range operands {
		b = b.Is(value)
		switch b {
		case False:
			return nil, False
		case True:
		default:
			kept = append(kept, b)
		}
	}
	t.scratch = kept
	if len(kept) == 2 && kept[0].Term() != kept[1].Term() { // as most are
		kept[0], kept[1] = min(kept[0], kept[1]), max(kept[0], kept[1])
		return kept, False
	}
	slices.Sort(kept) // which puts a term next to its negation
	kept = slices.Compact(kept)
	for i := 1; i < len(kept); i++ {
		if kept[i] == kept[i-1].Not() {
			return nil, False
		}
	}
	switch len(kept) {
	case 0:
		return nil, True
	case 1:
		return nil, kept[0]
	}
	return kept, False
}

func (t *Terms) both(a, b Bool) Bool {
	a, b = min(a, b), max(a, b)
	switch a {
	case False, b.Not():
		return False
	case True, b:
		return b
	}
	return t.intern(OpAnd, number{}, []Bool{a, b}, nil).Bool()
}

// Implies returns "if a then b".
func (t *Terms) Implies(a, b Bool) Bool { return t.Or(a.Not(), b) }

// Iff returns "a and b are the same".
func (t *Terms) Iff(a, b Bool) Bool {
	// Negations move to the outside, so that all four forms share one term.
	agree := a.Negated() == b.Negated()
	x, y := min(a.Term(), b.Term()), max(a.Term(), b.Term())
	switch x {
	case y:
		return True.Is(agree)
	case False.Term():
		return y.Bool().Is(!agree)
	}
	return t.intern(OpIff, number{}, []Bool{x.Bool(), y.Bool()}, nil).Bool().Is(agree)
}

// If returns "condition ? then : otherwise".
func (t *Terms) If(condition, then, otherwise Bool) Bool {
	switch {
	case then == otherwise:
		return then
	case then == True:
		return t.Or(condition, otherwise)
	case otherwise == True:
		return t.Implies(condition, then)
	}
	return t.Or(t.And(condition, then), t.And(condition.Not(), otherwise))
}

// AtMostOne returns "no two of the operands are true", in linear size.
func (t *Terms) AtMostOne(operands ...Bool) Bool {
	// Each operand excludes the earlier ones. Once those are more than a few, their
	// disjunction takes their place, as in a sequential counter.
	const group = 4
	var exclusions []Bool
	earlier := make([]Bool, 0, group+1)
	for _, b := range operands {
		if len(earlier) > group {
			earlier = append(earlier[:0], t.Or(earlier...))
		}
		for _, other := range earlier {
			exclusions = append(exclusions, t.And(other, b).Not())
		}
		earlier = append(earlier, b)
	}
	return t.And(exclusions...)
}

// ExactlyOne returns "one of the operands is true, and no other".
func (t *Terms) ExactlyOne(operands ...Bool) Bool {
	return t.And(t.Or(operands...), t.AtMostOne(operands...))
}

// AtMost returns "a <= b".
func (t *Terms) AtMost(a, b Int) Bool {
	switch x, y := t.Bounds(a), t.Bounds(b); {
	case a == b || x.Max <= y.Min:
		return True
	case x.Min > y.Max:
		return False
	}
	return t.intern(OpAtMost, number{}, nil, []Int{a, b}).Bool()
}

// Less returns "a < b".
func (t *Terms) Less(a, b Int) Bool { return t.AtMost(b, a).Not() }

// Equal returns "a == b".
func (t *Terms) Equal(a, b Int) Bool {
	switch x, y := t.Bounds(a), t.Bounds(b); {
	case a == b:
		return True
	case x.Max < y.Min || y.Max < x.Min:
		return False
	}
	// A constant comes second, and else the younger term does.
	if t.Op(b.Term()) != OpConst && (t.Op(a.Term()) == OpConst || b < a) {
		a, b = b, a
	}
	return t.intern(OpEqual, number{}, nil, []Int{a, b}).Bool()
}

// Within returns "n lies in r".
func (t *Terms) Within(n Int, r Range) Bool {
	return t.And(t.AtMost(t.Const(r.Min), n), t.AtMost(n, t.Const(r.Max)))
}
