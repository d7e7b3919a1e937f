package kconfig

import "cdltool/logic"

// mode is what loading a .config makes of a choice: its alternatives tell.
func (l *lowerer) mode(c *choice) tri {
	visibility := never
	for _, e := range c.entries {
		if e.prompt != nil {
			visibility = l.max(visibility, l.expr(e.prompt.guard))
		}
	}
	var ons, yeses []logic.Bool
	for _, s := range c.members {
		ons, yeses = append(ons, l.level(s).on), append(yeses, l.level(s).yes)
	}
	if c.typ == Bool {
		ons = yeses
	}
	asked := tri{l.t.Or(append(ons, logic.True.Is(!c.optional))...), l.t.Or(yeses...)}
	return l.round(l.min(asked, visibility), c.typ)
}

// memberVisibility mirrors Configuration.visibility.
func (l *lowerer) memberVisibility(s *Symbol) tri {
	x, isSingle := l.prompted(s), l.memberMode(s).yes
	if s.Type == Tristate {
		x.on = l.t.Or(x.yes, l.t.And(x.on, isSingle.Not()))
	} else if s.choice.typ == Tristate {
		x = l.min(x, twoValued(isSingle))
	}
	return l.round(x, s.Type)
}

func (l *lowerer) constrainMember(s *Symbol) {
	t, x, visibility := l.t, l.level(s), l.memberVisibility(s)
	l.law(s, t.And(t.Implies(x.yes, t.And(visibility.yes, l.memberMode(s).yes)), t.Implies(l.isMod(x), l.isMod(visibility))))
}

func (l *lowerer) constrainChoice(c *choice) {
	if len(c.members) == 0 {
		return
	}
	t, mode := l.t, l.expr(c.leaf)
	group := logic.Group{Owner: indexOf(c.members[0].parent), Min: 1, Max: 1}
	var visible, chosen []logic.Bool
	var names []string
	for _, s := range c.members {
		visible, chosen = append(visible, l.memberVisibility(s).yes), append(chosen, l.level(s).yes)
		group.Members, names = append(group.Members, s.index), append(names, s.Name)
	}
	l.offerChoice(c, mode)
	if c.optional || l.allowsMod(c.typ) != logic.False {
		group.Min = 0
	}
	if l.allowsMod(c.typ) != logic.False {
		group.Max = len(c.members)
	}
	l.problem.Groups = append(l.problem.Groups, group)
	title, _ := firstPrompt(c.entries)
	l.problem.Constraints = append(l.problem.Constraints, logic.Constraint{
		Origin: logic.Origin{Feature: logic.NoFeature, Property: "choice", Text: quote(title) + " takes one alternative", Pos: c.entries[0].pos},
		Holds:  t.And(t.AtMostOne(chosen...), t.Implies(t.And(mode.yes, t.Or(visible...)), t.Or(chosen...))),
		Uses:   names,
	})
}
