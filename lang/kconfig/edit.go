package kconfig

// In an editable problem each prompt is a Choice, which is kept while the user
// does nothing new there. A value that follows from other changes costs nothing.

import (
	"io"
	"slices"

	"cdltool/logic"
)

func (l *lowerer) offer(s *Symbol, keep logic.Bool) {
	kind := logic.ChangeDefault
	if l.start.user[s.index].isSet {
		kind = logic.ChangeUserValue
	}
	l.problem.Choices = append(l.problem.Choices, logic.Choice{Feature: s.index, Kind: kind, Keep: keep})
}

// offerText is for an int, hex or string, to which a value is given if asked.
func (l *lowerer) offerText(s *Symbol, asked logic.Bool) {
	if l.purpose != editable {
		return
	}
	user, keep := l.start.user[s.index], asked.Not()
	if user.isSet {
		var same []logic.Bool
		for _, v := range l.symbols[s.index].given {
			holds, _ := l.compareForms(opEqual, v.form, form{value: value{s.Type, user.text}})
			same = append(same, l.t.And(v.when, holds))
		}
		keep = l.t.And(asked, l.t.Or(same...))
	}
	l.offer(s, keep)
}

// offerChoice charges for choosing an alternative, and not for the one that yields.
func (l *lowerer) offerChoice(c *choice, mode tri) {
	if l.purpose != editable {
		return
	}
	t, unasked, taken := l.t, map[*Symbol]logic.Bool{}, logic.False
	prefer := func(s *Symbol, when logic.Bool) { // mirrors selection
		when = t.And(when, l.memberVisibility(s).on)
		unasked[s], taken = t.Or(unasked[s], t.And(when, taken.Not())), t.Or(taken, when)
	}
	chosen := l.start.chosen[c.index]
	if chosen.selected != nil {
		prefer(chosen.selected, logic.True)
	}
	for _, p := range c.defaults {
		prefer(p.value.symbol, l.expr(p.guard).on)
	}
	for _, s := range c.members {
		prefer(s, logic.True)
	}
	isSingle := t.Or(logic.True.Is(chosen.mode == yes), t.And(logic.True.Is(!c.optional), l.allowsMod(c.typ).Not()))
	for _, s := range c.members {
		x, was := l.level(s), constantTri(l.start.user[s.index].text)
		yields := t.Or(was.on.Not(), mode.yes, l.prompted(s).on.Not())
		if c.optional && was.on == logic.True { // its prompt goes when the user drops the choice
			yields = mode.yes
		}
		l.offer(s, t.If(x.yes, t.And(isSingle, unasked[s]), t.If(x.on, was.on, yields)))
	}
}

// An edited is a configuration, and what the user has to do to reach it.
type edited struct {
	*Configuration
	start   *Configuration
	changed []*Symbol
}

func (l *lowerer) result(c *Configuration, a *logic.Assignment) logic.Configuration {
	if l.purpose != editable {
		return c
	}
	e := &edited{Configuration: c, start: l.start}
	for _, choice := range l.problem.Choices {
		if !a.Bool(choice.Keep) {
			e.changed = append(e.changed, l.model.Symbols[choice.Feature])
		}
	}
	slices.SortFunc(e.changed, func(a, b *Symbol) int { return a.index - b.index })
	return e
}

// Changes implements logic.EditedConfiguration.
func (e *edited) Changes() []logic.Change {
	changes := make([]logic.Change, len(e.changed))
	for i, s := range e.changed {
		changes[i] = logic.Change{Feature: s.index, From: e.start.Value(s), To: e.Value(s), ToEnabled: e.On(s)}
		if e.start.user[s.index].isSet {
			changes[i].Kind = logic.ChangeUserValue
		}
	}
	return changes
}

// WriteChanges writes lines to append to the starting .config.
func (e *edited) WriteChanges(w io.Writer) error { return e.write(w, e.changed) }
