package logic

import "slices"

// Const returns an integer constant.
func (t *Terms) Const(value int64) Int {
	if value == 0 {
		return 0
	}
	return t.intern(OpConst, number{bounds: Exactly(value)}, nil, nil).Int()
}

// NewInt returns a new variable that takes the values of a non-empty range.
func (t *Terms) NewInt(owner, role string, bounds Range, hint int64) Int {
	if bounds.Min == bounds.Max {
		return t.Const(bounds.Min)
	}
	return t.newVariable(OpIntVar, Variable{owner, role, bounds.Nearest(hint)}, bounds).Int()
}

// Select returns "condition ? then : otherwise".
func (t *Terms) Select(condition Bool, then, otherwise Int) Int {
	if condition.Negated() {
		condition, then, otherwise = condition.Not(), otherwise, then
	}
	if condition == False || then == otherwise {
		return otherwise
	}
	bounds := t.Bounds(then).Union(t.Bounds(otherwise))
	return t.intern(OpSelect, number{bounds, condition}, nil, []Int{then, otherwise}).Int()
}

// Count returns the number of operands that are true.
func (t *Terms) Count(operands ...Bool) Int {
	ones := make([]Int, len(operands))
	for i, b := range operands {
		ones[i] = t.Select(b, t.Const(1), 0)
	}
	return t.Sum(ones...)
}

// Sum returns the sum of its operands; 0 if there are none.
func (t *Terms) Sum(operands ...Int) Int {
	var constant int64
	var bounds Range
	kept := make([]Int, 0, len(operands))
	for _, n := range operands {
		bounds = OpSum.Bounds(bounds, t.Bounds(n))
		if value, ok := t.Constant(n); ok {
			constant = OpSum.Apply(constant, value)
		} else {
			kept = append(kept, n)
		}
	}
	slices.Sort(kept)
	if constant != 0 || len(kept) == 0 {
		kept = append(kept, t.Const(constant))
	}
	if len(kept) == 1 {
		return kept[0]
	}
	return t.intern(OpSum, number{bounds: bounds}, nil, kept).Int()
}

// Scale returns "factor * n".
func (t *Terms) Scale(factor int64, n Int) Int { return t.Binary(OpMul, t.Const(factor), n) }

// Subtract returns "a - b".
func (t *Terms) Subtract(a, b Int) Int { return t.Sum(a, t.Scale(-1, b)) }

// Binary applies one of the operations from OpSum to OpBitXor.
func (t *Terms) Binary(op Op, a, b Int) Int {
	if op == OpSum {
		return t.Sum(a, b)
	}
	x, aConstant := t.Constant(a)
	y, bConstant := t.Constant(b)
	if aConstant && bConstant {
		return t.Const(op.Apply(x, y))
	}
	// Where order does not matter a constant comes first, and else the older term does.
	if op != OpDiv && op != OpRem && !aConstant && (bConstant || b < a) {
		return t.Binary(op, b, a)
	}
	bounds := op.Bounds(t.Bounds(a), t.Bounds(b))
	switch {
	case bounds.Min == bounds.Max:
		return t.Const(bounds.Min)
	case op == OpMul && aConstant && x == 1:
		return b
	case op == OpDiv && bConstant && y == 1:
		return a
	}
	return t.intern(op, number{bounds: bounds}, nil, []Int{a, b}).Int()
}
