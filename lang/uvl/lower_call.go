package uvl

import (
	"math/big"

	"cdltool/lang/internal/cardinality"
	"cdltool/lang/internal/rational"
	"cdltool/logic"
)

func (l *lowerer) call(e *expr) value {
	switch e.op {
	case "len":
		v := l.value(e.args[0])
		if v.kind != text {
			l.Fail(e.args[0].pos, "this is %v, but a string is needed here", v.kind)
		}
		return number(rational.Whole(v.text.length), logic.False)
	case "floor":
		v := l.numeric(e.args[0])
		return number(l.numbers.Floor(v.number), v.unknown)
	case "ceil":
		v := l.numeric(e.args[0])
		return number(l.numbers.Negate(l.numbers.Floor(l.numbers.Negate(v.number))), v.unknown)
	}
	return l.aggregate(e)
}

// An aggregation gathers the values that a sum or an average ranges over.
type aggregation struct {
	*lowerer
	call      *expr
	name      string            // of the attribute
	typed     *declaration      // or the Integer or Real feature with that name
	values    []rational.Number // of that feature
	constants []*expr           // or of the attribute
	selected  []logic.Bool
	hasMore   []logic.Bool
}

// aggregate lowers sum and avg, over the selected features in a tree: that of
// the constraint's file, or that of a feature which the call names.
func (l *lowerer) aggregate(e *expr) value {
	top, attribute := l.scope.top, e.args[0]
	named := func(e *expr) *declaration { return l.model.byName[l.scope.prefix+e.text] }
	if len(e.args) == 2 { // the tools disagree on which comes first
		top = named(e.args[1])
		if first := named(e.args[0]); top == nil || first != nil && first.kind == boolean && !top.has(attribute.text) {
			top, attribute = first, e.args[1]
		}
		if top == nil {
			l.failUnknown(e.args[1])
			return value{}
		}
	}
	a := &aggregation{lowerer: l, call: e, name: attribute.text}
	if d := named(attribute); d != nil && d.kind.isNumber() && !top.has(a.name) {
		a.typed = d
	}
	if a.typed == nil && !top.has(a.name) {
		l.Fail(attribute.pos, "no feature from %s down has a number as its attribute %s", top.fullName, a.name)
	}
	a.gather(top, l.position(top))
	total := a.total()
	if e.op == "avg" { // of nothing it is 0, which is also the total
		total = l.numbers.Quotient(total, rational.Whole(l.t.Count(a.selected...)))
	}
	return number(total, l.unknownIf(l.t.Or(a.hasMore...), "an aggregate over more instances than are listed"))
}

// has reports whether d, or a feature below it, has a number as an attribute.
func (d *declaration) has(attribute string) bool {
	if e := d.attributes[attribute]; e != nil && e.op == opNumber {
		return true
	}
	for _, members := range d.children {
		for _, child := range members {
			if child.has(attribute) {
				return true
			}
		}
	}
	return false
}

// gather goes through one copy of d and all that is below it.
func (a *aggregation) gather(d *declaration, position int) {
	c, before := a.copies[d][position], len(a.selected)
	a.spend(a.call.pos, len(c.instances))
	for i := 0; i < len(c.instances) && a.Err == nil; i++ {
		f := c.instances[i]
		if e := d.attributes[a.name]; e != nil && e.op == opNumber {
			a.constants, a.selected = append(a.constants, e), append(a.selected, a.statement.Use(f.Feature))
		} else if d == a.typed {
			a.values, a.selected = append(a.values, f.value.number), append(a.selected, a.statement.Use(f.Feature))
		}
		for _, members := range d.children {
			for _, child := range members {
				a.gather(child, position*d.instances+i)
			}
		}
	}
	if len(a.selected) > before {
		a.hasMore = append(a.hasMore, c.hasMore)
	}
}

// maxPlainSum is the longest sum of constants that the solver handles well as it stands.
const maxPlainSum = 24

func (a *aggregation) total() rational.Number {
	if len(a.constants) > maxPlainSum {
		if weights, unit, ok := wholeWeights(a.constants); ok {
			return a.numbers.Product(rational.Whole(cardinality.WeightedSum(a.t, a.selected, weights)), a.numbers.Constant(unit))
		}
	}
	for i, e := range a.constants {
		a.values = append(a.values, a.constant(e, a.selected[i]).number)
	}
	return a.numbers.Sum(a.values...)
}

// wholeWeights returns numbers as whole multiples of a unit, unless those are too large.
func wholeWeights(constants []*expr) (weights []int64, unit *big.Rat, ok bool) {
	const maxBits = 40 // which leaves room for a sum of maxWork of them
	numbers, scale := make([]*big.Rat, len(constants)), big.NewRat(1, 1)
	hasFraction := false
	for i, e := range constants {
		numbers[i] = e.number()
		if !numbers[i].IsInt() {
			lacking := new(big.Rat).Mul(numbers[i], scale).Denom()
			scale.Mul(scale, new(big.Rat).SetInt(lacking))
			hasFraction = true
		}
	}
	for _, n := range numbers {
		if hasFraction {
			n.Mul(n, scale)
		}
		weight := n.Num()
		if weight.BitLen() > maxBits {
			return nil, nil, false
		}
		weights = append(weights, weight.Int64())
	}
	return weights, scale.Inv(scale), true
}
