package semantics

// Realize for a series of solutions. A node's state is computed again when its setting
// or a node that it uses has changed, each after those that it uses; then the same goes
// for its conflicts. That is right only where the order of loading cannot matter, so a
// model with a cycle or a loading risk is left to Realize.

import (
	"slices"

	"cdltool/cdl"
	"cdltool/internal/incremental"
	"cdltool/logic"
)

// A follower has two tasks for each node. That for its state is its rank, and that for its
// conflicts is its index after all the ranks.
type follower struct {
	*lowerer
	state      *evaluator
	assignment *logic.Assignment

	order, ranks []int             // the nodes by rank, and the reverse
	users        incremental.Index // by node: tasks
	goalInputs   incremental.Index // by node: the nodes that its requires and legal_values name
	// watchers has, by node, the tasks of the nodes that were on when their goals last read it. The
	// goals of a node that is off do not count, and it may be one of thousands.
	watchers   [][]int32
	interfaces incremental.Index // by node: those that it implements
	readers    incremental.Index // by Term: the nodes whose setting is read off it
	spelled    []int             // the nodes whose data can hang on any term
	pending    incremental.Queue // of tasks
	failing    incremental.Set   // the tasks that meet a conflict
	isReread   []bool            // by node
	changed    []int
}

// CanFollow implements logic.IncrementalEvaluator.
func (l *lowerer) CanFollow() bool {
	isPlain := l.Semantics == ECos && l.mode != editable && !l.model.IsUnion() && len(l.targets)+len(l.outside) == 0
	hasCycle := len(l.cuts) > 0 || l.hasValueCycle // which is quicker to tell than the order
	return isPlain && !hasCycle && len(l.start.risk.nodes) == 0 && len(dependencyOrder(l.model)) == len(l.model.Nodes)
}

// visitNamed visits the nodes that some expressions name.
func visitNamed(m *cdl.Model, exprs []*cdl.Expr, visit func(node int)) {
	for _, expr := range exprs {
		for x := range expr.All() {
			if i, ok := m.Index(x.Name); ok {
				visit(i)
			}
		}
	}
}

// visitStateInputs visits the nodes that computeActive and computeValue read for node i.
func visitStateInputs(m *cdl.Model, i int, visit func(node int)) {
	if parent := m.Parent(i); parent != logic.NoFeature {
		visit(parent)
	}
	for _, implementor := range m.Implementors(i) {
		visit(implementor)
	}
	for keyword, p := range m.Nodes[i].Properties() {
		if keyword != "requires" {
			visitNamed(m, p.Exprs, visit)
		}
	}
}

// dependencyOrder lists each node after the inputs of its state. It leaves out those that
// are in a cycle, or after one.
func dependencyOrder(m *cdl.Model) (order []int) {
	users, waiting := make([][]int, len(m.Nodes)), make([]int, len(m.Nodes))
	for i := range m.Nodes {
		visitStateInputs(m, i, func(input int) {
			users[input] = append(users[input], i)
			waiting[i]++
		})
		if waiting[i] == 0 {
			order = append(order, i)
		}
	}
	for next := 0; next < len(order); next++ {
		for _, user := range users[order[next]] {
			waiting[user]--
			if waiting[user] == 0 {
				order = append(order, user)
			}
		}
	}
	return order
}

// Follow implements logic.IncrementalEvaluator.
func (l *lowerer) Follow(a *logic.Assignment) logic.Follower {
	count := len(l.model.Nodes)
	f := &follower{
		lowerer: l, assignment: a, order: dependencyOrder(l.model), ranks: make([]int, count), isReread: make([]bool, count),
		pending: incremental.NewQueue(2 * count), failing: incremental.NewSet(2 * count),
	}
	in := l.choices(f.newReader())
	in.risk, in.target = l.start.risk, noTarget
	f.state = in.pass(nil)
	for rank, i := range f.order {
		f.ranks[i] = rank
	}
	for _, c := range f.state.conflicts { // so that the first Update finds them again
		f.reread(c.Feature)
	}
	for i, n := range l.nodes[:count] {
		if slices.ContainsFunc(n.choice.data.cases, func(c valueCase) bool { return c.opaque != nil || c.numeral != nil }) {
			f.spelled = append(f.spelled, i)
		}
	}
	f.users = incremental.NewIndex(count, f.listUsers)
	f.goalInputs = incremental.NewIndex(count, f.listGoalInputs)
	f.interfaces = incremental.NewIndex(count, f.listInterfaces)
	f.watchers = make([][]int32, count)
	counts := make([]int64, count)
	for i := range count {
		counts[i] = f.state.implementors(i)
		f.watch(i)
	}
	f.state.counts = counts
	f.readers = incremental.NewIndex(l.terms.Len(), f.listReaders)
	return f
}

func (f *follower) newReader() *reader {
	return &reader{Semantics: f.Semantics, Assignment: f.assignment, texts: map[*opaque]cdl.Value{}}
}

func (f *follower) listUsers(add func(node, task int)) {
	for i, n := range f.model.Nodes {
		visitStateInputs(f.model, i, func(input int) { add(input, f.ranks[i]) })
		isChecked := func(input int) { add(input, len(f.order)+i) }
		isChecked(i)
		if n.Default != nil {
			visitNamed(f.model, n.Default.Exprs, isChecked)
		}
	}
}

func (f *follower) listGoalInputs(add func(node, input int)) {
	for i, n := range f.model.Nodes {
		isRead := func(input int) { add(i, input) }
		for _, p := range n.Requires {
			visitNamed(f.model, p.Exprs, isRead)
		}
		if n.LegalValues != nil {
			visitNamed(f.model, n.LegalValues.Exprs(), isRead)
		}
	}
}

func (f *follower) listInterfaces(add func(implementor, implemented int)) {
	for i := range f.model.Nodes {
		for _, implementor := range f.model.Implementors(i) {
			add(implementor, i)
		}
	}
}

// watch has the goals of node i checked again once something that they name has changed.
func (f *follower) watch(i int) {
	if f.state.nodes[i].On() {
		for _, input := range f.goalInputs.Of(i) {
			f.watchers[input] = append(f.watchers[input], int32(len(f.order)+i))
		}
	}
}

// listReaders names the terms that readChoice reads.
func (f *follower) listReaders(add func(term, node int)) {
	for i, n := range f.nodes[:len(f.order)] {
		for _, b := range []logic.Bool{n.loaded, n.keep, n.choice.enabled} {
			add(int(b.Term()), i)
		}
		for _, c := range n.choice.data.cases {
			add(int(c.when.Term()), i)
			add(int(c.integer.Term()), i)
		}
	}
}

// Configuration implements logic.Follower.
func (f *follower) Configuration() logic.Configuration {
	return &witness{lowerer: f.lowerer, state: f.state}
}

// Update implements logic.Follower.
func (f *follower) Update(changed []logic.Term) (features []int, isValid bool) {
	e, r := f.state, f.newReader()
	choose := func(i int) {
		setting, unloaded := e.settings[i], e.unloaded[i]
		f.readChoice(e.input, r, i)
		if e.settings[i] != setting || e.unloaded[i] != unloaded {
			f.reread(i)
		}
	}
	for _, i := range f.spelled {
		choose(i)
	}
	for _, x := range changed {
		for _, i := range f.readers.Of(int(x)) {
			choose(int(i))
		}
	}
	f.changed = f.changed[:0]
	for task := range f.pending.Drain {
		e.conflicts = nil
		if task < len(f.order) {
			f.recompute(f.order[task])
		} else if i := task - len(f.order); !e.unloaded[i] {
			e.check(i)
			f.watch(i)
		}
		f.failing.Put(task, len(e.conflicts) > 0)
	}
	if !f.failing.IsEmpty() || r.hasRespelled || e.risk.appliesTo(e.input) {
		return f.changed, false
	}
	_, err := f.verify(e) // which leaves only the assumptions
	return f.changed, err == nil
}

func (f *follower) reread(i int) {
	f.isReread[i] = true
	f.pending.Add(f.ranks[i])
}

func (f *follower) recompute(i int) {
	e := f.state
	old := e.nodes[i]
	e.nodes[i], e.progress[i] = NodeState{}, [2]progress{}
	if !e.unloaded[i] {
		e.know(i, activity)
		e.know(i, valuation)
	}
	if e.nodes[i] != old || f.isReread[i] {
		f.changed = append(f.changed, i)
		f.pending.AddAll(f.users.Of(i))
		f.pending.AddAll(f.watchers[i])
		f.watchers[i] = f.watchers[i][:0]
	}
	for _, implemented := range f.interfaces.Of(i) {
		switch isOn := e.nodes[i].On(); {
		case isOn && !old.On():
			e.counts[implemented]++
		case !isOn && old.On():
			e.counts[implemented]--
		}
	}
	f.isReread[i] = false
}
