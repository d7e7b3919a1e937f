package kconfig

// The values of int, hex and string symbols. Kconfig only copies and compares
// them, so a value is a list of cases that exclude each other: a known text, a
// number that the user chose, or a word that the user chose, which is any text
// but the empty one and numbers. Where the spelling of a chosen value would
// matter, the result is left open and listed as an approximation.

import (
	"fmt"
	"slices"

	"cdltool/logic"
)

type symbolic []variant

type variant struct {
	when logic.Bool
	form
}

type form struct {
	kind  formKind
	value           // only the type, unless it is fixed
	code  logic.Int // of a number or a word; see codec
}

type formKind uint8

const (
	fixed formKind = iota
	chosenNumber
	chosenWord
)

func fixedText(v value) symbolic { return symbolic{{logic.True, form{value: v}}} }

// add puts the cases of more into x, for when a condition holds.
func (l *lowerer) add(x symbolic, condition logic.Bool, more ...variant) symbolic {
	for _, v := range more {
		if v.when = l.t.And(condition, v.when); v.when == logic.False {
			continue
		}
		if i := slices.IndexFunc(x, func(old variant) bool { return old.form == v.form }); i >= 0 {
			x[i].when = l.t.Or(x[i].when, v.when)
		} else {
			x = append(x, v)
		}
	}
	return x
}

func (l *lowerer) either(condition logic.Bool, a, b symbolic) symbolic {
	return l.add(l.add(nil, condition, a...), condition.Not(), b...)
}

func (l *lowerer) levelText(x tri, t Type) symbolic {
	return l.add(nil, logic.True,
		variant{x.on.Not(), form{value: value{t, "n"}}},
		variant{l.isMod(x), form{value: value{t, "m"}}},
		variant{x.yes, form{value: value{t, "y"}}})
}

func (l *lowerer) text(s *Symbol) symbolic {
	switch {
	case s.kind == probe:
		return l.probeText(s)
	case s.kind != defined || s.Type == Untyped:
		return fixedText(value{s.Type, s.Name})
	case s.Type.isLogical():
		return l.levelText(l.level(s), s.Type)
	}
	if l.symbols[s.index].text == nil {
		l.symbols[s.index].text = l.lowerText(s)
	}
	return l.symbols[s.index].text
}

func (l *lowerer) probeText(s *Symbol) symbolic {
	p, role := &l.probes[s.index], fmt.Sprint("shell", s.index+1)
	if p.text == nil {
		x, other := l.level(s), l.anyText("", role, value{Untyped, "1"})
		for _, v := range other {
			if v.kind == chosenWord { // those are the other cases
				l.axiom(l.t.And(l.t.Equal(v.code, l.word("n")).Not(), l.t.Equal(v.code, l.word("m")).Not(), l.t.Equal(v.code, l.word("y")).Not()))
			}
		}
		p.text = l.either(l.t.Or(x.on, l.t.NewBool("", role+".n", false)), l.levelText(x, Tristate), other)
	}
	return p.text
}

func (l *lowerer) word(text string) logic.Int { return l.t.Const(l.wordCode(text)) }

func (l *lowerer) anyNumber(owner, role string, hint value) symbolic {
	bounds := l.numberCodes()
	if hint.typ == Hex {
		bounds.Min = 0
	}
	n, _ := hint.typ.parse(hint.text)
	code := l.t.NewInt(owner, role, bounds, bounds.Nearest(l.numberCode(n)))
	return symbolic{{logic.True, form{chosenNumber, value{typ: hint.typ}, code}}}
}

func (l *lowerer) anyText(owner, role string, hint value) symbolic {
	t := l.t
	_, isNumber := hint.typ.parse(hint.text)
	start := int64(0)
	if isWord(hint.text) {
		start = l.wordCode(hint.text)
	}
	word := symbolic{{logic.True, form{chosenWord, value{typ: hint.typ}, t.NewInt(owner, role+".word", wordCodes, start)}}}
	return l.either(t.NewBool(owner, role+".empty", hint.text == ""), fixedText(value{typ: hint.typ}),
		l.either(t.NewBool(owner, role+".numeric", isNumber), l.anyNumber(owner, role, hint), word))
}

// lowerText mirrors computeText.
func (l *lowerer) lowerText(s *Symbol) symbolic {
	defer l.about(s)()
	t, lowered := l.t, &l.symbols[s.index]
	var x, low, high symbolic
	unmatched := logic.True
	for _, p := range s.defaults {
		guard := l.guard(p).on
		x = l.add(x, t.And(unmatched, guard), l.convert(p.value.symbol, s.Type)...)
		unmatched = t.And(unmatched, guard.Not())
	}
	x, unmatched = l.add(x, unmatched, fixedText(value{typ: s.Type})...), logic.True
	for _, p := range s.ranges {
		guard := l.guard(p).on
		low = l.add(low, t.And(unmatched, guard), l.numbers(l.convert(p.value.symbol, s.Type))...)
		high = l.add(high, t.And(unmatched, guard), l.numbers(l.convert(p.high.symbol, s.Type))...)
		unmatched = t.And(unmatched, guard.Not())
	}
	x = l.either(l.compare(opLess, l.numbers(x), low), low, l.either(l.compare(opGreater, l.numbers(x), high), high, x))
	visible := l.prompted(s).on
	if visible == logic.False {
		return x
	}
	start := l.start.value(s)
	if user := l.start.user[s.index]; user.isSet {
		start.text = user.text
	}
	switch {
	case s.Type != String:
		lowered.given = l.anyNumber(s.Name, "value", start)
	case s.observed:
		lowered.given = l.anyText(s.Name, "value", start)
	default: // all that matters is whether it is true
		sample := start
		if !String.isTrue(sample.text) {
			sample.text = l.wordOf(0)
		}
		lowered.given = l.either(t.NewBool(s.Name, "empty", start.text == ""), fixedText(value{typ: String}),
			l.either(t.NewBool(s.Name, "zero", start.text == "0"), fixedText(value{String, "0"}), fixedText(sample)))
	}
	asked := t.NewBool(s.Name, "set", l.start.user[s.index].isSet)
	lowered.isSet = t.And(visible, asked, l.compare(opLess, lowered.given, low).Not(), l.compare(opGreater, lowered.given, high).Not())
	l.offerText(s, asked)
	return l.either(lowered.isSet, lowered.given, x)
}

// convert returns the text of s as a symbol of another type would hold it.
func (l *lowerer) convert(s *Symbol, to Type) (x symbolic) {
	for _, v := range l.text(s) {
		if v.kind == fixed || v.typ == to || to != Hex && (v.typ == Untyped || v.typ == Int) {
			v.typ = to
			x = l.add(x, logic.True, v)
		} else {
			l.approximate(v.when, fmt.Sprintf("a chosen value of %s is read as %s", readable(s.Name), to))
			x = l.add(x, v.when, l.anyText(l.owner(), "converted", value{to, "1"})...)
		}
	}
	return x
}

// numbers returns x as a range reads it: what is no number is 0.
func (l *lowerer) numbers(x symbolic) (result symbolic) {
	for _, v := range x {
		if v.kind != chosenNumber {
			n, _ := v.typ.parse(v.text)
			v.form = form{value: value{v.typ, v.typ.format(n)}}
		}
		result = l.add(result, logic.True, v)
	}
	return result
}

func (l *lowerer) owner() string { return l.subject.Name }

func (l *lowerer) approximate(when logic.Bool, reason string) {
	l.loose = append(l.loose, when)
	list := l.problem.Approximations
	if last := len(list) - 1; last >= 0 && list[last].Origin == l.subject.origin() && list[last].Reason == reason {
		list[last].When = l.t.Or(list[last].When, when)
	} else {
		l.problem.Approximations = append(list, logic.Approximation{Origin: l.subject.origin(), Reason: reason, When: when})
	}
}

// truth returns the terms for "not empty" and "neither empty nor zero".
func (l *lowerer) truth(x symbolic) (on, isTrue logic.Bool) {
	var empty, isFalse []logic.Bool
	for _, v := range x {
		switch {
		case v.kind == chosenNumber:
			isFalse = append(isFalse, l.t.And(v.when, l.t.Equal(v.code, l.t.Const(0))))
		case v.kind == fixed && v.text == "":
			empty = append(empty, v.when)
			fallthrough
		case v.kind == fixed && !v.typ.isTrue(v.text):
			isFalse = append(isFalse, v.when)
		}
	}
	if len(isFalse) == len(x) && !slices.ContainsFunc(x, func(v variant) bool { return v.kind != fixed }) {
		return l.t.Or(empty...).Not(), logic.False
	}
	return l.t.Or(empty...).Not(), l.t.Or(isFalse...).Not()
}

// compare is false if either side has no case that applies.
func (l *lowerer) compare(op operator, a, b symbolic) logic.Bool {
	var ways []logic.Bool
	for _, x := range a {
		for _, y := range b {
			when := l.t.And(x.when, y.when)
			if when == logic.False {
				continue
			}
			holds, isExact := l.compareForms(op, x.form, y.form)
			if !isExact {
				l.approximate(when, "a comparison hangs on how a chosen value is spelled")
				holds = l.t.NewBool(l.owner(), "comparison", false)
			}
			ways = append(ways, l.t.And(when, holds))
		}
	}
	return l.t.Or(ways...)
}

var mirrored = [...]operator{opEqual: opEqual, opUnequal: opUnequal, opLess: opGreater, opAtMost: opAtLeast, opGreater: opLess, opAtLeast: opAtMost}

// compareForms mirrors value.compare.
func (l *lowerer) compareForms(op operator, x, y form) (holds logic.Bool, isExact bool) {
	if x.kind < y.kind {
		op, x, y = mirrored[op], y, x
	}
	ordered := func(order int) logic.Bool { return logic.True.Is(op.holds(order)) }
	isEquality, bothStrings := op == opEqual || op == opUnequal, x.typ == String && y.typ == String
	n, isNumber := y.typ.parse(y.text)
	switch {
	case x.kind == fixed:
		return ordered(x.value.compare(y.value)), true
	case x == y:
		return ordered(0), true
	case y.kind == fixed && y.text == "":
		return ordered(1), true
	case x.kind == chosenWord && y.kind == chosenWord:
		return l.relate(op, x.code, y.code), isEquality
	case x.kind == chosenWord && y.kind == fixed && isWord(y.text):
		return l.relate(op, x.code, l.word(y.text)), isEquality
	case x.kind == chosenWord:
		return ordered(1), isEquality && y.typ != Hex
	case y.kind == chosenNumber:
		return l.relate(op, x.code, y.code), !bothStrings
	case isNumber:
		return l.relate(op, x.code, l.t.Const(l.numberCode(n))), !bothStrings
	}
	_, canBeSpelledSo := x.typ.parse(y.text)
	return ordered(-1), isEquality && !canBeSpelledSo || y.text[0] > '9' && x.typ != Hex
}

func (l *lowerer) relate(op operator, a, b logic.Int) logic.Bool {
	switch op {
	case opEqual, opUnequal:
		return l.t.Equal(a, b).Is(op == opEqual)
	case opAtMost, opGreater:
		return l.t.AtMost(a, b).Is(op == opAtMost)
	}
	return l.t.Less(a, b).Is(op == opLess)
}

// read returns the text that a solution gives x.
func (l *lowerer) read(a *logic.Assignment, x symbolic) string {
	v := x[max(0, slices.IndexFunc(x, func(v variant) bool { return a.Bool(v.when) }))]
	switch v.kind {
	case chosenNumber:
		return v.typ.format(l.numberOf(a.Int(v.code)))
	case chosenWord:
		return l.wordOf(a.Int(v.code))
	}
	return v.text
}
