package kconfig

// Realize for a series of solutions. The rules are those of evaluate.go; this file
// only knows what each value is computed from. When a solution changes, the values that
// it gives are computed again, then those that use one that came out differently, and so
// on, each after all its inputs.

import (
	"cmp"
	"slices"

	"cdltool/internal/incremental"
	"cdltool/logic"
)

type follower struct {
	*lowerer
	*dependencies
	configuration *Configuration
	assignment    *logic.Assignment

	readers    incremental.Index // by Term: the ranks of the symbols and probes that are read off it
	pending    incremental.Queue // of ranks
	selections []*Symbol         // by choice
	notKept    incremental.Set   // of symbols
	isReread   []bool            // by symbol: the solution has changed on it
	changed    []int
}

// CanFollow implements logic.IncrementalEvaluator.
func (l *lowerer) CanFollow() bool { return l.purpose != editable }

// Follow implements logic.IncrementalEvaluator.
func (l *lowerer) Follow(a *logic.Assignment) logic.Follower {
	m, c := l.model, l.configure(a)
	f := &follower{
		lowerer: l, dependencies: newDependencies(m), configuration: c, assignment: a,
		selections: make([]*Symbol, len(m.choices)), notKept: incremental.NewSet(len(m.Symbols)),
	}
	f.isReread = make([]bool, len(m.Symbols))
	f.pending = incremental.NewQueue(len(f.nodes))
	f.readers = incremental.NewIndex(l.t.Len(), f.listReaders)
	c.eval(m.yes)
	for _, n := range f.nodes {
		if n.expr != nil {
			c.eval(n.expr)
		} else {
			f.selections[n.choice.index] = c.selection(n.choice)
		}
	}
	for _, s := range m.Symbols {
		f.notKept.Put(s.index, !l.isKept(c, a, s))
	}
	return f
}

// listReaders names the terms that give, giveProbe and isKept read.
func (f *follower) listReaders(add func(term, rank int)) {
	list := func(s *Symbol, level *tri, text symbolic, others ...logic.Bool) {
		rank := f.rankOf(s.leaf)
		if level != nil {
			add(int(level.on.Term()), rank)
			add(int(level.yes.Term()), rank)
		}
		for _, v := range text {
			add(int(v.when.Term()), rank)
			add(int(v.code.Term()), rank)
		}
		for _, b := range others {
			add(int(b.Term()), rank)
		}
	}
	for i, s := range f.model.Symbols {
		lowered := &f.symbols[i]
		list(s, lowered.level, lowered.given, lowered.isSet, f.problem.Features[i].True)
	}
	for i, s := range f.model.probes {
		list(s, f.probes[i].level, f.probes[i].text)
	}
}

// Configuration implements logic.Follower.
func (f *follower) Configuration() logic.Configuration { return f.configuration }

// Update implements logic.Follower.
func (f *follower) Update(changed []logic.Term) (features []int, isValid bool) {
	for _, x := range changed {
		for _, rank := range f.readers.Of(int(x)) {
			f.giveAgain(f.nodes[rank].expr.symbol)
		}
	}
	f.changed = f.changed[:0]
	for rank := range f.pending.Drain {
		if f.recomputeNode(rank) {
			f.pending.AddAll(f.users.Of(rank))
		}
	}
	return f.changed, f.notKept.IsEmpty() || slices.ContainsFunc(f.inexact, f.assignment.Bool)
}

func (f *follower) giveAgain(s *Symbol) {
	c := f.configuration
	f.pending.Add(f.rankOf(s.leaf))
	if s.kind == probe {
		f.giveProbe(c, f.assignment, s.index)
		return
	}
	c.user[s.index], f.isReread[s.index] = setting{}, true
	if s.choice == nil {
		f.give(c, f.assignment, s)
		return
	}
	// The setting of a choice is made anew from the members that are not n, in their order.
	chosen := &c.chosen[s.choice.index]
	given, asked := chosen.given, append(chosen.asked, s)
	slices.SortFunc(asked, func(a, b *Symbol) int { return a.index - b.index })
	*chosen = choiceSetting{}
	for _, member := range slices.Compact(asked) {
		f.give(c, f.assignment, member)
	}
	chosen.given = given // every member is always given a value
	f.pending.Add(f.rankOf(s.choice.leaf))
	f.pending.Add(f.rankOfSelection(s.choice))
}

// reselect tells only the two members that a new selection concerns.
func (f *follower) reselect(ch *choice) {
	before, after := f.selections[ch.index], f.configuration.selection(ch)
	f.selections[ch.index] = after
	for _, member := range []*Symbol{before, after} {
		if member != nil && before != after {
			f.pending.Add(f.rankOf(member.leaf))
		}
	}
}

// recomputeNode reports whether the users of a node have to follow.
func (f *follower) recomputeNode(rank int) bool {
	if g := f.gates[rank]; g.op.isConnective() {
		memo := f.configuration.memo
		before := memo[g.id]
		memo[g.id] = g.op.apply(memo[g.left]-1, memo[g.right]-1) + 1
		return memo[g.id] != before
	}
	n := f.nodes[rank]
	if n.expr == nil {
		f.reselect(n.choice)
		return false
	}
	return f.recompute(n.expr)
}

// recompute reports whether the value of e may have changed.
func (f *follower) recompute(e *expr) bool {
	c, s := f.configuration, e.symbol
	before := c.eval(e)
	c.memo[e.id] = 0
	if s == nil || s.kind != defined {
		return c.eval(e) != before || s != nil // of a probe, the text counts too
	}
	old := c.states[s.index]
	c.states[s.index] = state{}
	c.eval(e)
	old.written = c.states[s.index].written // no other value depends on that
	isChanged := c.states[s.index] != old
	if isChanged || f.isReread[s.index] {
		f.notKept.Put(s.index, !f.isKept(c, f.assignment, s))
		f.isReread[s.index] = false
	}
	if !isChanged {
		return false
	}
	f.changed = append(f.changed, s.index)
	return true
}

// The dependencies of a model say what is computed from what.
type dependencies struct {
	nodes []node            // by rank; each comes after its inputs
	gates []gate            // by rank
	users incremental.Index // by rank

	exprRanks, selectionRanks []int32 // by id, and by choice; each is the rank + 1
}

// A node is an expression, or else the selection of a choice. The leaf of a symbol stands for
// its state.
type node struct {
	expr   *expr
	choice *choice
}

// A gate has all that it takes to compute a connective again. Most nodes are such, and reading
// their expressions, which lie all over memory, would take most of the time.
type gate struct {
	op              operator
	id, left, right int32
}

func (m *Model) gateOf(e *expr) gate {
	if e == nil || !e.op.isConnective() {
		return gate{}
	}
	return gate{e.op, e.id, cmp.Or(e.left, m.yes).id, cmp.Or(e.right, m.yes).id}
}

func (d *dependencies) rankOf(e *expr) int             { return int(d.exprRanks[e.id]) - 1 }
func (d *dependencies) rankOfSelection(ch *choice) int { return int(d.selectionRanks[ch.index]) - 1 }

func newDependencies(m *Model) *dependencies {
	d := &dependencies{exprRanks: make([]int32, m.exprs), selectionRanks: make([]int32, len(m.choices))}
	d.nodes, d.gates = make([]node, 0, m.exprs+len(m.choices)), make([]gate, 0, m.exprs+len(m.choices))
	type edge struct{ input, user int32 }
	edges := make([]edge, 0, 3*m.exprs)
	var inputs []int32 // of all the nodes that are being visited
	var visit func(n node) int32
	use := func(e *expr) {
		if e != nil {
			rank := visit(node{expr: e}) // on its own line, since it may move the slice
			inputs = append(inputs, rank)
		}
	}
	visit = func(n node) int32 {
		var slot *int32
		if n.expr != nil {
			slot = &d.exprRanks[n.expr.id]
		} else {
			slot = &d.selectionRanks[n.choice.index]
		}
		if *slot != 0 {
			return *slot - 1
		}
		if e := n.expr; e != nil && e.symbol != nil && e.symbol.choice != nil {
			visit(node{choice: e.symbol.choice}) // no edge: see reselect
		}
		base := len(inputs)
		m.listInputs(n, use)
		rank := int32(len(d.nodes))
		d.nodes, d.gates = append(d.nodes, n), append(d.gates, m.gateOf(n.expr))
		*slot = rank + 1
		for _, input := range inputs[base:] {
			edges = append(edges, edge{input, rank})
		}
		inputs = inputs[:base]
		return rank
	}
	for _, s := range slices.Concat(m.Symbols, m.probes) {
		visit(node{expr: s.leaf})
	}
	d.users = incremental.NewIndex(len(d.nodes), func(add func(input, user int)) {
		for _, e := range edges {
			add(int(e.input), int(e.user))
		}
	})
	return d
}

// listInputs visits all that evaluate.go reads to compute a node.
func (m *Model) listInputs(n node, visit func(*expr)) {
	visitModules := func(t Type) {
		if t == Tristate && m.modules != nil {
			visit(m.modules.leaf)
		}
	}
	switch e := n.expr; {
	case e == nil:
		visit(n.choice.leaf)
		for _, p := range n.choice.defaults {
			visit(p.guard)
		}
		for _, member := range n.choice.members {
			visitModules(member.Type)
			visit(member.prompted)
		}
	case e.op == opModule:
		visitModules(Tristate)
	case e.op == opChoice:
		visitModules(e.choice.typ)
		visit(e.choice.prompted)
	case e.op != opSymbol:
		visit(e.left)
		visit(e.right)
	case e.symbol.kind == defined:
		s := e.symbol
		visitModules(s.Type)
		visit(s.prompted)
		visit(s.selected)
		visit(s.implied)
		s.valueInputs(visit)
		if s.choice != nil {
			visit(s.choice.leaf)
		}
		if len(s.impliedBy) > 0 {
			for _, definition := range s.entries {
				visit(definition.dependency)
			}
		}
	}
}
