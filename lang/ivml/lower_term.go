package ivml

import (
	"math"
	"math/big"

	"cdltool/logic"
)

type termKind uint8

const (
	termUnknown termKind = iota
	termTruth
	termNumber
	termEnum
	termList
	termOther // it is just its value
)

// A term is a value in the formula. It is exact where its doubt is false.
type term struct {
	kind  termKind
	doubt logic.Bool
	cell  *cell // that it is the value of, or nil
	value value // if it is constant

	truth  logic.Bool
	number fraction
	enum   *dataType
	index  logic.Int
	items  []member
	set    bool
}

// A member is an element of a container wherever it is present.
type member struct {
	term
	present logic.Bool
}

// A fraction is top / (scale * bottom), of which the last two are positive. The
// constant scale is kept apart so that sums stay linear.
type fraction struct {
	top    logic.Int
	scale  int64
	bottom logic.Int
}

// maxScale keeps the constants of a Real expression well within 64 bits.
const maxScale = 1e12

var unknown = term{doubt: logic.True}

func truthTerm(truth, doubt logic.Bool) term {
	return term{kind: termTruth, truth: truth, doubt: doubt}
}

func (x term) asTruth() term {
	if x.kind != termTruth {
		return truthTerm(logic.False, logic.True)
	}
	return x
}

func (l *lowering) integerTerm(n logic.Int, doubt logic.Bool) term {
	return term{kind: termNumber, number: fraction{n, 1, l.t.Const(1)}, doubt: doubt}
}

func (l *lowering) isWhole(x term) bool {
	return x.kind == termNumber && x.number.scale == 1 && x.number.bottom == l.t.Const(1)
}

func (l *lowering) doubting(x term, doubts ...logic.Bool) term {
	x.doubt = l.t.Or(append(doubts, x.doubt)...)
	return x
}

func (l *lowering) constant(v value) (x term) {
	switch v := v.(type) {
	case nil:
		return unknown
	case boolean:
		x = truthTerm(logic.True.Is(bool(v)), logic.False)
	case integer:
		x = l.integerTerm(l.t.Const(int64(v)), logic.False)
	case double:
		exact, _ := new(big.Rat).SetString(v.String())
		if limit := big.NewInt(maxScale); exact.Num().CmpAbs(limit) > 0 || exact.Denom().Cmp(limit) > 0 {
			l.reason = "a Real of more than 12 digits"
			return unknown
		}
		x = term{kind: termNumber, number: fraction{l.t.Const(exact.Num().Int64()), exact.Denom().Int64(), l.t.Const(1)}}
	case *literal:
		x = term{kind: termEnum, enum: v.enum, index: l.t.Const(int64(v.index))}
	case *container:
		x = term{kind: termList, set: v.set}
		for _, item := range v.items {
			x.items = append(x.items, member{l.constant(item), logic.True})
		}
	default:
		x.kind = termOther
	}
	x.value = v
	return x
}

// connect is in doubt only where the operand that is sure leaves it open.
func (l *lowering) connect(operator string, operands ...term) term {
	truths, doubts := make([]logic.Bool, len(operands)), make([]logic.Bool, len(operands))
	for i, x := range operands {
		x = x.asTruth()
		truths[i], doubts[i] = x.truth, x.doubt
	}
	doubt := l.t.Or(doubts...)
	switch operator {
	case "xor", "iff":
		return truthTerm(l.t.Iff(truths[0], truths[1]).Is(operator == "iff"), doubt)
	case "implies":
		truths[0] = truths[0].Not()
	}
	isAnd := operator == "and"
	for i := range truths {
		truths[i] = truths[i].Is(isAnd)
	}
	if doubt != logic.False {
		for i := range doubts {
			doubts[i] = l.t.Or(doubts[i], truths[i])
		}
		doubt = l.t.And(append(doubts, doubt)...)
	}
	return truthTerm(l.t.And(truths...).Is(isAnd), doubt)
}

func (x term) not() term {
	x = x.asTruth()
	return truthTerm(x.truth.Not(), x.doubt)
}

// choose returns "if condition then a else b".
func (l *lowering) choose(condition, a, b term) term {
	condition = condition.asTruth()
	c := condition.truth
	doubt := l.t.Or(condition.doubt, l.t.If(c, a.doubt, b.doubt))
	x := a
	switch {
	case c == logic.False || c != logic.True && a.kind == termUnknown:
		x = b
	case c == logic.True || b.kind == termUnknown:
	case a.kind == termTruth && b.kind == termTruth:
		x = truthTerm(l.t.If(c, a.truth, b.truth), doubt)
	case a.kind == termEnum && b.kind == termEnum:
		x = term{kind: termEnum, enum: a.enum, index: l.t.Select(c, a.index, b.index)}
	case a.kind == termNumber && b.kind == termNumber:
		first, second, ok := l.align(a.number, b.number)
		if first.top = l.t.Select(c, first.top, second); !ok {
			return unknown
		}
		x = term{kind: termNumber, number: first}
	default:
		l.reason = "a choice between strings, references, containers or compounds"
		doubt = l.t.Or(doubt, c.Not())
	}
	x.doubt = doubt
	return x
}

func (l *lowering) times(a, b logic.Int) logic.Int {
	if one := l.t.Const(1); a == one {
		return b
	} else if b == one {
		return a
	}
	return l.t.Binary(logic.OpMul, a, b)
}

// fits reports whether n is no constant that has overflowed.
func (l *lowering) fits(n logic.Int) bool {
	if c, ok := l.t.Constant(n); ok && (c == math.MaxInt64 || c == math.MinInt64) {
		l.reason = "a number beyond 64 bits"
		return false
	}
	return true
}

func (l *lowering) scalesFit(a, b int64) bool {
	if float64(a)*float64(b) > maxScale {
		l.reason = "a Real of more than 12 digits"
		return false
	}
	return true
}

// align returns a over a denominator that b shares, and the top of b over it.
func (l *lowering) align(a, b fraction) (fraction, logic.Int, bool) {
	if a.scale == b.scale && a.bottom == b.bottom {
		return a, b.top, true
	}
	common := new(big.Int).GCD(nil, nil, big.NewInt(a.scale), big.NewInt(b.scale)).Int64()
	if !l.scalesFit(a.scale/common, b.scale) {
		return a, b.top, false
	}
	a.top, b.top = l.t.Scale(b.scale/common, a.top), l.t.Scale(a.scale/common, b.top)
	if a.scale *= b.scale / common; a.bottom != b.bottom {
		a.top, b.top, a.bottom = l.times(a.top, b.bottom), l.times(b.top, a.bottom), l.times(a.bottom, b.bottom)
	}
	return a, b.top, l.fits(a.top) && l.fits(b.top)
}

func (l *lowering) arithmetic(operator string, x, y term) term {
	if x.kind != termNumber || y.kind != termNumber {
		return unknown
	}
	a, b, doubt, ok := x.number, y.number, l.t.Or(x.doubt, y.doubt), true
	if operator == "/" || operator == "div" || operator == "mod" {
		if zero := l.t.Equal(b.top, 0); zero != logic.False {
			l.reason, doubt = "a division by zero", l.t.Or(doubt, zero)
		}
	}
	switch operator {
	case "+", "-":
		if operator == "-" {
			b.top = l.t.Scale(-1, b.top)
		}
		a, b.top, ok = l.align(a, b)
		a.top = l.t.Sum(a.top, b.top)
	case "div":
		a.top = l.t.Binary(logic.OpDiv, a.top, b.top)
	case "mod":
		a.top = l.t.Binary(logic.OpRem, a.top, b.top)
	case "/":
		b = l.reciprocal(b)
		fallthrough
	default:
		ok = l.scalesFit(a.scale, b.scale)
		a = fraction{l.times(a.top, b.top), a.scale * b.scale, l.times(a.bottom, b.bottom)}
	}
	if !ok || !l.fits(a.top) {
		return unknown
	}
	return term{kind: termNumber, number: a, doubt: doubt}
}

// reciprocal keeps the denominator positive, for zero too.
func (l *lowering) reciprocal(x fraction) fraction {
	negative, top := l.t.Less(x.top, 0), l.t.Scale(x.scale, x.bottom)
	top = l.t.Select(negative, l.t.Scale(-1, top), top)
	size := l.t.Select(negative, l.t.Scale(-1, x.top), l.t.Select(l.t.Equal(x.top, 0), l.t.Const(1), x.top))
	if scale, ok := l.t.Constant(size); ok {
		return fraction{top, scale, l.t.Const(1)}
	}
	return fraction{top, 1, size}
}

func (l *lowering) ordinal(x term) term {
	if x.kind != termEnum {
		return x
	}
	n := x.index
	for _, literal := range x.enum.literals {
		if literal.ordinal != int64(literal.index) {
			n = l.t.Select(l.t.Equal(x.index, l.t.Const(int64(literal.index))), l.t.Const(literal.ordinal), n)
		}
	}
	return l.integerTerm(n, x.doubt)
}

func (l *lowering) relate(operator string, x, y term) term {
	if x, y = l.ordinal(x), l.ordinal(y); x.kind != termNumber || y.kind != termNumber {
		return unknown
	}
	a, b, ok := l.align(x.number, y.number)
	if !ok {
		return unknown
	}
	var truth logic.Bool
	switch operator {
	case "==":
		truth = l.t.Equal(a.top, b)
	case "<", ">=":
		truth = l.t.Less(a.top, b).Is(operator == "<")
	default:
		truth = l.t.AtMost(a.top, b).Is(operator == "<=")
	}
	return truthTerm(truth, l.t.Or(x.doubt, y.doubt))
}

// unset returns the doubt about whether x has a value at all.
func (l *lowering) unset(x term) logic.Bool {
	if x.cell != nil && (x.cell.isFrozen() || !x.cell.isStored()) || x.cell == nil && x.value != nil {
		return x.doubt
	}
	l.reason = "a test whether a variable has a value"
	return l.t.Or(x.doubt, l.reshaped())
}

func (l *lowering) equal(a, b term) term {
	l.spend(1)
	if isNull(a.value) || isNull(b.value) {
		return truthTerm(logic.True.Is(isNull(a.value) == isNull(b.value)), l.t.Or(l.unset(a), l.unset(b)))
	}
	x, leftIsReference := a.value.(reference)
	if y, ok := b.value.(reference); ok && leftIsReference {
		return truthTerm(logic.True.Is(x == y), l.t.Or(a.doubt, b.doubt))
	}
	a, b = l.resolve(a), l.resolve(b)
	doubt := l.t.Or(a.doubt, b.doubt)
	switch {
	case a.kind != b.kind || a.kind == termUnknown:
		return unknown
	case a.kind == termTruth:
		return l.connect("iff", a, b)
	case a.kind == termNumber:
		return l.relate("==", a, b)
	case a.kind == termEnum:
		return truthTerm(l.t.Equal(a.index, b.index), doubt)
	case a.kind == termList:
		return l.doubting(l.equalLists(a, b), doubt)
	}
	first, leftIsObject := a.value.(*object)
	second, rightIsObject := b.value.(*object)
	if !leftIsObject || !rightIsObject || first == second {
		return truthTerm(logic.True.Is(l.machine.equal(a.value, b.value)), doubt)
	}
	parts := []term{truthTerm(logic.True.Is(first.typ == second.typ), l.t.Or(l.retyped(first), l.retyped(second)))}
	for i, slot := range first.slots {
		if first.typ == second.typ && slot.typ.actual() != constraintType {
			parts = append(parts, l.equal(l.read(slot), l.read(second.slots[i])))
		}
	}
	return l.doubting(l.connect("and", parts...), doubt)
}

// retyped returns "a compound of another type may stand in the place of o".
func (l *lowering) retyped(o *object) logic.Bool {
	if o.home == nil || o.home.isFrozen() || o.typ == o.home.typ.actual() && !l.refined[o.typ] {
		return logic.False
	}
	return l.reshaped()
}
