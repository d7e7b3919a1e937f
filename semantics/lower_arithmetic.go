package semantics

// Integer arithmetic is lowered exactly. Of arithmetic on fractions only signs
// and rough bounds are kept, and it is listed as an approximation.

import (
	"math"

	"cdltool/cdl"
	"cdltool/logic"
)

// A numeric is a case that is a number: floor itself, or a fraction above it.
type numeric struct {
	floor      logic.Int
	isFraction bool
}

func (n number) floor() int64 {
	switch {
	case n.isInteger:
		return n.integer
	case n.real >= math.MaxInt64:
		return math.MaxInt64
	case n.real > math.MinInt64:
		return int64(math.Floor(n.real))
	}
	return math.MinInt64
}

func (l *lowerer) numeric(c valueCase) (numeric, bool) {
	if c.kind != constantCase {
		return numeric{c.integer, c.kind == fractionCase}, c.kind != textCase
	}
	n, ok := l.number(c.constant)
	if !ok {
		return numeric{}, false
	}
	return numeric{l.terms.Const(n.floor()), !n.isInteger && n.real != float64(n.floor())}, true
}

// isReal reports whether a number counts as a double. A fraction does, and so
// does a string such as "2.0", although it equals an integer.
func (l *lowerer) isReal(c valueCase) bool {
	if c.kind != constantCase {
		return c.kind == fractionCase
	}
	_, isInteger := c.constant.Integer()
	return !isInteger
}

func (l *lowerer) lowerUnary(op cdl.Op, c valueCase) symbolic {
	switch {
	case c.kind == constantCase:
		return constantOrFailure(l.unary(op, c.constant))
	case c.kind == textCase || c.kind == fractionCase && op == cdl.OpBitNot:
		return noValue
	case op == cdl.OpPlus:
		return single(c)
	case op == cdl.OpBitNot:
		return l.integer(l.terms.Subtract(l.terms.Const(-1), c.integer))
	}
	return l.arithmetic(cdl.OpSubtract, valueCase{}, c, c.when)
}

// arithmetic mirrors Semantics.binary, for two cases that are not both constants.
func (l *lowerer) arithmetic(op cdl.Op, x, y valueCase, when logic.Bool) symbolic {
	a, aIsNumber := l.numeric(x)
	b, bIsNumber := l.numeric(y)
	var v symbolic
	switch {
	case !aIsNumber || !bIsNumber || needsIntegers(op) && (l.isReal(x) || l.isReal(y)):
		return noValue
	case op == cdl.OpDivide && b == numeric{}:
		return noValue
	case op == cdl.OpMultiply && (a == numeric{} || b == numeric{}) || op == cdl.OpDivide && a == numeric{}:
		v = l.integer(0)
	case a.isFraction || b.isFraction || op == cdl.OpDivide && (l.isReal(x) || l.isReal(y)):
		v = l.fractionArithmetic(op, a, b, when)
	default:
		v = l.integer(l.integerTerm(op, a.floor, b.floor, when))
	}
	if v.cases[0].kind == constantCase { // its radix is not known
		n, _ := l.numeric(v.cases[0])
		v.cases[0] = valueCase{when: logic.True, kind: integerCase, integer: n.floor}
	}
	if op == cdl.OpDivide || op == cdl.OpRemainder {
		v.fails = l.isZero(b)
	}
	return v
}

func (l *lowerer) isZero(n numeric) logic.Bool {
	return l.terms.And(logic.True.Is(!n.isFraction), l.terms.Equal(n.floor, 0))
}

func (l *lowerer) isNegative(n numeric) logic.Bool { return l.terms.Less(n.floor, 0) }

// integerTerm mirrors integerArithmetic, short of overflow.
func (l *lowerer) integerTerm(op cdl.Op, a, b logic.Int, when logic.Bool) logic.Int {
	t := l.terms
	switch op {
	case cdl.OpAdd:
		return t.Sum(a, b)
	case cdl.OpSubtract:
		return t.Subtract(a, b)
	case cdl.OpMultiply:
		return t.Binary(logic.OpMul, a, b)
	case cdl.OpDivide, cdl.OpRemainder:
		quotient, remainder := t.Binary(logic.OpDiv, a, b), t.Binary(logic.OpRem, a, b)
		if l.Semantics == Paper {
			roundedUp := t.And(t.Equal(remainder, 0).Not(), t.Iff(t.Less(a, 0), t.Less(b, 0)).Not())
			quotient = t.Select(roundedUp, t.Sum(quotient, t.Const(-1)), quotient)
			remainder = t.Select(roundedUp, t.Sum(remainder, b), remainder)
		}
		if op == cdl.OpDivide {
			return quotient
		}
		return remainder
	case cdl.OpShiftLeft, cdl.OpShiftRight:
		return l.shift(op, a, b, when)
	case cdl.OpBitAnd:
		return t.Binary(logic.OpBitAnd, a, b)
	case cdl.OpBitOr:
		return t.Binary(logic.OpBitOr, a, b)
	}
	return t.Binary(logic.OpBitXor, a, b)
}

// shift tries each count that C defines a shift for.
func (l *lowerer) shift(op cdl.Op, a, count logic.Int, when logic.Bool) logic.Int {
	t := l.terms
	defined, bounds := logic.Range{Max: 62}, t.Bounds(count)
	var result logic.Int
	undefined := t.Within(count, defined).Not()
	for by := max(bounds.Min, 0); by <= min(bounds.Max, defined.Max); by++ {
		power := int64(1) << by
		shifted := t.Scale(power, a)
		if op == cdl.OpShiftRight {
			shifted = t.Binary(logic.OpDiv, t.Select(t.Less(a, 0), t.Sum(a, t.Const(1-power)), a), t.Const(power))
		}
		if by == max(bounds.Min, 0) {
			result = shifted
		}
		result = t.Select(t.AtMost(t.Const(by), count), shifted, result)
	}
	if undefined == logic.False {
		return result
	}
	l.approximate("a shift by a count outside 0 to 62", t.And(when, undefined))
	return t.Select(undefined, t.NewInt(l.owner(), "shifted", logic.Unbounded(), 0), result)
}

// fractionArithmetic returns a new number, tied to a and b by what is cheap to say.
func (l *lowerer) fractionArithmetic(op cdl.Op, a, b numeric, when logic.Bool) symbolic {
	t := l.terms
	l.approximate("arithmetic on a fraction", when)
	v := l.unknownNumber(l.owner(), "result_", logic.Unbounded(), cdl.Int(1))
	floor, isFraction := v.cases[1].integer, v.cases[1].when
	isZero := t.And(isFraction.Not(), t.Equal(floor, 0))
	within := func(low, high logic.Int) logic.Bool { return t.And(t.AtMost(low, floor), t.AtMost(floor, high)) }
	plus := func(n logic.Int, offset int64) logic.Int { return t.Sum(n, t.Const(offset)) }

	var facts []logic.Bool
	switch op {
	case cdl.OpAdd, cdl.OpSubtract:
		low := t.Sum(a.floor, b.floor)
		if op == cdl.OpSubtract {
			if low = t.Subtract(a.floor, b.floor); b.isFraction {
				low = plus(low, -1)
			}
		}
		// The sum of a fraction and an integer can be rounded to an integer.
		facts = append(facts, within(low, plus(low, 1)))
		if a.isFraction && b.isFraction {
			facts[0] = within(low, plus(low, 2))
		}
	default:
		noZero := t.And(l.isZero(a).Not(), l.isZero(b).Not())
		facts = append(facts, t.Iff(isZero, noZero.Not()),
			t.Implies(noZero, t.Iff(t.Less(floor, 0), t.Iff(l.isNegative(a), l.isNegative(b)).Not())))
		if op == cdl.OpMultiply && !a.isFraction {
			a, b = b, a
		}
		switch factor, ok := t.Constant(b.floor); {
		case !ok || b.isFraction || factor <= 0:
		case op == cdl.OpMultiply:
			facts = append(facts, within(t.Scale(factor, a.floor), t.Scale(factor, plus(a.floor, 1))))
		default:
			facts = append(facts, t.AtMost(t.Scale(factor, floor), plus(a.floor, 1)), t.Less(a.floor, t.Scale(factor, plus(floor, 1))))
		}
	}
	l.axiom(t.Implies(when, t.And(facts...)))
	return v
}
