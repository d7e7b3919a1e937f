// Package kconfig reads the configuration language of Linux, BusyBox and their
// kin. [Read] gives a Model, which can compute a configuration as the
// configurator would, and [Lower] states all its configurations as a formula.
package kconfig

import (
	"cdltool/logic"
	"cdltool/source"
)

// A Model is a Kconfig tree.
type Model struct {
	// Symbols are those that the tree defines, in the order of first definition.
	Symbols []*Symbol
	// Root is the folder that source lines are relative to.
	Root string
	// Files lists the files that were read.
	Files []string
	// Commands lists the $(shell,...) commands that the tree asks for, in order.
	// One that is built from an unknown result is not among them.
	Commands []string
	Warnings []*source.Error

	byName   map[string]*Symbol // defined or not, but for quoted ones
	atoms    []*Symbol          // every symbol, of whatever kind
	choices  []*choice
	probes   []*Symbol
	modules  *Symbol // while it is n, no tristate symbol is m
	exprs    int     // how many there are
	exprSlab slab[expr]

	// weakImply selects the rule of Linux 5.7 and later: an implied value is
	// limited by the dependencies, and may be lowered from y to m.
	weakImply bool
}

// Lookup returns the defined symbol with the given name, or nil.
func (m *Model) Lookup(name string) *Symbol {
	if s := m.byName[name]; s != nil && s.kind == defined {
		return s
	}
	return nil
}

// Features returns the symbols as declared, without the terms that [Lower] adds.
func (m *Model) Features() []logic.Feature {
	features := make([]logic.Feature, len(m.Symbols))
	for i, s := range m.Symbols {
		title, hasPrompt := s.Prompt()
		features[i] = logic.Feature{
			Name: s.Name, Kind: s.entries[0].keyword, Type: s.Type.String(), Parent: indexOf(s.parent), Pos: s.Pos(),
			Title: title, Derived: !hasPrompt, Optional: hasPrompt && s.Type.isLogical(),
		}
	}
	return features
}

// Unknown returns the symbols whose own statements use an unknown $(shell,...) result.
func (m *Model) Unknown() []*Symbol {
	var symbols []*Symbol
	for _, s := range m.Symbols {
		if s.tainted {
			symbols = append(symbols, s)
		}
	}
	return symbols
}

// A Type says which values a symbol takes.
type Type uint8

// The types.
const (
	Untyped Type = iota
	Bool
	Tristate
	String
	Int
	Hex
)

func (t Type) String() string {
	return [...]string{"unknown", "bool", "tristate", "string", "int", "hex"}[t]
}

func (t Type) isLogical() bool { return t == Bool || t == Tristate }
func (t Type) isNumeric() bool { return t == Int || t == Hex }

type symbolKind uint8

const (
	undefined symbolKind = iota // stands for its own name, as numbers do
	defined
	constant // quoted, or one of n, m and y
	probe    // text with an unknown $(shell,...) result in it
)

// A Symbol is a name that has a value.
type Symbol struct {
	Name string
	Type Type

	kind    symbolKind
	index   int // into Model.Symbols or Model.probes
	leaf    *expr
	entries []*entry
	parent  *Symbol
	choice  *choice

	defaults, ranges      []*property
	selectedBy, impliedBy []*property

	unwritten bool // a .config leaves it out
	allNoYes  bool // allnoconfig turns it on
	tainted   bool // see Model.Unknown
	observed  bool // another statement uses its text
}

// Pos returns the place of the first definition.
func (s *Symbol) Pos() source.Pos { return s.entries[0].pos }

// Definitions returns how often the symbol is defined.
func (s *Symbol) Definitions() int { return len(s.entries) }

// InChoice reports whether the symbol is one of the alternatives of a choice.
func (s *Symbol) InChoice() bool { return s.choice != nil }

// Prompt returns the symbol's first prompt, if it has any.
func (s *Symbol) Prompt() (string, bool) { return firstPrompt(s.entries) }

func firstPrompt(entries []*entry) (string, bool) {
	for _, e := range entries {
		if e.prompt != nil {
			return e.title, true
		}
	}
	return "", false
}

// A choice is a set of symbols of which one is y, or any number are m. Its own
// value, the mode, says which of the two.
type choice struct {
	index    int
	typ      Type
	optional bool
	leaf     *expr
	entries  []*entry
	members  []*Symbol
	defaults []*property
}

// An entry is a config, menuconfig, choice, menu, comment or if.
type entry struct {
	keyword  string
	pos      source.Pos
	title    string
	symbol   *Symbol
	choice   *choice
	block    *entry // that it stands in
	children []*entry

	prompt     *property
	depends    []*property // for an if, its condition
	visibleIf  []*property
	properties []*property // default, range, select and imply

	dependency *expr // its own and those of the blocks around it
	shown      *expr // the "visible if" of it and the menus around it
}

// A property is one statement of an entry.
type property struct {
	keyword string
	text    string // what follows the keyword, as written
	pos     source.Pos
	entry   *entry

	value, high *expr // a default's value, a range's limits, or a select's target
	condition   *expr // nil if there is none
	guard       *expr // the condition and the entry's dependency
}

type operator uint8

const (
	opSymbol operator = iota
	opChoice          // the mode of a choice
	opModule          // m in a condition, which is n without modules
	opNot
	opAnd
	opOr
	opEqual
	opUnequal
	opLess
	opAtMost
	opGreater
	opAtLeast
)

var spellings = [...]string{
	opNot: "!", opAnd: "&&", opOr: "||",
	opEqual: "=", opUnequal: "!=", opLess: "<", opAtMost: "<=", opGreater: ">", opAtLeast: ">=",
}

// holds tells from the order of two values whether a comparison is true.
func (op operator) holds(order int) bool {
	switch op {
	case opEqual:
		return order == 0
	case opUnequal:
		return order != 0
	case opLess:
		return order < 0
	case opAtMost:
		return order <= 0
	case opGreater:
		return order > 0
	}
	return order >= 0
}

// An expr is an expression. A nil *expr is y. Entries share their dependencies,
// so results are remembered by id.
type expr struct {
	op          operator
	tainted     bool // there is a probe in it
	id          int
	left, right *expr
	symbol      *Symbol
	choice      *choice
}

func (m *Model) newExpr(e expr) *expr {
	e.id = m.exprs
	e.tainted = e.tainted || e.left.isTainted() || e.right.isTainted()
	m.exprs++
	return m.exprSlab.add(e)
}

// A slab allocates many small values at once.
type slab[T any] []T

func (s *slab[T]) add(v T) *T {
	if len(*s) == cap(*s) {
		*s = make([]T, 0, min(2*cap(*s)+8, 1024))
	}
	*s = append(*s, v)
	return &(*s)[len(*s)-1]
}

func (m *Model) and(a, b *expr) *expr {
	switch {
	case a == nil:
		return b
	case b == nil:
		return a
	}
	return m.newExpr(expr{op: opAnd, left: a, right: b})
}

func (e *expr) isTainted() bool { return e != nil && e.tainted }

// walk visits e and all below it, in the order of the text.
func (e *expr) walk(visit func(*expr)) {
	if e != nil {
		e.left.walk(visit)
		visit(e)
		e.right.walk(visit)
	}
}
