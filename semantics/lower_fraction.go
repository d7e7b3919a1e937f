package semantics

// Of arithmetic on doubles only signs and rough bounds are kept, and it is listed as an
// approximation. A fraction stands for every double that is no 64-bit integer: one whose
// floor is at a limit can be any larger number or an infinity, and an atom says that it
// is nan.

import (
	"math"

	"cdltool/cdl"
	"cdltool/logic"
)

// precise holds the floors of the doubles whose sums are rounded by less than 1.
var precise = logic.Range{Min: -1 << 51, Max: 1 << 51}

// fractionArithmetic mirrors basicArithmetic, roughly: it returns a new number, which
// an axiom ties to the operands by their signs and floors.
func (l *lowerer) fractionArithmetic(op cdl.Op, x, y valueCase, when logic.Bool) symbolic {
	t := l.terms
	l.approximate("arithmetic on a fraction", when)
	x.when, y.when = logic.True, logic.True
	v, known := l.fractions[operation{op, x, y}]
	if !known {
		v = l.unknownNumber(l.owner(), "result_", logic.Unbounded(), cdl.Int(1))
		l.fractions[operation{op, x, y}] = v
	}
	a, _ := l.numeric(x)
	b, _ := l.numeric(y)
	result := v.cases[1]
	var facts fractionFacts
	if op == cdl.OpAdd || op == cdl.OpSubtract {
		facts = l.sumFacts(op, a, b, result)
	} else {
		facts = l.productFacts(op, x, y, result)
	}
	isNaN, hasNaN := t.And(result.when, l.isNaN(result)), t.Or(l.isNaN(x), l.isNaN(y))
	l.axiomOfStatement(t.Implies(when, t.And(
		t.Implies(hasNaN, isNaN), t.Implies(isNaN, t.Or(hasNaN, l.mayBeInfinite(a), l.mayBeInfinite(b))),
		t.Or(isNaN, facts.signs), t.Or(isNaN, l.isHuge(a), l.isHuge(b), facts.bounds))))
	return v
}

// fractionFacts say what is known of a result that is not nan.
type fractionFacts struct {
	signs  logic.Bool // and that huge operands give a large result
	bounds logic.Bool // these hold only among precise numbers
}

func (l *lowerer) sumFacts(op cdl.Op, a, b numeric, result valueCase) fractionFacts {
	t := l.terms
	floor, isFraction := result.integer, result.when
	low, sameSigns := t.Sum(a.floor, b.floor), l.signsDiffer(a.floor, b.floor).Not()
	if op == cdl.OpSubtract {
		low, sameSigns = t.Subtract(a.floor, b.floor), sameSigns.Not()
		if b.isFraction {
			low = l.plus(low, -1)
		}
	}
	// Each fraction can add 1 to the floor, since a double may round up to an integer.
	slack := int64(0)
	for _, n := range []numeric{a, b} {
		if n.isFraction {
			slack++
		}
	}
	// A huge number outweighs one of half the size.
	half := precise.Max / 2
	isHugeAs := func(n logic.Int, isSameSign bool) logic.Bool {
		return t.And(l.reaches(floor, half-2), l.signsDiffer(floor, n).Is(!isSameSign))
	}
	return fractionFacts{
		signs: t.And(t.Implies(sameSigns, t.And(l.signsDiffer(floor, a.floor).Not(), t.Implies(t.Or(l.isHuge(a), l.isHuge(b)), l.reaches(floor, half)))),
			t.Implies(t.And(l.isHuge(a), l.reaches(b.floor, half).Not()), isHugeAs(a.floor, true)),
			t.Implies(t.And(l.isHuge(b), l.reaches(a.floor, half).Not()), isHugeAs(b.floor, op == cdl.OpAdd))),
		bounds: t.And(l.liesBetween(low, floor, l.plus(low, slack)), t.Implies(isFraction, logic.True.Is(slack > 0))),
	}
}

func (l *lowerer) productFacts(op cdl.Op, x, y, result valueCase) fractionFacts {
	t := l.terms
	a, _ := l.numeric(x)
	b, _ := l.numeric(y)
	floor, isFraction := result.integer, result.when
	isZero := t.And(isFraction.Not(), t.Equal(floor, 0))
	hasZero := t.Or(l.isZero(a), l.isZero(b))
	signs := t.And(t.Implies(hasZero, isZero), t.Implies(isZero, t.Or(hasZero, l.mayUnderflow(op, x, y))),
		t.Or(isZero, t.Iff(t.Less(floor, 0), l.signsDiffer(a.floor, b.floor))))
	if op == cdl.OpMultiply {
		signs = t.And(signs, t.Implies(t.Or(t.And(l.isHuge(a), l.isAtLeastOne(b)), t.And(l.isHuge(b), l.isAtLeastOne(a))), l.reaches(floor, precise.Max)))
	} else if limits := t.Bounds(b.floor); limits.Width() < 48 {
		signs = t.And(signs, t.Implies(l.isHuge(a), l.reaches(floor, precise.Max>>limits.Width())))
	}
	if op == cdl.OpMultiply && !a.isFraction {
		a, b = b, a
	}
	bounds := logic.True
	switch factor, isConstant := t.Constant(b.floor); {
	case !a.isFraction && !b.isFraction && op == cdl.OpMultiply:
		product := t.Binary(logic.OpMul, a.floor, b.floor)
		bounds = t.If(t.Within(product, precise), t.And(isFraction.Not(), t.Equal(floor, product)), l.reaches(floor, precise.Max))
	case !a.isFraction && !b.isFraction: // the quotient of the integers is rounded towards zero
		bounds = t.Equal(t.Select(t.And(isFraction, t.Less(floor, 0)), l.plus(floor, 1), floor), t.Binary(logic.OpDiv, a.floor, b.floor))
	case !isConstant || b.isFraction || factor <= 0:
	case op == cdl.OpMultiply: // a positive constant scales the interval that a lies in
		low := t.Scale(factor, a.floor)
		bounds = t.If(t.Within(low, precise), l.liesBetween(low, floor, t.Scale(factor, l.plus(a.floor, 1))), t.Or(t.Equal(a.floor, t.Const(-1)), l.reaches(floor, precise.Max/2)))
	default:
		bounds = t.And(t.AtMost(t.Scale(factor, floor), l.plus(a.floor, 1)), t.Less(a.floor, t.Scale(factor, l.plus(floor, 1))))
	}
	return fractionFacts{signs, bounds}
}

// mayUnderflow returns where a product or quotient can be too small for a double.
func (l *lowerer) mayUnderflow(op cdl.Op, x, y valueCase) logic.Bool {
	t := l.terms
	isSmall := func(c valueCase) logic.Bool {
		n, _ := l.numeric(c)
		return t.And(logic.True.Is(n.isFraction), l.isAtLeastOne(n).Not())
	}
	if op == cdl.OpMultiply {
		return t.And(isSmall(x), isSmall(y))
	}
	divisor, _ := l.numeric(y)
	return t.Or(isSmall(x), l.mayBeInfinite(divisor))
}

func (l *lowerer) mayBeInfinite(n numeric) logic.Bool {
	return l.terms.And(logic.True.Is(n.isFraction), l.terms.Within(n.floor, exactIntegers).Not())
}

func (l *lowerer) isHuge(n numeric) logic.Bool { return l.terms.Within(n.floor, precise).Not() }

// reaches returns where the magnitude of n is at least limit.
func (l *lowerer) reaches(n logic.Int, limit int64) logic.Bool {
	return l.terms.Within(n, logic.Range{Min: 1 - limit, Max: limit - 1}).Not()
}

// isAtLeastOne returns where the magnitude of n is.
func (l *lowerer) isAtLeastOne(n numeric) logic.Bool {
	if n.isFraction {
		return l.terms.Within(n.floor, logic.Range{Min: -1}).Not()
	}
	return l.reaches(n.floor, 1)
}

func (l *lowerer) plus(n logic.Int, offset int64) logic.Int {
	return l.terms.Sum(n, l.terms.Const(offset))
}

func (l *lowerer) liesBetween(low, n, high logic.Int) logic.Bool {
	return l.terms.And(l.terms.AtMost(low, n), l.terms.AtMost(n, high))
}

// isNaN returns where c is nan, which is unequal to all numbers and in no order with any.
func (l *lowerer) isNaN(c valueCase) logic.Bool {
	if c.kind == constantCase {
		n, _ := l.number(c.constant)
		return logic.True.Is(math.IsNaN(n.real))
	}
	if c.kind != fractionCase || !logic.Overflowed(l.terms.Bounds(c.integer).Min) { // legal_values rules it out
		return logic.False
	}
	if o := c.opaque; o.isNaN == logic.False {
		o.isNaN = l.terms.NewBool(o.owner, o.role+"is_not_nan", true).Not()
	}
	return c.opaque.isNaN
}
