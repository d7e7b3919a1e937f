package semantics

import (
	"cdltool/cdl"
	"cdltool/logic"
)

func isComparison(op cdl.Op) bool {
	return cdl.OpLess <= op && op <= cdl.OpNotEqual || op == cdl.OpIsSubstr || op == cdl.OpIsXSubstr
}

// compare mirrors binary, for the comparisons and searches: it returns where one holds
// for two cases, and where it fails.
func (l *lowerer) compare(op cdl.Op, x, y valueCase) (holds, fails logic.Bool) {
	if l.Semantics == Paper && op <= cdl.OpGreaterEqual && (x.numeral != nil || y.numeral != nil) &&
		l.isNoNumber(x) != l.isNoNumber(y) { // Tcl orders a number and a string as two strings
		return l.either(spellingOfNumber, l.terms.And(x.when, y.when)), logic.False
	}
	if x.kind == constantCase && y.kind == constantCase {
		v, err := l.binary(op, x.constant, y.constant)
		return logic.True.Is(v.Bool()), logic.True.Is(err != nil)
	}
	switch op {
	case cdl.OpEqual, cdl.OpNotEqual:
		return l.same(x, y).Is(op == cdl.OpEqual), logic.False
	case cdl.OpIsSubstr, cdl.OpIsXSubstr:
		return l.contains(op, x, y), logic.False
	case cdl.OpGreater, cdl.OpLessEqual: // x > y is y < x, and x <= y is its negation
		x, y = y, x
	}
	holds, fails = l.less(x, y)
	return l.terms.And(fails.Not(), l.areOrdered(x, y), holds.Is(op == cdl.OpLess || op == cdl.OpGreater)), fails
}

// areOrdered is false where two numbers are compared and one is nan. If either case is no
// number, the paper compares the two as strings, and "nan" is a string like any other.
func (l *lowerer) areOrdered(x, y valueCase) logic.Bool {
	if l.isNoNumber(x) == logic.True || l.isNoNumber(y) == logic.True {
		return logic.True
	}
	return l.terms.And(l.isNaN(x).Not(), l.isNaN(y).Not())
}

// same mirrors equal.
func (l *lowerer) same(x, y valueCase) logic.Bool {
	if x.kind == constantCase {
		if y.kind == constantCase {
			return logic.True.Is(l.equal(x.constant, y.constant))
		}
		x, y = y, x // from here on, only y can be a constant
	}
	a, aIsNumber := l.numeric(x)
	b, bIsNumber := l.numeric(y)
	if aIsNumber != bIsNumber || a.isFraction != b.isFraction {
		return logic.False
	}
	sameFloor := l.terms.And(l.terms.Equal(a.floor, b.floor), l.isNaN(x).Not(), l.isNaN(y).Not()) // true of two strings, whose floors are 0
	switch {
	case x.kind == integerCase || sameFloor == logic.False:
		return sameFloor
	case y.kind == constantCase:
		return l.terms.And(sameFloor, l.ask(x.opaque, probe{cdl.OpEqual, y.constant}))
	}
	return l.terms.And(sameFloor, l.sameOpaque(x.opaque, y.opaque, l.terms.And(x.when, y.when)))
}

// less mirrors order, for < and two cases that are not both constants.
func (l *lowerer) less(x, y valueCase) (holds, fails logic.Bool) {
	t := l.terms
	a, aIsNumber := l.numeric(x)
	b, bIsNumber := l.numeric(y)
	switch {
	case !(aIsNumber && bIsNumber) && l.Semantics == ECos:
		return logic.False, logic.True
	case x.kind == textCase && y.kind == constantCase || y.kind == textCase && x.kind == constantCase:
		return l.opaqueLess(x, y, logic.True), logic.False
	case !(aIsNumber && bIsNumber):
		return l.either("the order of two strings", t.And(x.when, y.when)), logic.False
	case !b.isFraction: // a lies below an integer just if its floor does
		return t.Less(a.floor, b.floor), logic.False
	case !a.isFraction:
		return t.AtMost(a.floor, b.floor), logic.False
	}
	tie := t.Equal(a.floor, b.floor)
	return t.Or(t.Less(a.floor, b.floor), t.And(tie, l.opaqueLess(x, y, tie))), logic.False
}

// opaqueLess orders two strings, or two fractions where they round down alike.
func (l *lowerer) opaqueLess(x, y valueCase, tie logic.Bool) logic.Bool {
	switch {
	case x.opaque == y.opaque || tie == logic.False:
		return logic.False
	case y.kind == constantCase:
		return l.ask(x.opaque, probe{cdl.OpLess, y.constant})
	case x.kind == constantCase:
		return l.ask(y.opaque, probe{cdl.OpLessEqual, x.constant}).Not()
	}
	return l.either("the order of two fractions", l.terms.And(x.when, y.when, tie))
}

// contains mirrors needle.find, for is_substr and is_xsubstr.
func (l *lowerer) contains(op cdl.Op, haystack, needle valueCase) logic.Bool {
	when := l.terms.And(haystack.when, needle.when)
	if needle.kind != constantCase {
		atom := l.either("a search for a free string", when)
		if haystack.kind == textCase {
			haystack.opaque.searches = append(haystack.opaque.searches, search{op, needle, atom})
		}
		return atom
	}
	if haystack.kind == textCase {
		return l.ask(haystack.opaque, probe{op, cdl.Text(needle.constant.String())})
	}
	// The haystack is a number, and terms do not know how it is spelled.
	if !fitsInNumber(newNeedle(op, needle.constant.String()).text) {
		return logic.False
	}
	return l.searchInNumber(haystack, probe{op, cdl.Text(needle.constant.String())}, when)
}

// fitsInNumber reports whether text can be part of the spelling of a number.
func fitsInNumber(text string) bool {
	for _, prefix := range []string{"", "0", "0x", "0x0"} {
		for _, suffix := range []string{"", "0"} {
			if _, ok := cdl.Text(prefix + text + suffix).Number(); ok {
				return true
			}
		}
	}
	_, ok := cdl.Text("1e" + text).Number()
	return ok
}
