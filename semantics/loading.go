package semantics

// libcdl does not solve for a state: it reacts to changes. It loads the packages of a
// savefile one after another, gives the nodes their values, and then evaluates each
// property again whenever a node that it names has changed. Mostly that ends in the one
// state that a pass of the evaluator finds. The order matters in three cases:
//
//   - a cycle, which can have several states;
//   - an error in a goal, which stays a conflict if the goal is not evaluated again;
//   - the operator *, whose target is not watched for changes.
//
// This file takes libcdl's steps in libcdl's order, which was learned from its sources.

import (
	"cmp"
	"slices"

	"cdltool/cdl"
	"cdltool/logic"
	"cdltool/source"
)

// A reaction is a property of a node, which is evaluated when something changes.
type reaction struct {
	node     int
	keyword  string
	pos      source.Pos
	property *cdl.Property // or nil, for legal_values, implements and parent
	names    []string
	conflict *Conflict // or nil
}

// origin is for a reaction with a property.
func (r *reaction) origin() logic.Origin { return r.property.Origin(r.node, r.keyword) }

// A reference is a name in a property, which may be loaded later.
type reference struct {
	*reaction
	name   string
	serial int // how many references had to wait before it
}

type loader struct {
	*evaluator
	reactions  [][]*reaction // by node
	referrers  [][]*reaction // by node
	parents    []int         // as they stand
	children   [][]int
	overridden []bool // the node has its value from the savefile

	waiting    map[string][]reference
	references int

	newValues, newActivities []int // the changes that have not been passed on
	hasNewValue              []bool
}

// load returns the state in which libcdl is once it has read in as a savefile. It
// reports false if the changes do not come to an end.
func (in *input) load() (*evaluator, bool) {
	count := len(in.model.Nodes)
	partial := *in
	partial.unloaded = slices.Repeat([]bool{true}, count)
	l := &loader{
		evaluator: &evaluator{
			input: &partial, nodes: append(make([]NodeState, count), in.outsideStates...),
			progress: slices.Repeat([][2]progress{{finished, finished}}, count+len(in.outsideStates)),
		},
		reactions: make([][]*reaction, count), referrers: make([][]*reaction, count),
		parents: make([]int, count), children: make([][]int, count),
		overridden: make([]bool, count), hasNewValue: make([]bool, count), waiting: map[string][]reference{},
	}
	for first := 0; first < count; {
		end := first + 1
		for end < count && in.model.Nodes[end].Kind != cdl.KindPackage {
			end++
		}
		if !in.unloaded[first] {
			l.loadPackage(first, end)
		}
		first = end
	}
	for i, given := range in.settings {
		if n := in.model.Nodes[i]; given.given && !in.unloaded[i] && in.isFree(n) {
			l.overridden[i] = true
			l.setValue(i, given.enabled, given.data)
		}
	}
	hasEnded := l.propagate()
	for _, reactions := range l.reactions {
		for _, r := range reactions {
			if r.conflict != nil {
				l.conflicts = append(l.conflicts, *r.conflict)
			}
		}
	}
	l.input = in
	return l.evaluator, hasEnded
}

// loadPackage loads the nodes from first up to end, inactive at first.
func (l *loader) loadPackage(first, end int) {
	nodes := l.model.Nodes
	var reactions []*reaction // in source order
	var arrived []reference
	for i := first; i < end; i++ {
		l.unloaded[i] = false
		l.nodes[i].Enabled, l.nodes[i].Data = l.flavored(nodes[i].Flavor, false, cdl.Int(0))
		l.parents[i] = logic.NoFeature
		if enclosing, ok := l.lookup(nodes[i].Enclosing); ok && enclosing < i {
			l.move(i, enclosing)
		}
		l.reactions[i] = reactionsOf(i, nodes[i])
		reactions = append(reactions, l.reactions[i]...)
		slices.SortStableFunc(reactions[len(reactions)-len(l.reactions[i]):], func(a, b *reaction) int {
			return cmp.Or(cmp.Compare(a.pos.Line, b.pos.Line), cmp.Compare(a.pos.Col, b.pos.Col))
		})
		arrived = append(arrived, l.waiting[nodes[i].Name]...)
	}
	for _, r := range reactions {
		for _, name := range r.names {
			l.bind(r, name)
		}
	}
	slices.SortFunc(arrived, func(a, b reference) int { return cmp.Compare(a.serial, b.serial) })
	for _, waiter := range arrived {
		l.bind(waiter.reaction, waiter.name)
		l.react(waiter.reaction)
	}
	for _, r := range reactions {
		l.react(r)
	}
	for i := first; i < end; i++ {
		l.testActive(i)
	}
	if n := nodes[first]; n.Kind == cdl.KindPackage {
		l.setValue(first, true, cdl.Text(l.model.Version(n.Name)))
	}
}

func reactionsOf(i int, n *cdl.Node) (reactions []*reaction) {
	add := func(keyword string, pos source.Pos, p *cdl.Property, names ...string) {
		reactions = append(reactions, &reaction{node: i, keyword: keyword, pos: pos, property: p, names: names})
	}
	for keyword, p := range n.Properties() {
		add(keyword, p.Pos, p, cdl.Names(p.Exprs)...)
	}
	if n.LegalValues != nil {
		add("legal_values", n.LegalValues.Pos, nil, cdl.Names(n.LegalValues.Exprs())...)
	}
	for _, implemented := range n.Implements {
		add("implements", implemented.Pos, nil, implemented.Name)
	}
	if n.Parent != n.Enclosing {
		add("parent", n.ParentPos, nil, n.Parent)
	}
	return reactions
}

// bind makes r follow the node with that name, now or once it is loaded.
func (l *loader) bind(r *reaction, name string) {
	for _, dialog := range l.model.Dialogs(name) { // which has no state, but for that of its parent
		if parent := dialogParent(l.model, dialog); parent != logic.NoFeature {
			l.referrers[parent] = append(l.referrers[parent], r)
		}
		name = dialog.Package
	}
	target, isLoaded := l.lookup(name)
	isLoaded = isLoaded && target < len(l.model.Nodes)
	if !isLoaded {
		l.waiting[name] = append(l.waiting[name], reference{r, name, l.references})
		l.references++
	}
	switch parent := l.model.Parent(r.node); {
	case r.keyword == "parent" && !isLoaded:
		l.move(r.node, logic.NoFeature)
		l.testActive(r.node)
	case !isLoaded:
	case r.keyword == "parent":
		l.move(r.node, parent)
		l.testActive(r.node)
	case r.keyword == "implements":
		l.count(target)
	default:
		l.referrers[target] = append(l.referrers[target], r)
	}
}

func (l *loader) move(i, parent int) {
	if old := l.parents[i]; old != logic.NoFeature {
		l.children[old] = slices.DeleteFunc(l.children[old], func(child int) bool { return child == i })
	}
	l.parents[i] = parent
	if parent != logic.NoFeature {
		l.children[parent] = append(l.children[parent], i)
	}
}

// react evaluates a property again.
func (l *loader) react(r *reaction) {
	switch i := r.node; r.keyword {
	case "active_if":
		l.testActive(i)
	case "requires", "legal_values":
		l.checkGoal(r)
	case "default_value", "calculated":
		if data, _ := l.compute(r); !l.overridden[i] {
			enabled, data := l.computedValue(l.model.Nodes[i].Flavor, data)
			l.setValue(i, enabled, data)
		}
	}
}

// compute evaluates a property. An error is its conflict until it is next evaluated.
func (l *loader) compute(r *reaction) (cdl.Value, bool) {
	v, err := l.eval(l.expr(r.property))
	r.conflict = nil
	if err != nil {
		r.conflict = &Conflict{ConflictEval, r.origin(), r.property.Exprs, err.Error()}
		return cdl.Int(0), false
	}
	return v, true
}

// checkGoal checks a requires or legal_values of a node that is on. Of one that is off
// it forgets that the goal is unmet, but not that it had no value.
func (l *loader) checkGoal(r *reaction) {
	switch i := r.node; {
	case !l.nodes[i].On():
		if r.conflict != nil && r.conflict.Kind != ConflictEval {
			r.conflict = nil
		}
	case r.keyword == "legal_values":
		r.conflict = l.checkLegalValues(i)
	default:
		if v, ok := l.compute(r); ok && !v.Nonzero() {
			r.conflict = &Conflict{ConflictRequires, r.origin(), r.property.Exprs, ""}
		}
	}
}

func (l *loader) testActive(i int) {
	active := l.parents[i] == logic.NoFeature || l.nodes[l.parents[i]].On()
	for _, r := range l.reactions[i] {
		if active && r.keyword == "active_if" {
			v, ok := l.compute(r)
			active = !ok || v.Nonzero()
		}
	}
	if active != l.nodes[i].Active {
		l.nodes[i].Active = active
		l.newActivities = append(l.newActivities, i)
		l.countIn(i)
	}
}

// setValue gives node i a value. A new spelling of the same number is no change,
// unless it makes an integer a double.
func (l *loader) setValue(i int, enabled bool, data cdl.Value) {
	state, old := &l.nodes[i], l.nodes[i]
	state.Enabled, state.Data = l.flavored(l.model.Nodes[i].Flavor, enabled, data)
	_, wasInteger := old.Data.Integer()
	isSame := state.Enabled == old.Enabled && l.equal(state.Data, old.Data) && !(wasInteger && l.isWholeDouble(state.Data))
	if !isSame && !l.hasNewValue[i] {
		l.hasNewValue[i] = true
		l.newValues = append(l.newValues, i)
	}
	if state.Enabled != old.Enabled {
		l.countIn(i)
	}
}

// countIn updates the interfaces that node i implements.
func (l *loader) countIn(i int) {
	for _, implemented := range l.model.Nodes[i].Implements {
		if j, ok := l.lookup(implemented.Name); ok && j < len(l.model.Nodes) {
			l.count(j)
		}
	}
}

func (l *loader) count(i int) {
	if l.model.Nodes[i].Kind == cdl.KindInterface {
		count := l.implementors(i)
		l.setValue(i, count > 0, cdl.Int(count))
	}
}

// propagate passes on the changes, those of values first. It reports false if there
// are so many that they seem to go round for ever.
func (l *loader) propagate() bool {
	for range maxPasses*5 + 20*len(l.model.Nodes) {
		var i int
		switch {
		case len(l.newValues) > 0:
			i, l.newValues = l.newValues[0], l.newValues[1:]
			l.hasNewValue[i] = false
		case len(l.newActivities) > 0:
			i, l.newActivities = l.newActivities[0], l.newActivities[1:]
		default:
			return true
		}
		for _, r := range l.reactions[i] {
			if r.keyword == "requires" || r.keyword == "legal_values" {
				l.checkGoal(r)
			}
		}
		for _, child := range l.children[i] {
			l.testActive(child)
		}
		for _, r := range l.referrers[i] {
			l.react(r)
		}
	}
	return false
}
