package kconfig

// What follows once every file is read: entries inherit the conditions of their
// blocks, symbols gather their properties, and the menu tree takes its shape.

import (
	"cmp"
	"slices"
)

func (m *Model) finish(top *entry) {
	if s := m.Lookup("MODULES"); s != nil && m.modules == nil && slices.ContainsFunc(m.Symbols, func(s *Symbol) bool { return s.Type == Tristate }) {
		m.warn(s.Pos(), "no symbol can be m, because MODULES lacks the modules attribute")
	}
	m.top = top
	m.no, m.yes = m.newExpr(expr{op: opNot}), m.newExpr(expr{op: opAnd})
	m.inherit(top)
	m.nestAll(top.children, nil, nil)
	for _, c := range m.choices {
		m.finishChoice(c)
	}
	for _, s := range m.Symbols {
		m.finishSymbol(s)
	}
	m.refuseLoops()
}

func (m *Model) inherit(block *entry) {
	base := block.dependency
	if block.choice != nil && m.Dialect != Current {
		base = block.choice.leaf
		base.taint |= block.condition().taints()
	}
	for _, e := range block.children {
		e.dependency = base
		e.shown = block.shown
		for _, p := range e.depends {
			e.dependency = m.and(e.dependency, p.condition)
		}
		for _, p := range e.visibleIf {
			e.shown = m.and(e.shown, p.condition)
		}
		if e.prompt != nil {
			e.prompt.guard = m.and(m.and(e.dependency, e.shown), e.prompt.condition)
		}
		for _, p := range e.properties {
			p.guard = m.and(e.dependency, p.condition)
			p.attach()
		}
		m.inherit(e)
	}
}

// attach gives a property to the symbol or choice whose value it bears on.
func (p *property) attach() {
	switch s, target := p.entry.symbol, p.value.symbol; {
	case s == nil:
		p.entry.choice.defaults = append(p.entry.choice.defaults, p)
	case p.keyword == "default":
		s.defaults = append(s.defaults, p)
	case p.keyword == "range":
		s.ranges = append(s.ranges, p)
	case p.keyword == "select":
		target.selectedBy = append(target.selectedBy, p)
	default:
		target.impliedBy = append(target.impliedBy, p)
	}
}

func (m *Model) nestAll(entries []*entry, parent *Symbol, c *choice) {
	for len(entries) > 0 {
		entries = m.nest(entries, parent, c)
	}
}

// nest places the first entry, and below it those that follow and depend on it.
// It returns the others. Symbols at this level are alternatives of c.
func (m *Model) nest(entries []*entry, parent *Symbol, c *choice) []*entry {
	e, rest := entries[0], entries[1:]
	e.under = parent
	s := e.symbol
	if s == nil {
		if e.keyword != "if" {
			c = e.choice
		}
		m.nestAll(e.children, parent, c)
		return rest
	}
	if s.entries[0] == e {
		s.parent = parent
	}
	inChoice := c != nil
	if inChoice && s.choice == nil && (s.Type == Untyped || s.Type.isLogical()) {
		s.choice = c
		c.members = append(c.members, s)
	}
	if inChoice && m.Dialect == Current { // nothing nests below an alternative
		return rest
	}
	if e.prompt != nil { // what nests below a prompt is no alternative
		c = nil
	}
	for len(rest) > 0 && (rest[0].condition().needs(s) || inChoice && rest[0].condition().uses(s)) {
		rest = m.nest(rest, s, c)
	}
	return rest
}

func (e *entry) condition() *expr {
	if e.prompt != nil {
		return e.prompt.guard
	}
	return e.dependency
}

// needs reports whether e plainly cannot hold while s is n.
func (e *expr) needs(s *Symbol) bool {
	switch {
	case e == nil:
		return false
	case e.op == opAnd:
		return e.right.needs(s) || e.left.needs(s)
	case e.op == opEqual || e.op == opUnequal:
		one, other := e.left.symbol, e.right.symbol
		if other == s {
			one, other = other, one
		}
		l, isLevel := parseLevel(other.Name)
		return one == s && isLevel && (l == no) == (e.op == opUnequal)
	}
	return e.symbol == s
}

func (e *expr) uses(s *Symbol) bool {
	return e != nil && (e.symbol == s || e.right.uses(s) || e.left.uses(s))
}

func (m *Model) finishChoice(c *choice) {
	for _, s := range c.members {
		c.typ = cmp.Or(c.typ, s.Type)
	}
	c.typ = cmp.Or(c.typ, Bool)
	c.prompted = m.highestPrompt(c.entries)
	for _, s := range c.members {
		s.Type = cmp.Or(s.Type, c.typ)
		m.finishMember(s)
	}
	if c.typ == Tristate {
		m.refuseInCurrent(c.entries[0].pos, "a tristate choice")
	}
	if c.optional {
		m.refuseInCurrent(c.entries[0].pos, "an optional choice")
	}
	c.defaults = slices.DeleteFunc(c.defaults, func(p *property) bool {
		isStray := p.value.op != opSymbol || p.value.symbol.choice != c
		if isStray {
			m.warn(p.pos, "default %s names no alternative of the choice, and is ignored", p.text)
		}
		return isStray
	})
}

// finishMember keeps the defaults of an alternative that can apply. They do so
// while its prompt is hidden, whatever the choice picks.
func (m *Model) finishMember(s *Symbol) {
	if s.Type == Tristate {
		m.refuseInCurrent(s.Pos(), "a tristate alternative in a choice")
	}
	s.defaults = slices.DeleteFunc(s.defaults, func(p *property) bool {
		m.refuseInCurrent(p.pos, "a default on an alternative of a choice")
		prompt := p.entry.prompt
		return s.Type == Bool && prompt != nil && prompt.condition == nil && p.entry.isIn(s.choice)
	})
	for _, p := range s.defaults {
		m.warn(p.pos, "%s is an alternative of a choice, so this default applies only while its prompt is hidden", s.Name)
		if p.entry.isIn(s.choice) {
			p.condition = m.and(p.condition, m.hasOffer(s))
			p.guard = m.and(p.entry.dependency, p.condition)
		}
	}
}

func (e *entry) isIn(c *choice) bool { return e != nil && (e.choice == c || e.block.isIn(c)) }

// hasOffer returns the condition that the choice of s lets the defaults of s apply.
// A choice in which nothing is visible turns from y to n, and a bool needs it to be y.
func (m *Model) hasOffer(s *Symbol) *expr {
	c := s.choice
	or := func(a, b *expr) *expr { return m.newExpr(expr{op: opOr, left: a, right: b}) }
	not := func(a *expr) *expr { return m.newExpr(expr{op: opNot, right: a}) }
	off := func(a *expr) *expr { return m.newExpr(expr{op: opOff, right: a}) }
	isSingle := off(not(c.leaf))
	offered := not(isSingle)
	for _, member := range c.members {
		for _, e := range member.entries {
			if e.prompt != nil && member.Type == Tristate {
				offered = or(offered, off(not(e.prompt.guard)))
			} else if e.prompt != nil {
				offered = or(offered, not(off(e.prompt.guard)))
			}
		}
	}
	if s.Type == Bool {
		return m.and(isSingle, offered)
	}
	return offered
}

func (m *Model) finishSymbol(s *Symbol) {
	if s.Type == Untyped {
		m.warn(s.Pos(), "%s has no type, so it is never true", s.Name)
	}
	if !s.canBeSelected() {
		s.selectedBy, s.impliedBy = nil, nil
	}
	for _, p := range slices.Concat(s.selectedBy, s.impliedBy) {
		if m.Dialect == Legacy && m.modules != nil && p.entry.symbol.Type == Bool {
			guard := m.weaken(p.guard, opUnequal)
			p.guard, p.isWeakened = guard, guard != p.guard
		}
	}
	s.prompted, s.selected, s.implied = m.highestPrompt(s.entries), m.highestForce(s.selectedBy), m.highestForce(s.impliedBy)
	if !s.Type.isNumeric() {
		s.ranges = nil
	}
	if s.Type == Untyped {
		s.defaults = nil
	}
	if !s.Type.isLogical() {
		for _, p := range slices.Concat(s.defaults, s.ranges) {
			if p.value.op != opSymbol {
				fail(p.pos, "the default of the %s %s has to be a symbol or a value, not an expression", s.Type, s.Name)
			}
			p.value.symbol.textIsUsed = true
			if p.high != nil {
				p.high.symbol.textIsUsed = true
			}
		}
	}
	if len(m.probes) > 0 {
		s.inputs(func(e *expr) { s.taint |= e.taints() })
	}
}

// highestPrompt returns how visible the most visible prompt of some entries is.
func (m *Model) highestPrompt(entries []*entry) *expr {
	var guards []*expr
	for _, e := range entries {
		if e.prompt != nil {
			guards = append(guards, e.prompt.guard)
		}
	}
	return m.highest(guards)
}

// highestForce returns the highest value that some selects or implies ask for.
func (m *Model) highestForce(properties []*property) *expr {
	forces := make([]*expr, len(properties))
	for i, p := range properties {
		forces[i] = m.and(p.entry.symbol.leaf, p.guard)
	}
	return m.highest(forces)
}

// canBeSelected reports whether the configurator heeds a select or an imply of s.
func (s *Symbol) canBeSelected() bool {
	return s.Type.isLogical() && s.choice == nil && !s.transitional
}

// weaken turns each "T != n" in e into the tristate T, which may be only m. The legacy
// configurator does that in the conditions of a bool. isOn is the operator that says
// "not n" under the negations around e.
func (m *Model) weaken(e *expr, isOn operator) *expr {
	if e == nil {
		return nil
	}
	switch e.op {
	case opNot:
		isOn = opEqual + opUnequal - isOn
		fallthrough
	case opAnd, opOr:
		left, right := m.weaken(e.left, isOn), m.weaken(e.right, isOn)
		if left != e.left || right != e.right {
			return m.newExpr(expr{op: e.op, left: left, right: right})
		}
	case isOn:
		if e.left.symbol.Type != Tristate || e.right.symbol.kind != constant || e.right.symbol.Name != "n" {
			return e
		}
		if isOn == opEqual {
			return m.newExpr(expr{op: opNot, right: e.left})
		}
		return e.left
	}
	return e
}

// inputs visits the expressions that the value of s is computed from, leaving
// aside the other alternatives of its choice.
func (s *Symbol) inputs(visit func(*expr)) {
	for _, e := range s.entries {
		visit(e.condition())
	}
	s.valueInputs(visit)
	for _, properties := range [][]*property{s.selectedBy, s.impliedBy} {
		for _, p := range properties {
			visit(p.guard)
			visit(p.entry.symbol.leaf)
		}
	}
}

// valueInputs visits the expressions in the defaults and the ranges of s.
func (s *Symbol) valueInputs(visit func(*expr)) {
	for _, properties := range [][]*property{s.defaults, s.ranges} {
		for _, p := range properties {
			visit(p.guard)
			visit(p.value)
			visit(p.high)
		}
	}
}
