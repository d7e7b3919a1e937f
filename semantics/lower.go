package semantics

// The lowering takes the same steps as the evaluator, but computes with terms
// over the user's choices instead of plain values. Where the evaluator would
// record a conflict, the lowering adds a constraint that rules it out. A function
// that "mirrors" one of the evaluator has to change whenever that one does.

import (
	"slices"

	"cdltool/cdl"
	"cdltool/logic"
	"cdltool/source"
)

// Options say which configurations count.
type Options struct {
	Semantics Semantics
	// KeepPackages keeps even the packages that the configuration calls removable.
	KeepPackages bool
	// KeepValues fixes the values that the configuration has from the user.
	KeepValues bool
	// OpenWorld makes a name that nothing defines unknown instead of 0.
	OpenWorld bool
	// StatesOnly promises that nobody will ask about data, which lets the formula be
	// smaller. It must not be set for [DataTermsOf].
	StatesOnly bool
	// Assume holds goals that have to be met.
	Assume []*cdl.Property
	// Wishes have to be granted, and cost a repair nothing.
	Wishes []Wish
}

// Lower states the valid configurations of c's model as a Problem. The values
// of c are where a search starts, and no constraint.
func Lower(c *cdl.Configuration, opts Options) *logic.Problem {
	opts.Assume = slices.Clone(opts.Assume)
	for _, wish := range opts.Wishes {
		opts.Assume = append(opts.Assume, wish.goal)
	}
	return lowerModel(c, opts, lean)
}

// A mode says what a Problem is built for.
type mode uint8

const (
	lean     mode = iota // definitions are substituted, and data is kept to its legal values
	itemized             // every statement is a constraint that can be left out
	editable             // every choice is "as it was" or "changed"; see edit.go
)

type lowerer struct {
	Semantics
	options Options
	mode    mode
	config  *cdl.Configuration
	model   *cdl.Model
	start   *evaluator // the state of config, which gives the hints

	terms    *logic.Terms
	problem  *logic.Problem
	origin   logic.Origin // the statement that is being lowered
	nodes    []*loweredNode
	packages map[string]logic.Bool // whether each is loaded
	targets  []logic.Bool          // whether each is chosen
	unlisted map[string]logic.Bool // hardware that is loaded without its target
	outside  map[string]int        // undefined names, in an open world
	reads    *readSet
	opaques  []*opaque // oldest first

	switches map[logic.Origin]logic.Bool // of the statements, while they are being itemized

	cuts          []cycleCut
	hasValueCycle bool

	sharedData map[string]symbolic // by the definitions of a name

	// The new variables for a result that is approximated, so that the same
	// operation has the same result wherever it is written.
	wrapped   map[operation]logic.Int
	fractions map[operation]symbolic
	shortened map[valueCase][]shortening // by the first case
}

// A loweredNode holds the terms for a node, or for an undefined name.
type loweredNode struct {
	progress [2]progress // by aspect
	loaded   logic.Bool
	active   logic.Bool // which implies loaded
	value    nodeValue
	choice   nodeValue  // what the user decides; no cases if nothing
	keep     logic.Bool // the node has its starting value instead

	isListed bool // the value is legal, whatever is chosen

	reference symbolic // cached; no cases until it is needed
	isTrue    cachedBool
	isTested  cachedBool
}

type cachedBool struct {
	term    logic.Bool
	isKnown bool
}

type nodeValue struct {
	enabled logic.Bool
	data    symbolic
}

func newLowerer(c *cdl.Configuration, opts Options, mode mode) *lowerer {
	risk := findLoadingRisk(c.Model)
	l := &lowerer{
		Semantics: opts.Semantics, options: opts, mode: mode, config: c, model: c.Model,
		start: startingState(c, opts.Semantics, risk, mode),
		terms: logic.NewTerms(), packages: map[string]logic.Bool{"": logic.True}, outside: map[string]int{},
		sharedData: map[string]symbolic{}, wrapped: map[operation]logic.Int{}, fractions: map[operation]symbolic{},
		shortened: map[valueCase][]shortening{},
	}
	l.problem = &logic.Problem{Terms: l.terms}
	return l
}

// lowerModel mirrors pass, which is equation 11.
func lowerModel(c *cdl.Configuration, opts Options, mode mode) *logic.Problem {
	l := newLowerer(c, opts, mode)
	l.reads = readsOf(c.Model.Nodes, opts.Assume)
	l.reserve()
	l.problem.Features = c.Model.Features()
	l.problem.Groups = l.groups(c.Model)
	l.problem.Evaluator = l
	l.problem.Outline = l.outline
	if mode == lean {
		l.problem.Itemize = func() *logic.Problem { return lowerModel(c, opts, itemized) }
		l.problem.Edit = func() *logic.Problem { return lowerModel(c, opts, editable) }
	}
	if mode == itemized {
		l.switches = map[logic.Origin]logic.Bool{}
	}
	l.loadPackages()
	l.constrainPackages()
	for i := range l.model.Nodes {
		f := &l.problem.Features[i]
		f.Active, f.On, f.True = l.active(i), l.on(i), l.isTrue(i)
		f.Optional = f.Optional || l.Semantics == Paper && l.model.Nodes[i].Kind == cdl.KindPackage
	}
	for i := range l.model.Nodes {
		l.constrainNode(i)
	}
	for _, p := range opts.Assume {
		l.origin = p.Origin(logic.NoFeature, "assume")
		l.constrain(l.satisfied(p))
	}
	l.relateAtoms()
	if mode == itemized {
		l.noteUses()
		l.switches = nil
	}
	return l.problem
}

// reserve makes room for about as much as the nodes of eCos come to.
func (l *lowerer) reserve() {
	nodes := len(l.model.Nodes)
	terms, variables, constraints := 5*nodes, 3*nodes/2, nodes/2
	if l.mode == itemized {
		terms, variables, constraints = 15*nodes, 4*nodes, 2*nodes
	}
	l.terms.GrowVariables(variables)
	l.terms.Grow(terms)
	l.problem.Constraints = make([]logic.Constraint, 0, constraints)
}

// startingState evaluates c. The nodes of an absent package get the state that
// they would have if all were loaded.
func startingState(c *cdl.Configuration, s Semantics, risk loadingRisk, mode mode) *evaluator {
	in := newInput(c, s)
	in.risk = risk
	var start *evaluator
	if s == ECos && mode != editable { // for hints, the order of loading is not worth its cost
		start = in.pass(nil)
	} else {
		start = in.evaluate()
	}
	if c.Model.IsUnion() {
		fillAbsent(start.nodes, c, s)
	} else if len(c.Absent) > 0 {
		everything := *start.input
		everything.unloaded = make([]bool, len(start.unloaded))
		for i, state := range everything.evaluate().nodes {
			if start.unloaded[i] {
				start.nodes[i] = state
			}
		}
	}
	return start
}

// noteUses fills in the names and operators that each statement mentions.
func (l *lowerer) noteUses() {
	for j := range l.problem.Constraints {
		c := &l.problem.Constraints[j]
		if c.Uses != nil { // a statement about packages
			continue
		}
		c.Uses = []string{} // nil would mean that they are not known
		pkg := l.packageOf(c.Origin)
		c.Structural = c.Role == logic.RoleParent || c.Property == "package"
		note := func(pos source.Pos, exprs []*cdl.Expr) {
			if pos == c.Pos {
				for _, name := range cdl.Names(exprs) {
					c.Uses = append(c.Uses, l.labels(name, pkg)...)
				}
				c.Operators = append(c.Operators, operatorsIn(exprs)...)
			}
		}
		switch {
		case c.Feature == logic.NoFeature:
			for _, p := range l.options.Assume {
				note(p.Pos, p.Exprs)
			}
		case c.Role == logic.RoleParent:
			c.Uses = append(c.Uses, l.labels(c.Text, pkg)...)
		case c.Role == logic.RoleInterface:
			for _, implementor := range l.model.Implementors(c.Feature) {
				c.Uses = append(c.Uses, l.model.Label(implementor))
			}
		case c.Property == "legal_values":
			note(c.Pos, l.model.Nodes[c.Feature].LegalValues.Exprs())
		default:
			for keyword, p := range l.model.Nodes[c.Feature].Properties() {
				if p.Pos == c.Pos && p.Origin(c.Feature, keyword) == c.Origin {
					note(p.Pos, p.Exprs)
				}
			}
		}
	}
}

func operatorsIn(exprs []*cdl.Expr) (operators []string) {
	for _, expr := range exprs {
		for e := range expr.All() {
			if e.Op != cdl.OpConstant && e.Op != cdl.OpReference {
				operators = append(operators, e.Op.String())
			}
		}
	}
	return operators
}

// owner names the node whose statement is being lowered. New variables belong to it.
func (l *lowerer) owner() string {
	if l.origin.Feature == logic.NoFeature {
		return ""
	}
	return l.model.Label(l.origin.Feature)
}

// about makes origin the statement that is being lowered, until the result is called.
func (l *lowerer) about(origin logic.Origin) (restore func()) {
	outer := l.origin
	l.origin = origin
	return func() { l.origin = outer }
}

func (l *lowerer) nodeOrigin(i int, property, text string) logic.Origin {
	return logic.Origin{Feature: i, Property: property, Text: text, Pos: l.model.Nodes[i].Pos}
}

// constrain adds what the current statement demands. When itemizing, a statement that
// demands nothing is listed too.
func (l *lowerer) constrain(holds logic.Bool) {
	c := logic.Constraint{Origin: l.origin, Holds: holds, Switch: l.switches[l.origin]}
	if c.Switch != logic.False {
		c.Holds = l.terms.And(holds, c.Switch)
	}
	if holds != logic.True || l.mode == itemized {
		l.problem.Constraints = append(l.problem.Constraints, c)
	}
}

// obeyed returns where the current statement is not left out.
func (l *lowerer) obeyed() logic.Bool {
	if l.switches == nil {
		return logic.True
	}
	if l.switches[l.origin] == logic.False {
		l.switches[l.origin] = l.terms.NewBool(l.owner(), l.origin.Property, true)
	}
	return l.switches[l.origin]
}

func (l *lowerer) axiom(holds logic.Bool) {
	if holds != logic.True {
		l.problem.Axioms = append(l.problem.Axioms, holds)
	}
}

// axiomOfStatement adds an axiom that is of no use once the current statement is left out.
func (l *lowerer) axiomOfStatement(holds logic.Bool) { l.axiom(l.terms.Implies(l.obeyed(), holds)) }

// define returns b, which the current statement defines, and rules out the error case
// broken. When itemizing, it returns a new variable that the statement equates with b,
// so that the variable is free once the statement is left out.
func (l *lowerer) define(b, broken logic.Bool) logic.Bool {
	if l.mode != itemized {
		l.constrain(broken.Not())
		return b
	}
	variable := l.terms.NewBool(l.owner(), l.origin.Property, true)
	l.constrain(l.terms.And(broken.Not(), l.terms.Iff(variable, b)))
	return variable
}
