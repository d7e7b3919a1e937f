package semantics

// The lowering computes with symbolic values. A symbolic value is a short list
// of cases, each under a condition: a constant, an integer term, a number that
// is no integer, or a string that is no number. Operators work case by case.

import (
	"slices"

	"cdltool/cdl"
	"cdltool/logic"
)

const (
	maxConstants = 48  // more integer constants than this become one term
	maxFractions = 4   // each operation on each of them takes new variables, so more are merged
	maxCases     = 512 // a value with more cases is given up as unknown
	maxListed    = 256 // a longer legal_values constrains a free value, which is as exact

	tooManyCases = "a value with very many cases"
)

var (
	zero    = constant(cdl.Int(0))
	one     = constant(cdl.Int(1))
	noValue = symbolic{fails: logic.True}
)

// A symbolic is the value of an expression in every configuration.
type symbolic struct {
	cases []valueCase // their conditions exclude each other
	fails logic.Bool  // where it has no value; otherwise some case applies
}

type valueCase struct {
	when     logic.Bool
	kind     caseKind
	constant cdl.Value // of a constantCase
	integer  logic.Int // an integerCase itself; a fractionCase rounded down
	opaque   *opaque   // of a fractionCase or textCase

	numeral   *numeral // of a number that can be spelled in several ways
	isWrapped bool     // of an integerCase that comes from an overflow
}

type caseKind uint8

const (
	constantCase caseKind = iota
	integerCase           // in any spelling
	fractionCase
	textCase
)

func single(c valueCase) symbolic {
	c.when = logic.True
	return symbolic{cases: []valueCase{c}}
}

func constant(v cdl.Value) symbolic { return single(valueCase{constant: v}) }

func (l *lowerer) integer(n logic.Int) symbolic {
	if value, ok := l.terms.Constant(n); ok {
		return constant(cdl.Int(value))
	}
	return single(valueCase{kind: integerCase, integer: n})
}

func (l *lowerer) boolean(holds, fails logic.Bool) symbolic {
	v := symbolic{cases: make([]valueCase, 0, 2), fails: fails}
	l.addCase(&v, valueCase{when: holds, constant: cdl.Int(1)})
	l.addCase(&v, valueCase{when: holds.Not()})
	return v
}

// addCase adds c to v, merged with a case of its kind where that loses nothing.
func (l *lowerer) addCase(v *symbolic, c valueCase) {
	if c.when == logic.False {
		return
	}
	for i := range v.cases {
		if old := &v.cases[i]; old.kind == c.kind && old.constant == c.constant && old.opaque == c.opaque &&
			old.numeral == c.numeral && old.isWrapped == c.isWrapped {
			old.integer = l.terms.Select(c.when, c.integer, old.integer)
			old.when = l.terms.Or(old.when, c.when)
			return
		}
	}
	v.cases = append(v.cases, c)
}

// include makes v take the value of part where a condition holds.
func (l *lowerer) include(v *symbolic, when logic.Bool, part symbolic) {
	if when == logic.False {
		return
	}
	for _, c := range part.cases {
		c.when = l.terms.And(when, c.when)
		l.addCase(v, c)
	}
	v.fails = l.terms.Or(v.fails, l.terms.And(when, part.fails))
}

func (l *lowerer) choose(condition logic.Bool, then, otherwise symbolic) symbolic {
	v := symbolic{cases: make([]valueCase, 0, len(then.cases)+len(otherwise.cases))}
	l.include(&v, condition, then)
	l.include(&v, condition.Not(), otherwise)
	return l.compact(v)
}

// compact keeps the number of cases in bounds.
func (l *lowerer) compact(v symbolic) symbolic {
	if len(v.cases) <= maxConstants && v.countOf(fractionCase) <= maxFractions {
		return v
	}
	// Equal values have to stay equal, or a proof could not tell that they are.
	earlier := l.shortened[v.cases[0]]
	i := slices.IndexFunc(earlier, func(s shortening) bool { return slices.Equal(s.from, v.cases) })
	if i < 0 {
		i, earlier = len(earlier), append(earlier, l.shorten(v))
		l.shortened[v.cases[0]] = earlier
	}
	l.approximate(tooManyCases, earlier[i].inexact)
	return symbolic{slices.Clone(earlier[i].to), v.fails}
}

// A shortening is what compact has made of some cases.
type shortening struct {
	from, to []valueCase
	inexact  logic.Bool
}

func (l *lowerer) shorten(v symbolic) shortening {
	var short symbolic
	var integers, fractions, joined []valueCase
	for _, c := range v.cases {
		// A zero that is true, such as the string "00", has to stay a constant.
		n, ok := l.number(c.constant)
		switch {
		case c.kind == integerCase, c.kind == constantCase && ok && n.isInteger && l.Bool(c.constant) == (n.integer != 0):
			integers = append(integers, c)
		case c.kind == fractionCase:
			fractions = append(fractions, c)
		case c.kind == textCase && c.opaque.parts != nil:
			joined = append(joined, c)
		default:
			short.cases = append(short.cases, c)
		}
	}
	l.mergeIntegers(&short, integers)
	inexact := l.mergeOpaques(&short, fractions)
	l.mergeOpaques(&short, joined)
	if len(short.cases) > maxCases {
		short, inexact = l.unknown(l.owner(), "unknown_", cdl.Int(1)), logic.True
	}
	return shortening{slices.Clone(v.cases), short.cases, inexact}
}

func (v symbolic) countOf(kind caseKind) (count int) {
	for _, c := range v.cases {
		if c.kind == kind {
			count++
		}
	}
	return count
}

// mergeIntegers adds cases to v as one term, which loses only the radix of a constant.
func (l *lowerer) mergeIntegers(v *symbolic, cases []valueCase) {
	var merged *numeral
	if slices.ContainsFunc(cases, func(c valueCase) bool { return c.numeral.isTyped() }) {
		merged = &numeral{merged: symbolic{cases: cases}}
	}
	for _, c := range cases {
		n, _ := l.numeric(c)
		l.addCase(v, valueCase{when: c.when, kind: integerCase, integer: n.floor, numeral: merged, isWrapped: c.isWrapped})
	}
}

// mergeOpaques adds fractions, or concatenations, to v as one. That forgets what has
// been asked about each. It returns where a fraction is thereby approximated.
func (l *lowerer) mergeOpaques(v *symbolic, cases []valueCase) (inexact logic.Bool) {
	if len(cases) < 2 {
		v.cases = append(v.cases, cases...)
		return logic.False
	}
	o := l.newOpaque(l.owner(), "merged_", cases[0].opaque.hint)
	o.isNumber = cases[0].kind == fractionCase
	for _, c := range cases {
		l.addCase(v, valueCase{when: c.when, kind: c.kind, integer: c.integer, opaque: o})
	}
	merged := v.cases[len(v.cases)-1]
	if !o.isNumber {
		o.parts, o.when = []valueCase{}, merged.when
		return logic.False
	}
	for _, c := range cases { // nan obeys no fact of arithmetic, so it must not come from nowhere
		l.axiom(l.terms.Implies(c.when, l.terms.Iff(l.isNaN(merged), l.isNaN(c))))
	}
	return merged.when
}

// mapCases applies a function to each case of v.
func (l *lowerer) mapCases(v symbolic, f func(valueCase) symbolic) symbolic {
	result := symbolic{fails: v.fails}
	for _, c := range v.cases {
		l.include(&result, c.when, f(c))
	}
	return l.compact(result)
}

// anyCase returns the condition under which the case of v that applies passes a
// test.
func (l *lowerer) anyCase(v symbolic, test func(valueCase) logic.Bool) logic.Bool {
	var room [8]logic.Bool
	passing := room[:0]
	allPass := true
	for _, c := range v.cases {
		passes := test(c)
		allPass = allPass && passes == logic.True
		passing = append(passing, l.terms.And(c.when, passes))
	}
	if allPass { // it does not matter which case applies
		return logic.True.Is(len(v.cases) > 0)
	}
	return l.terms.Or(passing...)
}

// truth mirrors Semantics.Bool.
func (l *lowerer) truth(v symbolic) logic.Bool {
	return l.anyCase(v, func(c valueCase) logic.Bool {
		if c.kind == constantCase && c.numeral == nil {
			return logic.True.Is(l.Bool(c.constant))
		}
		return l.terms.Or(l.isTrueData(c), l.isTrueZero(c))
	})
}

// isTrueData mirrors isTrueValue.
func (l *lowerer) isTrueData(c valueCase) logic.Bool {
	switch c.kind {
	case constantCase:
		return logic.True.Is(l.isTrueValue(c.constant))
	case textCase:
		return l.ask(c.opaque, probe{op: cdl.OpNot}).Not()
	}
	return l.nonzero(c)
}

// met mirrors goal in how it tests a value. In libcdl that differs from truth: the
// string "false" meets a goal.
func (l *lowerer) met(v symbolic) logic.Bool {
	if l.Semantics == Paper {
		return l.truth(v)
	}
	return l.anyCase(v, l.nonzero)
}

func (l *lowerer) nonzero(c valueCase) logic.Bool {
	switch c.kind {
	case constantCase:
		return logic.True.Is(c.constant.Nonzero())
	case integerCase:
		return l.terms.Equal(c.integer, 0).Not()
	}
	return logic.True
}

// unknown returns a value that can be any number or string, and is hint unless
// a solver has reason to change it.
func (l *lowerer) unknown(owner, role string, hint cdl.Value) symbolic {
	isText := l.terms.NewBool(owner, role+"is_text", !l.isNumber(hint))
	v := symbolic{cases: make([]valueCase, 0, 3)}
	number := l.unknownNumber(owner, role, logic.Unbounded(), hint)
	l.include(&v, isText.Not(), number.spelledAs(&numeral{owner: owner, role: role, hint: hint}))
	l.addCase(&v, valueCase{when: isText, kind: textCase, opaque: l.newOpaque(owner, role, hint)})
	return v
}

// spelledAs gives all cases of v, which it overwrites, one numeral.
func (v symbolic) spelledAs(n *numeral) symbolic {
	for i := range v.cases {
		v.cases[i].numeral = n
	}
	return v
}

// unknownNumber returns an integer or a fraction that rounds down into bounds.
func (l *lowerer) unknownNumber(owner, role string, bounds logic.Range, hint cdl.Value) symbolic {
	n, isNumber := l.number(hint)
	if !isNumber {
		n = number{integer: 1, isInteger: true} // as true as the string
	}
	floor := l.terms.NewInt(owner, role+"value", bounds, n.floor())
	isFraction := l.terms.NewBool(owner, role+"is_fraction", isNumber && l.isFraction(hint))
	fraction := l.newOpaque(owner, role, hint)
	fraction.isNumber = true
	return symbolic{cases: []valueCase{
		{when: isFraction.Not(), kind: integerCase, integer: floor},
		{when: isFraction, kind: fractionCase, integer: floor, opaque: fraction},
	}}
}

// anything stands in for a value that cannot be lowered.
func (l *lowerer) anything(reason string, when logic.Bool) symbolic {
	l.approximate(reason, when)
	return l.unknown(l.owner(), "unknown_", cdl.Int(1))
}

// either stands in for a condition that cannot be lowered.
func (l *lowerer) either(reason string, when logic.Bool) logic.Bool {
	l.approximate(reason, when)
	return l.terms.NewBool(l.owner(), "unknown", false)
}

// approximate records an approximation of the statement that is being lowered.
func (l *lowerer) approximate(reason string, when logic.Bool) {
	l.problem.Approximate(l.origin, reason, when)
}
