package export

// An outline is what all five languages write, each in its own syntax: a tree, a
// list of helpers, and statements under comments. A term gets a name if it is
// the truth of a feature, is needed more than once, or lies too deep to read.
// Every other term is written in place, so the size stays linear.

import (
	"cmp"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"cdltool/logic"
)

type outline struct {
	header     []string
	root       *node
	helpers    []helper
	paragraphs []paragraph
	renamed    []Renaming
}

// A helper is a variable that is no feature of the model.
type helper struct {
	name, note string
	isInteger  bool
	bounds     logic.Range // within what the language holds, or else without a limit
	isValue    bool        // it is a value of the model, and not made for the export
}

// A paragraph is statements that have to hold, under a comment.
type paragraph struct {
	comment    string
	statements []expr
}

const (
	deepestInPlace = 6 // levels of operators in one statement
	rootName       = "Model"
)

type outliner struct {
	outline
	problem  *logic.Problem
	terms    *logic.Terms
	formula  *formula
	language Language
	names    namespace

	used    []logic.Term // operands first
	uses    []int
	symbols map[logic.Term]symbol
	defined []logic.Term // the helpers that stand for a term
	shared  int
}

// A symbol is the name of a term, or of its negation.
type symbol struct {
	name    string
	negated bool
}

func newOutline(p *logic.Problem, f *formula, root *node, language Language) *outline {
	o := &outliner{problem: p, terms: p.Terms, formula: f, language: language, names: namespace{}, symbols: map[logic.Term]symbol{}}
	o.root = root
	nodes := o.nameFeatures()
	stated := o.statedConstraints(nodes)
	o.countUses(slices.Concat(stated, f.axioms, f.divisions, f.lemmas))
	attributes := o.nameAttributes()
	o.nameTerms()

	o.add("When each feature is true, beyond what the hierarchy says.", slices.Concat(mapped(nodes, o.defineFeature)...)...)
	for i, a := range f.attributes {
		o.add("the value of "+a.Name, o.defineInt(attributes[i], a.Value)...)
	}
	for i, c := range p.Constraints {
		o.add(cite(p, c.Origin), o.statements(stated[i])...)
	}
	var definitions []expr
	for _, x := range o.defined {
		if s := o.symbols[x]; o.terms.Op(x).IsBool() {
			definitions = append(definitions, o.defineBool(s.name, x.Bool().Is(!s.negated), logic.True)...)
		} else {
			definitions = append(definitions, o.defineInt(s.name, x.Int())...)
		}
	}
	o.add("What the helpers stand for.", definitions...)
	o.add("Quotients round towards zero, and a division by zero gives zero.", o.statements(f.divisions...)...)
	o.add("How the values of each feature are tied together.", o.statements(f.axioms...)...)
	o.add("How the comparisons that stand for numbers are related.", o.statements(f.lemmas...)...)
	return &o.outline
}

func (o *outliner) add(comment string, statements ...expr) {
	if len(statements) > 0 {
		o.paragraphs = append(o.paragraphs, paragraph{comment, statements})
	}
}

// cite returns a statement of the model and its place, in words that are the
// same wherever the model is kept.
func cite(p *logic.Problem, origin logic.Origin) string {
	if origin.Pos.File == "" {
		return p.Sentence(origin)
	}
	return fmt.Sprintf("%s (%s:%d)", p.Sentence(origin), filepath.Base(origin.Pos.File), origin.Pos.Line)
}

// nameFeatures gives the names that can stay first pick, and returns the nodes by feature.
func (o *outliner) nameFeatures() []*node {
	features := o.problem.Features
	nodes := make([]*node, len(features))
	for queue := slices.Clone(o.root.children); len(queue) > 0; queue = append(queue[1:], queue[0].children...) {
		nodes[queue[0].feature] = queue[0]
	}
	for i, f := range features {
		if o.language.names.feature(f.Name) == f.Name && o.names[f.Name] == 0 {
			nodes[i].name = o.names.claim(f.Name)
		}
	}
	for i, f := range features {
		n := nodes[i]
		if n.name == "" {
			n.name = o.names.claim(o.language.names.feature(f.Name))
			o.renamed = append(o.renamed, Renaming{i, n.name})
		}
		if n.note = f.Title; n.parent.feature != f.Parent {
			n.note += fmt.Sprintf(" (belongs under %s, but may not imply it)", features[f.Parent].Name)
		}
		o.offer(o.formula.truths[i], n.name)
	}
	o.root.name = o.names.claim(rootName)
	return nodes
}

// offer makes name stand for b, unless b is a constant or has a name.
func (o *outliner) offer(b logic.Bool, name string) {
	if _, taken := o.symbols[b.Term()]; !taken && b.Term() != logic.False.Term() {
		o.symbols[b.Term()] = symbol{name, b.Negated()}
	}
}

func (o *outliner) truth(n *node) logic.Bool {
	if n.abstract() {
		return logic.True
	}
	return o.formula.truths[n.feature]
}

// statedConstraints returns the constraints, with True for those that the tree says.
func (o *outliner) statedConstraints(nodes []*node) []logic.Bool {
	inTree := map[logic.Bool]bool{}
	for _, n := range nodes {
		inTree[o.terms.Implies(o.truth(n), o.truth(n.parent))] = true
		if n.mandatory && n.parent.group == allOf {
			inTree[o.terms.Implies(o.truth(n.parent), o.truth(n))] = true
		}
	}
	return mapped(o.formula.constraints, func(b logic.Bool) logic.Bool {
		if inTree[b] {
			return logic.True
		}
		return b
	})
}

func (o *outliner) countUses(asserted []logic.Bool) {
	t := o.terms
	o.uses = make([]int, t.Len())
	seen := make([]bool, t.Len())
	use := func(root logic.Term) {
		o.uses[root]++
		t.Walk(root, seen, func(x logic.Term) {
			o.used = append(o.used, x)
			for _, operand := range o.operands(x) {
				o.uses[operand]++
			}
			if t.Op(x) == logic.OpSelect && !o.language.hasConditional {
				o.uses[t.Condition(x).Term()]++ // once for each case
			}
		})
	}
	for _, b := range slices.Concat(o.formula.truths, asserted) {
		use(b.Term())
	}
	for _, a := range o.formula.attributes {
		use(a.Value.Term())
	}
}

func (o *outliner) operands(x logic.Term) []logic.Term {
	t := o.terms
	operands := slices.Concat(mapped(t.Bools(x), logic.Bool.Term), mapped(t.Ints(x), logic.Int.Term))
	if t.Op(x) == logic.OpSelect {
		operands = append(operands, t.Condition(x).Term())
	}
	return operands
}

// declare adds a helper for x, and returns its name.
func (o *outliner) declare(x logic.Term, description string, isInteger, isValue bool) string {
	plain := helperWord(description)
	h := helper{name: o.names.claim(o.language.names.helper(plain)), isInteger: isInteger, isValue: isValue}
	if plain != strings.ReplaceAll(description, ".", "_") {
		h.note = description
	}
	if isInteger {
		h.bounds = o.terms.Bounds(x.Int())
		if h.bounds.Min < o.language.integers.Min {
			h.bounds.Min = logic.Unbounded().Min
		}
		if h.bounds.Max > o.language.integers.Max {
			h.bounds.Max = logic.Unbounded().Max
		}
	}
	o.helpers = append(o.helpers, h)
	return h.name
}

func (o *outliner) nameAttributes() []string {
	return mapped(o.formula.attributes, func(a logic.Attribute) string {
		x := a.Value.Term()
		name := o.declare(x, a.Name, true, true)
		if a.Labels != nil {
			o.helpers[len(o.helpers)-1].note = "from 0 up: " + strings.Join(a.Labels, ", ")
		}
		if _, taken := o.symbols[x]; !taken && o.terms.Op(x) != logic.OpConst {
			o.symbols[x] = symbol{name: name}
		}
		return name
	})
}

// nameTerms gives a helper to each variable, and to each term that is not
// written in place.
func (o *outliner) nameTerms() {
	t := o.terms
	chosen := o.absorbedVariables()
	depths := make([]int, t.Len())
	for _, x := range o.used {
		op := t.Op(x)
		if _, named := o.symbols[x]; named || op == logic.OpConst || chosen[x] {
			continue
		}
		if op == logic.OpBoolVar || op == logic.OpIntVar {
			v := t.Variable(x)
			o.symbols[x] = symbol{name: o.declare(x, v.Name(), op == logic.OpIntVar, op == logic.OpIntVar && v.Owner != "")}
			continue
		}
		operands := o.operands(x)
		for _, operand := range operands {
			depths[x] = max(depths[x], depths[operand]+1)
		}
		isTiny := depths[x] == 1 && len(operands) == 2 && !o.isState(x)
		if o.uses[x] > 1 && !isTiny || depths[x] > deepestInPlace || op == logic.OpSelect && !o.language.hasConditional {
			o.nameTerm(x)
			depths[x] = 0
		}
	}
}

func (o *outliner) isState(x logic.Term) bool {
	return o.terms.Op(x).IsBool() && cmp.Or(o.formula.states[x.Bool()], o.formula.states[x.Bool().Not()]) != ""
}

func (o *outliner) nameTerm(x logic.Term) {
	var description string
	var negated bool
	if o.isState(x) {
		negated = o.formula.states[x.Bool()] == ""
		description = o.formula.states[x.Bool().Is(!negated)]
	} else {
		o.shared++
		description = fmt.Sprint("term.", o.shared)
	}
	o.symbols[x] = symbol{o.declare(x, description, !o.terms.Op(x).IsBool(), false), negated}
	o.defined = append(o.defined, x)
}

// absorbedVariables finds the variables that need no helper. If a feature is
// "active && enabled" and nothing else asks whether it is enabled, then it is
// enough to say that the feature implies "active".
func (o *outliner) absorbedVariables() map[logic.Term]bool {
	absorbed := map[logic.Term]bool{}
	for _, truth := range o.formula.truths {
		if o.symbols[truth.Term()].negated {
			continue
		}
		for _, b := range conjuncts(o.terms, truth) {
			x := b.Term()
			if _, named := o.symbols[x]; !named && o.terms.Op(x) == logic.OpBoolVar && o.uses[x] == 1 {
				absorbed[x] = true
			}
		}
	}
	return absorbed
}

func (o *outliner) defineFeature(n *node) []expr {
	truth, parent := o.truth(n), o.truth(n.parent)
	if truth == parent && n.mandatory && n.parent.group == allOf && o.symbols[truth.Term()].name != n.name {
		return nil
	}
	return o.defineBool(n.name, truth, parent)
}

// defineBool says that name is b. The tree says already that it implies parent.
func (o *outliner) defineBool(name string, b, parent logic.Bool) []expr {
	t, self := o.terms, leaf(name)
	switch {
	case b == logic.True:
		return []expr{self}
	case b == logic.False:
		return []expr{negation(self)}
	case o.symbols[b.Term()].name != name:
		return []expr{operation(iff, self, o.bool(b))}
	case t.Op(b.Term()) == logic.OpBoolVar:
		return nil
	}
	isAbsorbed := func(c logic.Bool) bool {
		_, named := o.symbols[c.Term()]
		return !named && t.Op(c.Term()) == logic.OpBoolVar
	}
	if !slices.ContainsFunc(conjuncts(t, b), isAbsorbed) {
		return []expr{operation(iff, self, o.spellBool(b))}
	}
	needs := slices.DeleteFunc(slices.Clone(conjuncts(t, b)), func(c logic.Bool) bool { return isAbsorbed(c) || c == parent })
	if len(needs) == 0 {
		return nil
	}
	return []expr{operation(implies, self, operation(and, mapped(needs, o.bool)...))}
}

// defineInt says that name is n.
func (o *outliner) defineInt(name string, n logic.Int) []expr {
	t, x, self := o.terms, n.Term(), leaf(name)
	switch {
	case t.Op(x) == logic.OpConst || o.symbols[x].name == name && t.Op(x) == logic.OpIntVar:
		return nil // its bounds say it all
	case o.symbols[x].name != name:
		return []expr{operation(equal, self, o.int(n))}
	case t.Op(x) == logic.OpSelect && !o.language.hasConditional:
		return []expr{
			operation(implies, o.bool(t.Condition(x)), operation(equal, self, o.int(t.Ints(x)[0]))),
			operation(implies, o.bool(t.Condition(x).Not()), operation(equal, self, o.int(t.Ints(x)[1]))),
		}
	}
	return []expr{operation(equal, self, o.spellInt(n))}
}

// statements says that the terms hold, with a statement for each conjunct.
func (o *outliner) statements(terms ...logic.Bool) (list []expr) {
	for _, b := range terms {
		_, named := o.symbols[b.Term()]
		switch parts := conjuncts(o.terms, b); {
		case b == logic.True:
		case parts != nil && !named:
			list = append(list, o.statements(parts...)...)
		default:
			list = append(list, o.bool(b))
		}
	}
	return list
}
