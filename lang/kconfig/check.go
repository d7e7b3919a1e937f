package kconfig

import (
	"fmt"
	"slices"

	"cdltool/logic"
	"cdltool/source"
)

// A Conflict is a value in a .config that the configurator would not keep.
type Conflict struct {
	Symbol    *Symbol
	Given     string
	Kept      string
	Pos       source.Pos // in the .config
	IsIllegal bool       // the value is outside the symbol's type or range

	// Origin is the statement that is to blame, and Uses the names in it.
	Origin logic.Origin
	Uses   []string
	Cause  string
}

// maxHints bounds the time spent on suggestions for a file from another tree.
const maxHints = 10

// Check evaluates the file and returns its conflicts. The warnings are of names
// that the tree lacks, and of symbols that are selected above their dependencies.
func (d *DotConfig) Check() (c *Configuration, conflicts []Conflict, warnings []*source.Error) {
	c = d.Evaluate()
	last := map[string]source.Pos{}
	for _, a := range d.assignments {
		last[a.name] = a.pos
	}
	for _, a := range d.assignments {
		s := d.symbol(a)
		switch {
		case s == nil:
			warnings = append(warnings, d.undefinedName(a, len(warnings) < maxHints))
			continue
		case last[a.name] != a.pos:
			warnings = append(warnings, source.Errorf(a.pos, "%s is set again in line %d, which counts", a.name, last[a.name].Line))
			continue
		case !s.Type.isLogical() && (a.isUnset || a.text == ""):
			continue
		}
		given, isLegal := a.read(s)
		if (value{s.Type, given}).compare(c.value(s)) == 0 {
			continue
		}
		if isLegal && !s.Type.isTrue(given) && !c.On(s) && c.visibility(s) == no {
			continue // older configurators write 0 or "" for a symbol that has no value
		}
		conflict := Conflict{Symbol: s, Given: given, Kept: c.Value(s), Pos: a.pos, IsIllegal: !isLegal, Origin: s.origin()}
		var blamed *property
		if !isLegal {
			conflict.Cause = fmt.Sprintf("that is no value of type %s", s.Type)
		} else if blamed, conflict.Cause = c.blame(s, given); blamed != nil {
			conflict.Origin, conflict.Uses = blamed.origin(s), blamed.uses()
			conflict.IsIllegal = blamed.keyword == "range"
		}
		conflicts = append(conflicts, conflict)
	}
	return c, conflicts, append(warnings, c.unmetDependencies()...)
}

// blame says why s does not have the value that it was given.
func (c *Configuration) blame(s *Symbol, given string) (*property, string) {
	wanted, visibility := mod, c.visibility(s)
	if s.Type.isLogical() {
		wanted, _ = parseLevel(given)
	}
	for _, p := range s.selectedBy {
		if c.round(c.force(p), s.Type) > wanted {
			return p, p.entry.symbol.Name + " selects it"
		}
	}
	if wanted > visibility && (wanted > c.level(s) || !s.Type.isLogical()) {
		if p := c.obstacle(s, wanted, true); p != nil {
			return p, "the condition is " + c.eval(p.condition).String()
		}
	}
	if _, inRange := c.clamp(s, given); !inRange && visibility != no {
		return c.first(s.ranges), "that is out of range"
	}
	if given == "m" && s.Type == Tristate && !c.allowsMod(Tristate) {
		return nil, "modules are off"
	}
	if s.choice != nil {
		if selected := c.selection(s.choice); selected != nil {
			return s.choice.entries[0].prompt, "its choice has " + selected.Name
		}
		return s.choice.entries[0].prompt, "its choice is " + c.mode(s.choice).String()
	}
	hidden := "its prompt is hidden"
	if _, ok := s.Prompt(); !ok {
		hidden = "it has no prompt"
	}
	for _, p := range s.impliedBy {
		if c.force(p) > wanted {
			return p, p.entry.symbol.Name + " implies it"
		}
	}
	if p := c.first(s.defaults); p != nil {
		return p, hidden + ", so it takes its default"
	}
	return nil, hidden + ", and no default applies"
}

// obstacle returns a condition of s that is less than wanted, or nil.
func (c *Configuration) obstacle(s *Symbol, wanted level, withPrompts bool) *property {
	_, hasPrompt := s.Prompt()
	for _, e := range s.entries {
		if withPrompts && hasPrompt && e.prompt == nil {
			continue
		}
		for ; e != nil; e = e.block {
			conditions := e.depends
			if withPrompts && hasPrompt {
				conditions = slices.Concat(conditions, e.visibleIf, []*property{e.prompt})
			}
			for _, p := range conditions {
				if p != nil && c.round(c.eval(p.condition), s.Type) < wanted {
					return p
				}
			}
		}
	}
	return nil
}

func (c *Configuration) unmetDependencies() (warnings []*source.Error) {
	for _, s := range c.model.Symbols {
		for _, p := range s.selectedBy {
			force := c.round(c.force(p), s.Type)
			if force <= c.round(c.dependency(s), s.Type) || c.trusts(s) {
				continue
			}
			unmet := ""
			if o := c.obstacle(s, force, false); o != nil {
				unmet = fmt.Sprintf(": %s %s (%s:%d)", o.keyword, o.text, c.model.relative(o.pos.File), o.pos.Line)
			}
			warnings = append(warnings, source.Errorf(p.pos, "%s selects %s, whose dependencies are unmet%s", p.entry.symbol.Name, s.Name, unmet))
		}
	}
	return warnings
}

// origin returns the first definition of s as a statement.
func (s *Symbol) origin() logic.Origin {
	text := s.Type.String()
	if _, ok := s.Prompt(); !ok {
		text += " with no prompt"
	}
	return logic.Origin{Feature: s.index, Property: "is", Text: text, Pos: s.Pos()}
}

// origin returns p as a statement of its symbol, or of heir if it is a block's.
func (p *property) origin(heir *Symbol) logic.Origin {
	if p.entry.symbol != nil {
		heir = p.entry.symbol
	}
	return logic.Origin{Feature: heir.index, Property: p.keyword, Text: p.text, Pos: p.pos}
}

func (p *property) exprs() []*expr { return []*expr{p.value, p.high, p.condition} }

func (p *property) uses() []string {
	names, _ := mentions(p.exprs())
	return names
}

// mentions returns the names in some expressions, each once, and their operators.
func mentions(exprs []*expr) (names, operators []string) {
	names = []string{}
	for _, e := range exprs {
		e.walk(func(e *expr) {
			if s := e.symbol; s != nil && s.isName() && !slices.Contains(names, s.Name) {
				names = append(names, s.Name)
			} else if e.op >= opNot {
				operators = append(operators, spellings[e.op])
			}
		})
	}
	return names, operators
}

func (s *Symbol) isName() bool {
	if s.kind != undefined {
		return s.kind == defined
	}
	_, isNumber := Hex.parse(s.Name)
	return !isNumber || s.Name[0] > '9'
}
