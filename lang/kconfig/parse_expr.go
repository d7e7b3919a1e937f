package kconfig

import "strings"

// name reads a symbol that can be defined.
func (r *reader) name() *Symbol {
	if _, isLevel := parseLevel(r.token.text); isLevel || r.token.kind == quotedText || strings.Contains(r.token.text, unknownMark) {
		r.unexpected("the name of a symbol")
	}
	return r.atom()
}

func (r *reader) atom() *Symbol {
	if r.token.kind == word && r.token.text == "if" {
		r.unexpected("a symbol or a value")
	}
	if r.token.kind == expandedWord && r.token.text == "" {
		return r.intern(r.advance().text, true)
	}
	t := r.operand("a symbol or a value")
	return r.intern(t.text, t.kind == quotedText)
}

func (r *reader) intern(text string, isQuoted bool) *Symbol {
	if s := r.byName[text]; s != nil && !isQuoted {
		return s
	}
	table, kind, typ := r.byName, undefined, literal(text).typ
	if strings.Contains(text, unknownMark) {
		table, kind = r.quoted, probe
	} else if isQuoted || typ == Tristate {
		table, kind = r.quoted, constant
	}
	s := table[text]
	if s == nil {
		s = r.symbols.add(Symbol{Name: text, Type: typ, kind: kind})
		s.leaf = r.newExpr(expr{symbol: s, tainted: kind == probe})
		if table[text], r.atoms = s, append(r.atoms, s); kind == probe {
			s.index, r.probes = len(r.probes), append(r.probes, s)
		}
	}
	return s
}

// An exprParser reads one expression by recursive descent.
type exprParser struct {
	*reader
	isCondition       bool
	nesting, operands int
}

func (r *reader) expression(isCondition bool) *expr {
	return (&exprParser{reader: r, isCondition: isCondition}).chain(opOr)
}

// chain reads operands that are joined by op, which is opOr or opAnd.
func (p *exprParser) chain(op operator) *expr {
	next := func() *expr {
		if op == opOr {
			return p.chain(opAnd)
		}
		return p.factor()
	}
	e := next()
	for p.accept(spellings[op]) {
		e = p.newExpr(expr{op: op, left: e, right: next()})
	}
	return e
}

func (p *exprParser) factor() *expr {
	p.operands++
	if p.nesting++; p.nesting > maxNesting || p.operands > maxOperators {
		fail(p.here(p.token.start), "the expression is nested more than %d deep, or has more than %d operands", maxNesting, maxOperators)
	}
	defer func() { p.nesting-- }()
	if p.accept("!") {
		return p.newExpr(expr{op: opNot, right: p.factor()})
	}
	if p.accept("(") {
		e := p.chain(opOr)
		if !p.accept(")") {
			p.unexpected(")")
		}
		return e
	}
	s := p.atom()
	for op := opEqual; op <= opAtLeast && p.token.kind == punctuation; op++ {
		if p.accept(spellings[op]) {
			other := p.atom()
			s.observed, other.observed = true, true
			return p.newExpr(expr{op: op, left: s.leaf, right: other.leaf})
		}
	}
	if p.isCondition && s.kind == constant && s.Name == "m" {
		return p.newExpr(expr{op: opModule})
	}
	return s.leaf
}
