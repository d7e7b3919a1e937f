package semantics

// The evaluator computes two things for each node, when they are first needed:
// whether it is active, and its value. Where one turns out to need itself, a
// guess stands in for it, and cycles.go takes over.

import (
	"cmp"
	"slices"

	"cdltool/cdl"
	"cdltool/logic"
)

// An input is all that the user decides.
type input struct {
	Semantics
	model    *cdl.Model
	settings []setting // by node
	unloaded []bool    // by node
	target   int       // an index into the targets of the configuration, or noTarget
	risk     loadingRisk

	// Under an open world, names that no package defines have a state too.
	// Their indexes follow those of the model's nodes.
	outside       map[string]int
	outsideStates []NodeState
}

// A setting is a value that overrides the default.
type setting struct {
	given, enabled bool
	data           cdl.Value
}

func newInput(c *cdl.Configuration, s Semantics) *input {
	n := len(c.Model.Nodes)
	in := &input{Semantics: s, model: c.Model, settings: make([]setting, n), unloaded: make([]bool, n), target: noTarget, risk: loadingRisk{always: true}}
	if loaded, err := c.Model.Loading(func(pkg string) bool { return !c.Absent[pkg] }); err == nil {
		in.model = loaded
	}
	for i, node := range c.Model.Nodes {
		in.unloaded[i] = c.Absent[node.Package]
	}
	for name, value := range c.Values {
		if i, ok := in.model.Index(name); ok {
			in.settings[i] = setting{true, value.Enabled, value.Data}
		}
	}
	return in
}

// clone returns a copy of in whose settings can be changed.
func (in input) clone() *input {
	in.settings = slices.Clone(in.settings)
	return &in
}

// lookup returns the index of the loaded node with the given name.
func (in *input) lookup(name string) (int, bool) {
	if i, ok := in.model.Index(name); ok {
		return i, !in.unloaded[i]
	}
	i, ok := in.outside[name]
	return i, ok
}

type evaluator struct {
	*input
	nodes     []NodeState
	progress  [][2]progress // by node and aspect
	conflicts []Conflict

	guesses []NodeState
	guessed []fact // where a guess was used

	counts []int64 // by interface, if a follower keeps them up to date
}

// A fact is one aspect of one node.
type fact struct {
	node   int
	aspect aspect
}

type aspect uint8

const (
	activity aspect = iota
	valuation
)

// A progress says how far the computation of a fact has come.
type progress uint8

const (
	notStarted progress = iota
	started
	startedAndGuessed
	finished
)

// newEvaluator returns an evaluator that knows nothing yet. Without guesses, it guesses
// that nodes are off.
func (in *input) newEvaluator(guesses []NodeState) *evaluator {
	count := len(in.model.Nodes)
	e := &evaluator{input: in, guesses: guesses, nodes: make([]NodeState, count), progress: make([][2]progress, count)}
	for _, state := range in.outsideStates {
		e.nodes = append(e.nodes, state)
		e.progress = append(e.progress, [2]progress{finished, finished})
	}
	return e
}

// pass evaluates every node once.
func (in *input) pass(guesses []NodeState) *evaluator {
	e, count := in.newEvaluator(guesses), len(in.model.Nodes)
	for i := range count {
		if !in.unloaded[i] {
			e.know(i, activity)
			e.know(i, valuation)
		}
	}
	for i := range count {
		if !in.unloaded[i] {
			e.check(i)
		}
	}
	slices.SortStableFunc(e.conflicts, func(a, b Conflict) int { return cmp.Compare(a.Feature, b.Feature) })
	return e
}

// know returns a state of node i in which the given aspect is filled in.
func (e *evaluator) know(i int, a aspect) *NodeState {
	progress := &e.progress[i][a]
	switch *progress {
	case started: // the fact needs itself
		*progress = startedAndGuessed
		e.guessed = append(e.guessed, fact{i, a})
		if e.guesses == nil {
			e.guesses = make([]NodeState, len(e.nodes))
		}
		return &e.guesses[i]
	case startedAndGuessed:
		return &e.guesses[i]
	case notStarted:
		*progress = started
		if a == activity {
			e.nodes[i].Active = e.computeActive(i)
		} else {
			e.nodes[i].Enabled, e.nodes[i].Data = e.computeValue(i)
		}
		*progress = finished
	}
	return &e.nodes[i]
}

// on reports whether node i is active and enabled. It asks first for what cannot
// lead into a cycle.
func (e *evaluator) on(i int) bool {
	if i < len(e.model.Nodes) && !e.settings[i].given {
		n := e.model.Nodes[i]
		return e.know(i, activity).Active && (!n.Flavor.HasBool() || e.know(i, valuation).Enabled)
	}
	return e.know(i, valuation).Enabled && e.know(i, activity).Active
}

// reference is equation 7.
func (e *evaluator) reference(i int) cdl.Value {
	switch {
	case i < len(e.model.Nodes) && e.unloaded[i] || !e.on(i):
		return cdl.Int(0)
	case i < len(e.model.Nodes) && !e.model.Nodes[i].Flavor.HasData():
		return cdl.Int(1)
	}
	return e.know(i, valuation).Data
}

// computeActive is equation 12, without the node's own enabled value.
func (e *evaluator) computeActive(i int) bool {
	if parent := e.model.Parent(i); parent != logic.NoFeature && !e.unloaded[parent] && !e.on(parent) {
		return false
	}
	activeIf, requires := e.conditions(e.model.Nodes[i])
	return !slices.ContainsFunc(activeIf, func(p *cdl.Property) bool { return !e.goal(i, "active_if", p) }) &&
		!slices.ContainsFunc(requires, func(p *cdl.Property) bool { return !e.goal(i, "requires", p) })
}

// goal reports whether a goal is met. One that has no value is a conflict of
// its own, and otherwise counts as met.
func (e *evaluator) goal(i int, keyword string, p *cdl.Property) bool {
	v, ok := e.property(i, keyword, p)
	return !ok || e.meets(v)
}

// property evaluates p. If that fails it records a conflict, and returns 0.
func (e *evaluator) property(i int, keyword string, p *cdl.Property) (cdl.Value, bool) {
	v, err := e.eval(e.expr(p))
	if err != nil {
		e.conflicts = append(e.conflicts, Conflict{ConflictEval, p.Origin(i, keyword), p.Exprs, err.Error()})
		return cdl.Int(0), false
	}
	return v, true
}

// computeValue is equations 13, 14 and 16.
func (e *evaluator) computeValue(i int) (enabled bool, data cdl.Value) {
	n := e.model.Nodes[i]
	given := e.settings[i]
	switch {
	case n.Kind == cdl.KindInterface:
		data = cdl.Int(e.implementors(i))
	case n.Calculated != nil:
		data, _ = e.property(i, "calculated", n.Calculated)
	case given.given && e.isFree(n):
		return e.flavored(n.Flavor, given.enabled, given.data)
	case n.Kind == cdl.KindPackage:
		return true, cdl.Text(e.model.Version(n.Name))
	case n.Default != nil:
		if v, err := e.eval(e.expr(n.Default)); err == nil { // check reports the error
			data = v
		}
	}
	return e.computedValue(n.Flavor, data)
}

// computedValue returns the value that the result of an expression gives a node.
func (s Semantics) computedValue(flavor cdl.Flavor, data cdl.Value) (bool, cdl.Value) {
	enabled := s.Bool(data)
	if !enabled && flavor == cdl.FlavorBoolData && s == ECos {
		data = cdl.Int(0)
	}
	return s.flavored(flavor, enabled, data)
}

// flavored keeps the parts of a value that a flavor has.
func (s Semantics) flavored(flavor cdl.Flavor, enabled bool, data cdl.Value) (bool, cdl.Value) {
	if !flavor.HasData() {
		data = s.fixedData(flavor)
	}
	return enabled || !flavor.HasBool(), data
}

// implementors is the size of the set of equation 17.
func (e *evaluator) implementors(i int) (count int64) {
	if e.counts != nil {
		return e.counts[i]
	}
	for _, implementor := range e.countedBy(e.model, i) {
		if !e.unloaded[implementor] && e.on(implementor) {
			count++
		}
	}
	return count
}

// countedBy returns what an interface counts: properties in libcdl, and nodes
// in the paper.
func (s Semantics) countedBy(m *cdl.Model, i int) []int {
	if s == Paper {
		return slices.Compact(slices.Clone(m.Implementors(i)))
	}
	return m.Implementors(i)
}

// check finds the conflicts of node i that do not decide its state.
func (e *evaluator) check(i int) {
	n, state := e.model.Nodes[i], e.nodes[i]
	if n.Default != nil && e.Semantics == ECos && e.expr(n.Default).Op != cdl.OpConstant {
		e.property(i, "default_value", n.Default)
	}
	if n.LegalValues != nil && (state.On() || e.Semantics == Paper) {
		if conflict := e.checkLegalValues(i); conflict != nil {
			e.conflicts = append(e.conflicts, *conflict)
		}
	}
	if state.On() && e.Semantics == ECos {
		for _, p := range n.Requires {
			if !e.goal(i, "requires", p) {
				e.conflicts = append(e.conflicts, Conflict{ConflictRequires, p.Origin(i, "requires"), p.Exprs, ""})
			}
		}
	}
}

// checkLegalValues is equation 15. It returns nil if there is no conflict.
func (e *evaluator) checkLegalValues(i int) *Conflict {
	n := e.model.Nodes[i]
	if !n.Flavor.HasData() {
		return nil
	}
	switch legal, err := e.member(e.nodes[i].Data, n.LegalValues); {
	case err != nil:
		return &Conflict{ConflictEval, n.LegalValues.Origin(i), n.LegalValues.Exprs(), err.Error()}
	case !legal:
		return &Conflict{ConflictLegalValues, n.LegalValues.Origin(i), n.LegalValues.Exprs(), ""}
	}
	return nil
}
