package logic

import "slices"

// A Term is a node in a Terms. Its operands are older than it is, so counting
// upwards visits operands first.
type Term int32

// A Bool is a Boolean term or its negation.
type Bool int32

// The Boolean constants, the same in every Terms.
const (
	False Bool = 0
	True  Bool = 1
)

// Not returns the negation of b.
func (b Bool) Not() Bool { return b ^ 1 }

// Negated reports whether b is the negation of its Term.
func (b Bool) Negated() bool { return b&1 == 1 }

// Term returns the node that b is, or is the negation of.
func (b Bool) Term() Term { return Term(b >> 1) }

// Is returns b if value is true, and else its negation.
func (b Bool) Is(value bool) Bool {
	if value {
		return b
	}
	return b.Not()
}

// An Int is an integer term. The zero Int is the constant 0.
type Int int32

// Term returns the node that n is.
func (n Int) Term() Term { return Term(n) }

// Bool returns a Boolean node as a Bool.
func (x Term) Bool() Bool { return Bool(x << 1) }

// Int returns an integer node as an Int.
func (x Term) Int() Int { return Int(x) }

// An Op says what a Term computes. Integers are mathematical ones; a value
// beyond 64 bits is outside what any front end means.
type Op uint8

// The operations. Term 0 is the OpConst 0, and doubles as False.
const (
	OpConst   Op = iota
	OpIntVar     // see Terms.Variable
	OpSelect     // Terms.Condition ? first : second
	OpSum        // of two or more operands
	OpMul        // a constant operand comes first
	OpDiv        // rounds towards zero; x/0 is 0
	OpRem        // has the sign of the dividend; x%0 is 0
	OpBitAnd     // in two's complement
	OpBitOr      // in two's complement
	OpBitXor     // in two's complement
	OpBoolVar    // see Terms.Variable
	OpAnd        // of two or more Bools
	OpIff        // of two Bools
	OpAtMost     // first <= second
	OpEqual      // of two Ints
)

// IsBool reports whether op yields a Bool.
func (op Op) IsBool() bool { return op >= OpBoolVar }

// A Variable is an unknown.
type Variable struct {
	Owner string // the feature that it belongs to, if any
	Role  string // what it says about its owner, such as "enabled"; may be empty
	Hint  int64  // the value that a solver should stay near; 1 for true
}

// Name returns "Owner.Role", or the one of them that is set. Two variables can
// have the same name.
func (v Variable) Name() string {
	if v.Owner == "" || v.Role == "" {
		return v.Owner + v.Role
	}
	return v.Owner + "." + v.Role
}

// Terms holds hash-consed terms: building the same term twice gives the same
// handle. Constants are folded as terms are built. A Terms only grows, and is
// not safe for concurrent use.
type Terms struct {
	nodes     []node
	numbers   []number // of the integer terms; all Boolean terms share the first
	bools     []Bool   // the operands of all nodes
	ints      []Int
	variables []Variable
	table     []slot // open addressing, for all terms but variables and new clauses
	interned  int    // how many terms are in the table
	scratch   []Bool
}

// A node is small, since most terms are Boolean and every analysis reads them all.
type node struct {
	op           Op
	first, count int32 // the operands in bools or ints; a variable's index
	number       int32 // an index into numbers
}

// A number is what only an integer term has.
type number struct {
	bounds    Range
	condition Bool // of an OpSelect
}

// A slot is free while its term is 0.
type slot struct {
	hash uint32
	term Term
}

// NewTerms returns an empty set of terms.
func NewTerms() *Terms {
	return &Terms{nodes: make([]node, 1, 64), numbers: make([]number, 1, 8), table: make([]slot, 64)}
}

// Clone returns a copy of t, to which other terms can be added.
func (t *Terms) Clone() *Terms {
	// What is there never changes, so it can be shared until either side adds to it.
	return &Terms{
		nodes: slices.Clip(t.nodes), numbers: slices.Clip(t.numbers), bools: slices.Clip(t.bools), ints: slices.Clip(t.ints),
		variables: slices.Clip(t.variables), table: slices.Clone(t.table), interned: t.interned,
	}
}

// Len returns the number of terms; they count from 0.
func (t *Terms) Len() int { return len(t.nodes) }

// Op returns what x computes.
func (t *Terms) Op(x Term) Op { return t.nodes[x].op }

// Bools returns the operands of an OpAnd or OpIff, which the caller must not
// change, and nil for any other term.
func (t *Terms) Bools(x Term) []Bool {
	if n := &t.nodes[x]; n.op == OpAnd || n.op == OpIff {
		return t.bools[n.first : n.first+n.count : n.first+n.count]
	}
	return nil
}

// Ints returns the integer operands of x, which the caller must not change.
func (t *Terms) Ints(x Term) []Int {
	if n := &t.nodes[x]; n.count > 0 && n.op != OpAnd && n.op != OpIff {
		return t.ints[n.first : n.first+n.count : n.first+n.count]
	}
	return nil
}

// Condition returns the condition of an OpSelect.
func (t *Terms) Condition(x Term) Bool { return t.numbers[t.nodes[x].number].condition }

// Variable describes an OpBoolVar or OpIntVar.
func (t *Terms) Variable(x Term) Variable { return t.variables[t.nodes[x].first] }

// Bounds returns a range that holds every value of n.
func (t *Terms) Bounds(n Int) Range { return t.numbers[t.nodes[n].number].bounds }

// Constant returns the value of n if it is a constant.
func (t *Terms) Constant(n Int) (value int64, ok bool) {
	return t.Bounds(n).Min, t.nodes[n].op == OpConst
}

// Walk calls visit for x and the terms below it, operands first. It passes over
// the terms that are marked in seen, and marks those that it visits; seen must
// have room for Len terms.
func (t *Terms) Walk(x Term, seen []bool, visit func(Term)) {
	if seen[x] {
		return
	}
	seen[x] = true
	if t.Op(x) == OpSelect {
		t.Walk(t.Condition(x).Term(), seen, visit)
	}
	for _, b := range t.Bools(x) {
		t.Walk(b.Term(), seen, visit)
	}
	for _, n := range t.Ints(x) {
		t.Walk(n.Term(), seen, visit)
	}
	visit(x)
}
