package logic

// How terms are stored, so that each is there only once.

import "slices"

// GrowVariables makes room for n more variables.
func (t *Terms) GrowVariables(n int) { t.variables = withRoom(t.variables, n) }

// Grow makes room for n more terms, which saves time if many are to come. They include the
// variables that there is room for.
func (t *Terms) Grow(n int) {
	t.nodes = withRoom(t.nodes, n)
	t.growTable(n - (cap(t.variables) - len(t.variables))) // variables take no slot
}

// GrowClauses makes room for n more calls of [Terms.NewClause], beside the variables that
// there is room for.
func (t *Terms) GrowClauses(n int) {
	t.nodes = withRoom(t.nodes, n+cap(t.variables)-len(t.variables))
	t.bools = withRoom(t.bools, 2*n)
}

// withRoom is slices.Grow, but doubles a slice where that would add only a quarter.
func withRoom[T any](s []T, n int) []T {
	if len(s)+n <= cap(s) {
		return s
	}
	return slices.Grow(s, max(n, len(s)))
}

// growTable keeps the table at most half full, with n more terms.
func (t *Terms) growTable(n int) {
	old, size := t.table, len(t.table)
	for size < 2*(t.interned+n) {
		size *= 2
	}
	if size == len(old) {
		return
	}
	t.table = make([]slot, size)
	clear(t.table) // a new page that is read before it is written costs two faults
	mask := uint32(size - 1)
	for _, taken := range old {
		if taken.term == 0 {
			continue
		}
		i := taken.hash & mask
		for t.table[i].term != 0 {
			i = (i + 1) & mask
		}
		t.table[i] = taken
	}
}

func (t *Terms) add(n node, value number) Term {
	if !n.op.IsBool() {
		n.number = int32(len(t.numbers))
		t.numbers = append(withRoom(t.numbers, 1), value)
	}
	t.nodes = append(withRoom(t.nodes, 1), n)
	return Term(len(t.nodes) - 1)
}

func (t *Terms) newVariable(op Op, v Variable, bounds Range) Term {
	t.variables = append(withRoom(t.variables, 1), v)
	return t.add(node{op: op, first: int32(len(t.variables) - 1)}, number{bounds: bounds})
}

// intern returns the one term that has an operation and its operands.
func (t *Terms) intern(op Op, value number, bools []Bool, ints []Int) Term {
	const mix = 0x9E3779B97F4A7C15 // 2^64 over the golden ratio, as in Fibonacci hashing
	sum := (uint64(op)<<32 + uint64(value.condition) + uint64(value.bounds.Min)*mix) * mix
	for _, b := range bools {
		sum = (sum>>29 ^ sum ^ uint64(b)) * mix
	}
	for _, n := range ints {
		sum = (sum>>29 ^ sum ^ uint64(n)) * mix
	}
	hash, mask := uint32(sum>>32), uint32(len(t.table)-1)
	i := hash & mask
	for ; t.table[i].term != 0; i = (i + 1) & mask {
		if x := t.table[i].term; t.table[i].hash == hash && t.Op(x) == op && t.numbers[t.nodes[x].number] == value &&
			slices.Equal(t.Bools(x), bools) && slices.Equal(t.Ints(x), ints) {
			return x
		}
	}
	x := t.addOperation(op, value, bools, ints)
	t.table[i] = slot{hash, x}
	t.interned++
	t.growTable(0)
	return x
}

func (t *Terms) addOperation(op Op, value number, bools []Bool, ints []Int) Term {
	n := node{op: op, first: int32(len(t.ints)), count: int32(len(ints))}
	if len(bools) > 0 {
		n.first, n.count = int32(len(t.bools)), int32(len(bools))
		t.bools = append(withRoom(t.bools, len(bools)), bools...)
	} else {
		t.ints = append(withRoom(t.ints, len(ints)), ints...)
	}
	return t.add(n, value)
}
