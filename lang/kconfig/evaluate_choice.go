package kconfig

// How the configurator picks the alternative of a choice.

import "slices"

// A choiceSetting is what the user's values for the alternatives say of their choice.
type choiceSetting struct {
	mode  level     // the highest of the values
	mixed bool      // an m came after a y, which makes the configurator ignore the mode
	given []*Symbol // the alternatives that were given a value, in that order
	asked []*Symbol // those of them that were given m or y
	last  *Symbol   // the last that was given y
}

func (cs *choiceSetting) add(s *Symbol, l level) {
	cs.mixed = cs.mixed || l == mod && cs.mode == yes
	cs.mode = max(cs.mode, l)
	cs.given = append(cs.given, s)
	if l != no {
		cs.asked = append(cs.asked, s)
	}
	if l == yes {
		cs.last = s
	}
}

// askedMode is the mode that the choice takes if its prompt allows it.
func (c *Configuration) askedMode(ch *choice) level {
	l := c.chosen[ch.index].mode
	if c.chosen[ch.index].mixed {
		l = no
	}
	if !ch.optional {
		l = max(l, mod)
	}
	return l
}

func (c *Configuration) mode(ch *choice) level {
	if c.model.Dialect == Current {
		return yes
	}
	return c.round(min(c.askedMode(ch), c.eval(ch.prompted)), ch.typ)
}

// selection returns the alternative that the choice makes y, or nil.
func (c *Configuration) selection(ch *choice) *Symbol {
	if c.eval(ch.leaf) != yes {
		return nil
	}
	for _, s := range c.userPicks(ch) {
		if c.visibility(s) != no || c.keepsAsGiven(s) {
			return s
		}
	}
	if s := c.defaultSelection(ch); s == nil || !c.isRefused(s) {
		return s
	}
	return c.firstVisible(c.lastResorts(ch))
}

// userPicks returns the alternatives that win over the default, the strongest first.
func (c *Configuration) userPicks(ch *choice) (picks []*Symbol) {
	chosen := &c.chosen[ch.index]
	for _, s := range slices.Backward(chosen.asked) {
		if c.model.Dialect == Current && !c.isRefused(s) || c.model.Dialect != Current && s == chosen.last {
			picks = append(picks, s)
		}
	}
	return picks
}

// defaultSelection returns the alternative that is y if the user says nothing, or nil.
func (c *Configuration) defaultSelection(ch *choice) *Symbol {
	for _, p := range ch.defaults {
		if c.eval(p.guard) != no && c.visibility(p.value.symbol) != no {
			return p.value.symbol
		}
	}
	return c.firstVisible(ch.members)
}

// isRefused reports whether the user's n for an alternative counts, as it does in
// the current dialect only.
func (c *Configuration) isRefused(s *Symbol) bool {
	return c.model.Dialect == Current && c.user[s.index] == setting{true, "n"}
}

// lastResorts returns what is tried if the default is refused: the alternatives
// that the user says nothing of, and then those that were refused first.
func (c *Configuration) lastResorts(ch *choice) []*Symbol {
	unset := slices.DeleteFunc(slices.Clone(ch.members), func(s *Symbol) bool { return c.user[s.index].isSet })
	return append(unset, c.chosen[ch.index].given...)
}

func (c *Configuration) firstVisible(symbols []*Symbol) *Symbol {
	for _, s := range symbols {
		if c.visibility(s) != no {
			return s
		}
	}
	return nil
}
