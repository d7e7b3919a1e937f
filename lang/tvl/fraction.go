package tvl

// The formula has only integers, so a real is a fraction. Finitely many
// rationals always have a common denominator, and so nothing is lost by giving
// all real variables the same one: an unknown positive integer. Comparing two
// fractions multiplies each by what its denominator lacks of the other's.
// Denominators are kept as lists of factors, so that the shared one cancels and
// a linear constraint on reals stays linear.

import (
	"math"
	"math/big"
	"slices"

	"cdltool/logic"
)

// A fraction is top / (scale * factors[0] * factors[1] * ...).
type fraction struct {
	top     logic.Int
	scale   int64       // positive
	factors []logic.Int // positive, and sorted
}

const (
	// maxFactors stops repeated squaring from taking all memory.
	maxFactors = 32
	// maxSteps is the widest range whose values are gone through one by one.
	maxSteps = 64
	// denominatorHint lets a first guess express prices and percentages.
	denominatorHint = 100
)

func whole(n logic.Int) fraction { return fraction{top: n, scale: 1} }

func (l *lowerer) newReal(owner, role string) fraction {
	if l.denominator == 0 {
		l.denominator = l.t.NewInt("", "denominator", logic.Range{Min: 1, Max: math.MaxInt64}, denominatorHint)
	}
	return fraction{l.t.NewInt(owner, role, logic.Unbounded(), 0), 1, []logic.Int{l.denominator}}
}

// tooLarge returns an integer about which nothing is known.
func (l *lowerer) tooLarge() logic.Int {
	l.approximate("a number beyond 64 bits", logic.True)
	return l.t.NewInt("", "large", logic.Unbounded(), 0)
}

// tooFine is the same for a fraction.
func (l *lowerer) tooFine() fraction {
	l.approximate("a fraction beyond 64 bits", logic.True)
	return l.newReal("", "fine")
}

// overflow returns when one of the terms made since the last call may leave 64
// bits. Terms then stick at the limit, where x * x == 2 would seem to hold.
func (l *lowerer) overflow() logic.Bool {
	var beyond []logic.Bool
	limit := func(n logic.Int, size int64) {
		beyond = append(beyond, l.t.Within(n, logic.Range{Min: -size, Max: size}).Not())
	}
	for ; int(l.checked) < l.t.Len(); l.checked++ {
		op, n := l.t.Op(l.checked), l.checked.Int()
		if op != logic.OpSum && op != logic.OpMul && op != logic.OpDiv {
			continue
		}
		if bounds := l.t.Bounds(n); bounds.Min > math.MinInt64 && bounds.Max < math.MaxInt64 {
			continue
		}
		operands := slices.Clone(l.t.Ints(l.checked))
		if op != logic.OpSum {
			limit(n, math.MaxInt64-1)
			continue
		}
		for _, operand := range operands { // a partial sum can stick, and come back
			limit(operand, (math.MaxInt64-1)/int64(len(operands)))
		}
	}
	return l.t.Or(beyond...)
}

func (l *lowerer) integer(n *big.Int) logic.Int {
	if !n.IsInt64() {
		return l.tooLarge()
	}
	return l.t.Const(n.Int64())
}

func (l *lowerer) rational(n *big.Rat) fraction {
	if n.IsInt() {
		return whole(l.integer(n.Num()))
	}
	if !n.Denom().IsInt64() {
		return l.tooFine()
	}
	return fraction{top: l.integer(n.Num()), scale: n.Denom().Int64()}
}

func (l *lowerer) scale(factor int64, n logic.Int) logic.Int {
	if factor == 1 {
		return n
	}
	return l.times(n, l.t.Const(factor))
}

func (l *lowerer) times(a, b logic.Int) logic.Int {
	x, aIsConstant := l.t.Constant(a)
	y, bIsConstant := l.t.Constant(b)
	if aIsConstant && bIsConstant {
		return l.integer(new(big.Int).Mul(big.NewInt(x), big.NewInt(y)))
	}
	return l.t.Binary(logic.OpMul, a, b)
}

// spread multiplies n by a factor of a denominator. It goes down to the
// constants of choices and sums, and through the values of a small range, so
// that the product is linear.
func (l *lowerer) spread(n, factor logic.Int) logic.Int {
	key := [2]logic.Int{n, factor}
	product, ok := l.products[key]
	if ok {
		return product
	}
	operands := slices.Clone(l.t.Ints(n.Term()))
	switch op, bounds := l.t.Op(n.Term()), l.t.Bounds(n); {
	case op == logic.OpSelect:
		product = l.t.Select(l.t.Condition(n.Term()), l.spread(operands[0], factor), l.spread(operands[1], factor))
	case op == logic.OpSum:
		for i, operand := range operands {
			operands[i] = l.spread(operand, factor)
		}
		product = l.t.Sum(operands...)
	case op == logic.OpMul && l.t.Op(operands[0].Term()) == logic.OpConst:
		product = l.t.Binary(logic.OpMul, operands[0], l.spread(operands[1], factor))
	case op != logic.OpConst && bounds.Span() <= maxSteps:
		steps := []logic.Int{l.t.Scale(bounds.Min, factor)}
		for k := bounds.Min; k < bounds.Max; k++ {
			steps = append(steps, l.t.Select(l.t.AtMost(n, l.t.Const(k)), 0, factor))
		}
		product = l.t.Sum(steps...)
	default:
		product = l.t.Binary(logic.OpMul, n, factor)
	}
	l.products[key] = product
	return product
}

// without returns the factors of a that b does not cancel.
func without(a, b []logic.Int) []logic.Int {
	rest := slices.Clone(a)
	for _, factor := range b {
		if i := slices.Index(rest, factor); i >= 0 {
			rest = slices.Delete(rest, i, i+1)
		}
	}
	return rest
}

func merged(a, b []logic.Int) []logic.Int {
	both := slices.Concat(a, b)
	slices.Sort(both)
	return both
}

func gcd(a, b int64) int64 {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}

func (f fraction) isTooFine() bool { return f.scale == math.MaxInt64 || len(f.factors) > maxFactors }

// align returns the numerators that fractions have over their common
// denominator, and a fraction with that denominator.
func (l *lowerer) align(fractions ...fraction) (tops []logic.Int, common fraction) {
	common.scale = 1
	tops = make([]logic.Int, len(fractions))
	for _, f := range fractions {
		common.scale = logic.OpMul.Apply(common.scale, f.scale/gcd(common.scale, f.scale))
		common.factors = merged(common.factors, without(f.factors, common.factors))
		if common.isTooFine() {
			for i := range tops {
				common = l.tooFine()
				tops[i] = common.top
			}
			return tops, common
		}
	}
	for i, f := range fractions {
		tops[i] = l.scale(common.scale/f.scale, f.top)
		for _, factor := range without(common.factors, f.factors) {
			tops[i] = l.spread(tops[i], factor)
		}
	}
	return tops, common
}

func (l *lowerer) notAbove(a, b fraction) logic.Bool {
	tops, _ := l.align(a, b)
	return l.t.AtMost(tops[0], tops[1])
}

func (l *lowerer) sum(fractions ...fraction) fraction {
	tops, total := l.align(fractions...)
	constant := new(big.Int)
	tops = slices.DeleteFunc(tops, func(top logic.Int) bool {
		n, ok := l.t.Constant(top)
		if ok {
			constant.Add(constant, big.NewInt(n))
		}
		return ok
	})
	total.top = l.t.Sum(append(tops, l.integer(constant))...)
	return total
}

func (l *lowerer) product(a, b fraction) fraction {
	f := fraction{l.times(a.top, b.top), logic.OpMul.Apply(a.scale, b.scale), merged(a.factors, b.factors)}
	if f.isTooFine() {
		return l.tooFine()
	}
	return f
}

// quotient divides reals exactly, and integers as C does. The specification
// gives x/0 no value, so it may be any, and no answer may rest on it.
func (l *lowerer) quotient(k kind, a, b fraction) fraction {
	byZero := l.t.Equal(b.top, 0)
	var q fraction
	switch divisor, isConstant := l.t.Constant(b.top); {
	case k == intKind && isConstant && divisor == -1:
		q = whole(l.scale(-1, a.top))
	case k == intKind:
		q = whole(l.t.Binary(logic.OpDiv, a.top, b.top))
	default:
		q = l.realQuotient(a, b, byZero)
	}
	if byZero == logic.False {
		return q
	}
	l.approximate("a division by zero, which TVL gives no value", byZero)
	var open fraction
	if k == intKind {
		open = whole(l.t.NewInt("", "quotient", logic.Unbounded(), 0))
	} else {
		open = l.newReal("", "quotient")
	}
	tops, q := l.align(open, q)
	q.top = l.t.Select(byZero, tops[0], tops[1])
	return q
}

func (l *lowerer) realQuotient(a, b fraction, byZero logic.Bool) fraction {
	isNegative := l.t.Less(b.top, 0)
	top := l.t.Select(isNegative, l.scale(-b.scale, a.top), l.scale(b.scale, a.top))
	for _, factor := range without(b.factors, a.factors) {
		top = l.spread(top, factor)
	}
	size := l.t.Select(byZero, l.t.Const(1), l.t.Select(isNegative, l.scale(-1, b.top), b.top))
	inverse := fraction{top: l.t.Const(1), scale: 1, factors: []logic.Int{size}}
	if n, ok := l.t.Constant(size); ok {
		inverse.scale, inverse.factors = n, nil
	}
	return l.product(fraction{top, a.scale, without(a.factors, b.factors)}, inverse)
}
