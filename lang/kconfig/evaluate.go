package kconfig

// The rules by which the configurator computes values. A value is computed when
// it is first needed; loops.go has made sure that none needs itself.

// A Configuration is the values that the configurator computes from those that
// a user gave. It is not safe for concurrent use.
type Configuration struct {
	// Prefix stands before each name in a .config.
	Prefix string
	header string // of the .config that it was read from

	model  *Model
	user   []setting // by symbol
	chosen []choiceSetting
	probes []string
	// keepsTainted is set if symbols that hang on something unknown are as the user says.
	keepsTainted bool
	isWitness    bool // it is made from a solution, and Write completes it

	states []state
	memo   []level // by expression: its level + 1
}

type setting struct {
	isSet bool
	text  string
}

type state struct {
	text           string
	level          level
	known, written bool
	isAbsent       bool // it has no value, and text is what others read instead
}

// DefaultPrefix is what most systems put before a name in a .config.
const DefaultPrefix = "CONFIG_"

// AllDef returns the configuration in which the user has set nothing.
func (m *Model) AllDef() *Configuration {
	return &Configuration{
		Prefix: DefaultPrefix, model: m,
		user: make([]setting, len(m.Symbols)), chosen: make([]choiceSetting, len(m.choices)), probes: make([]string, len(m.probes)),
		states: make([]state, len(m.Symbols)), memo: make([]level, m.exprs),
	}
}

// AllNo returns the configuration in which the user has said n to everything.
func (m *Model) AllNo() *Configuration {
	c := m.AllDef()
	for _, s := range m.Symbols {
		if s.Type.isLogical() && s.allNoYes {
			c.set(s, "y")
		} else if s.Type.isLogical() {
			c.set(s, "n")
		}
	}
	return c
}

// AllYes returns the configuration in which the user has said y to everything,
// and left each choice at its default.
func (m *Model) AllYes() *Configuration {
	c := m.AllDef()
	for _, s := range m.Symbols {
		if s.Type.isLogical() && s.choice == nil {
			c.set(s, "y")
		} else if s.Type == Tristate {
			c.set(s, "m")
		}
	}
	for i := range c.chosen {
		c.chosen[i] = choiceSetting{mode: yes}
	}
	return c
}

// set gives s a user's value. It must precede all evaluation.
func (c *Configuration) set(s *Symbol, text string) {
	c.user[s.index] = setting{true, text}
	if s.choice != nil {
		l, _ := parseLevel(text)
		c.chosen[s.choice.index].add(s, l)
	}
}

// Value returns the value of a symbol: n, m or y, or else its text.
func (c *Configuration) Value(s *Symbol) string {
	if s.kind == defined && c.state(s).isAbsent {
		return ""
	}
	return c.value(s).text
}

// Active reports whether the dependencies of s are met, or it has a value in
// spite of them.
func (c *Configuration) Active(s *Symbol) bool { return c.dependency(s.entries) != no || c.On(s) }

// On reports whether s is y or m, or has a value that is not empty.
func (c *Configuration) On(s *Symbol) bool {
	st := c.state(s)
	return st.level != no || s.Type > Tristate && st.text != "" && !st.isAbsent
}

func (c *Configuration) value(s *Symbol) value {
	switch s.kind {
	case defined:
		return value{s.Type, c.state(s).text}
	case probe:
		return literal(c.probes[s.index])
	}
	return value{s.Type, s.Name}
}

// copied returns the text that a default or a range takes from s. The configurator
// keeps none for a bool or a tristate, so that it is n whatever their level.
func (c *Configuration) copied(s *Symbol) string {
	if s.kind == defined && s.Type.isLogical() {
		return "n"
	}
	return c.value(s).text
}

func (c *Configuration) level(s *Symbol) level {
	if s.kind == defined {
		return c.state(s).level
	}
	l, _ := parseLevel(c.value(s).text)
	return l
}

func (c *Configuration) eval(e *expr) level {
	if e == nil {
		return yes
	}
	if known := c.memo[e.id]; known != 0 {
		return known - 1
	}
	l := no
	switch e.op {
	case opSymbol:
		l = c.level(e.symbol)
	case opChoice:
		l = c.mode(e.choice)
	case opModule:
		if c.allowsMod(Tristate) {
			l = mod
		}
	case opOff, opNot, opAnd, opOr:
		l = c.eval(e.left)
		if isSettled := e.op == opAnd && l == no || e.op == opOr && l == yes; !isSettled {
			l = e.op.apply(l, c.eval(e.right))
		}
	default:
		a, b := c.model.compared(c.value(e.left.symbol)), c.model.compared(c.value(e.right.symbol))
		if e.op.holds(a.compare(b)) {
			l = yes
		}
	}
	c.memo[e.id] = l + 1
	return l
}

func (c *Configuration) allowsMod(t Type) bool {
	return t == Tristate && c.model.modules != nil && c.level(c.model.modules) != no
}

// round turns m into y for a type that has no m.
func (c *Configuration) round(l level, t Type) level {
	if l == mod && !c.allowsMod(t) {
		return yes
	}
	return l
}

// visibility is the highest value that the user can give s.
func (c *Configuration) visibility(s *Symbol) level {
	if s.transitional {
		return yes
	}
	l := c.eval(s.prompted)
	if ch := s.choice; ch != nil {
		isSingle := c.eval(ch.leaf) == yes
		cannotBeMod := ch.typ == Tristate && s.Type != Tristate
		cannotBeYes := s.Type == Tristate && l == mod
		if cannotBeMod && !isSingle || cannotBeYes && isSingle {
			return no
		}
	}
	return c.round(l, s.Type)
}

func (c *Configuration) dependency(entries []*entry) level {
	l := no
	for _, e := range entries {
		l = max(l, c.eval(e.dependency))
	}
	return l
}

// force is the value that a select or an imply asks for.
func (c *Configuration) force(p *property) level {
	return min(c.level(p.entry.symbol), c.eval(p.guard))
}

// first returns the first property whose conditions are met, or nil.
func (c *Configuration) first(properties []*property) *property {
	for _, p := range properties {
		if c.eval(p.guard) != no {
			return p
		}
	}
	return nil
}

func (c *Configuration) keepsAsGiven(s *Symbol) bool { return c.keepsTainted && s.taint != 0 }

func (c *Configuration) state(s *Symbol) *state {
	st := &c.states[s.index]
	if st.known {
		return st
	}
	visibility, user := c.visibility(s), c.user[s.index]
	st.written = visibility != no
	switch {
	case s.Type == Untyped:
		st.text, st.written = s.Name, false
	case c.keepsAsGiven(s) && (user.isSet || visibility == no):
		st.text, st.written = user.text, user.isSet
		if s.Type.isLogical() {
			st.level, _ = parseLevel(user.text)
		} else if !user.isSet {
			st.text, st.isAbsent = c.model.noValue(s.Type), true
		}
	case s.choice != nil && visibility == yes:
		if c.selection(s.choice) == s {
			st.level = yes
		}
	case s.Type.isLogical():
		c.computeLevel(s, st, visibility)
	default:
		c.computeText(s, st, visibility)
	}
	if s.Type.isLogical() {
		st.text = st.level.String()
	}
	st.written = st.written && !s.unwritten
	st.known = true
	return st
}

func (c *Configuration) computeLevel(s *Symbol, st *state, visibility level) {
	implied, limit := c.eval(s.implied), yes
	if implied != no {
		dependency := c.dependency(s.directEntries())
		if c.model.weakImply {
			limit = dependency
		} else if dependency == no {
			implied = no
		}
	}
	l := no
	if user := c.user[s.index]; visibility != no && user.isSet {
		l, _ = parseLevel(user.text)
		l = min(l, visibility)
	} else {
		if p := c.first(s.defaults); p != nil {
			l = min(c.eval(p.value), c.eval(p.guard))
		}
		l = min(max(l, implied), limit)
	}
	l = c.round(max(l, c.eval(s.selected)), s.Type)
	if l == mod && implied == yes && !c.model.weakImply {
		l = yes
	}
	st.level = l
	st.written = st.written || l != no || implied != no
}

// clamp returns the nearest text that is in the range of s, and whether text is.
func (c *Configuration) clamp(s *Symbol, text string) (string, bool) {
	p := c.first(s.ranges)
	if p == nil {
		return text, true
	}
	read := func(limit *Symbol) number { return s.limitType(limit).bounded(c.copied(limit)) }
	n, limit := s.Type.bounded(text), p.value.symbol
	if n.compare(read(limit)) >= 0 {
		limit = p.high.symbol
		if n.compare(read(limit)) <= 0 {
			return text, true
		}
	}
	if c.model.Dialect == Legacy {
		return s.Type.format(read(limit)), false
	}
	return c.copied(limit), false
}

// limitType returns the type whose base a limit of a range of s is written in.
func (s *Symbol) limitType(limit *Symbol) Type {
	if limit.Type.isNumeric() {
		return limit.Type
	}
	return s.Type
}

func (c *Configuration) computeText(s *Symbol, st *state, visibility level) {
	if user := c.user[s.index]; visibility != no && user.isSet {
		// The older dialects drop a value that is out of range.
		if text, inRange := c.clamp(s, user.text); inRange || c.model.Dialect == Current {
			st.text = text
			return
		}
	}
	st.text = c.model.noValue(s.Type)
	if p := c.first(s.defaults); p != nil {
		st.text, st.written = c.copied(p.value.symbol), true
	}
	text, inRange := c.clamp(s, st.text)
	st.text, st.isAbsent = text, inRange && !st.written
}
