// Package kconfig reads the configuration language of Linux, BusyBox and their
// kin. [Open] loads a tree as the front end of any other language does.
//
// The configurator is the program that a project ships for the language, such as
// the one behind "make menuconfig". A [Configuration] computes the values that it
// would, and [Lower] states all the configurations that it accepts as a formula.
package kconfig

import (
	"slices"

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
	// Dialect is the rules that the tree is read by. DialectReason says what told
	// it, and is empty if nothing did.
	Dialect       Dialect
	DialectReason string

	top      *entry             // holds the entries of the top file
	byName   map[string]*Symbol // defined or not, but for quoted ones
	atoms    []*Symbol          // every symbol, of whatever kind
	choices  []*choice
	probes   []*Symbol
	modules  *Symbol // while it is n, no tristate symbol is m
	exprs    int     // the number of expressions, which is the next id
	exprSlab slab[expr]
	no, yes  *expr // the constants

	// These say that some definitions may have been left unread.
	skipsFiles  bool // a sourced file is missing
	picksFolder bool // a variable picks one of several folders, as in arch/$(SRCARCH)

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
			Title: title, Description: s.help(), Derived: !hasPrompt && !s.transitional, Optional: hasPrompt && s.Type.isLogical(),
		}
	}
	return features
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
	probe    // text with something unknown in it; see unknown.go
)

// A Symbol is a name that has a value.
type Symbol struct {
	Name string
	Type Type

	kind symbolKind

	unwritten    bool  // a .config leaves it out
	allNoYes     bool  // allnoconfig turns it on
	transitional bool  // it is only read from a .config, for the symbols that replace it
	taint        taint // what is unknown in its own statements
	textIsUsed   bool  // another statement uses its text

	index  int // into Model.Symbols or Model.probes
	choice *choice

	// The highest of what its prompts allow, and of what the selects and the implies of it ask for.
	prompted, selected, implied *expr

	defaults, ranges      []*property
	selectedBy, impliedBy []*property

	leaf    *expr
	entries []*entry
	parent  *Symbol
}

// Pos returns the place of the first definition.
func (s *Symbol) Pos() source.Pos { return s.entries[0].pos }

// Definitions returns how often the symbol is defined.
func (s *Symbol) Definitions() int { return len(s.entries) }

// InChoice reports whether the symbol is one of the alternatives of a choice.
func (s *Symbol) InChoice() bool { return s.choice != nil }

// Prompt returns the symbol's first prompt, if it has any.
func (s *Symbol) Prompt() (string, bool) { return firstPrompt(s.entries) }

// help returns the first help text of s.
func (s *Symbol) help() string {
	for _, e := range s.entries {
		if e.help != "" {
			return e.help
		}
	}
	return ""
}

func (s *Symbol) hasPrompt() bool {
	_, ok := s.Prompt()
	return ok
}

func firstPrompt(entries []*entry) (string, bool) {
	for _, e := range entries {
		if e.prompt != nil {
			return e.title, true
		}
	}
	return "", false
}

// directEntries returns the definitions whose dependencies limit an imply and are
// checked against a select. One without any adds nothing to those of the others.
func (s *Symbol) directEntries() []*entry {
	isFree := func(e *entry) bool { return e.dependency == nil }
	if len(s.entries) > 1 {
		if others := slices.DeleteFunc(slices.Clone(s.entries), isFree); len(others) > 0 {
			return others
		}
	}
	return s.entries
}

// A choice is a set of symbols of which one is y, or any number are m. Its own
// value, the mode, says which of the two. In the current dialect it is always y.
type choice struct {
	index    int
	typ      Type
	optional bool
	leaf     *expr
	prompted *expr // the highest of what its prompts allow
	entries  []*entry
	members  []*Symbol
	defaults []*property
}

// An entry is a config, menuconfig, choice, menu, comment or if.
type entry struct {
	keyword  string
	pos      source.Pos
	title    string
	help     string
	symbol   *Symbol
	choice   *choice
	block    *entry  // the menu, choice or if that it stands in
	under    *Symbol // that the menus nest it under, or nil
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
	isWeakened  bool  // the guard may be m where those are y; see weaken
}
