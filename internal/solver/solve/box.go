package solve

import "cdltool/logic"

// A solver that treats an arithmetic term as an unknown can claim a value for
// it that its operands do not give. The remedy is a lemma from interval
// arithmetic: "while each operand stays in this range, the result is on that
// side of the claim". The wider the box of ranges, the more the lemma teaches,
// so the box starts at the operands' values and is pushed outwards.

// BoxLemma returns a term that is true in every assignment, and that is false
// if n lies in claimed while its operands have their values in a. The term n is
// a sum or a binary operation whose value in a is outside claimed.
func BoxLemma(t *logic.Terms, n logic.Int, a *logic.Assignment, claimed logic.Range) logic.Bool {
	b := newBox(t, n, a, claimed)
	// A side that took all the slack at once would leave the others none, and
	// the next model would be off by one.
	for _, share := range []share{allOrNothing, half, all} {
		for i := range b.ranges {
			b.widen(i, share)
		}
	}
	return b.lemma()
}

// AxisLemma is like BoxLemma, but one operand takes all the slack. While stay holds, the others
// are in the box, so that one has to go all the way to the claim. Boxes alone can lead a solver
// there in ever smaller steps. It reports false if the operand cannot get there alone.
func AxisLemma(t *logic.Terms, n logic.Int, a *logic.Assignment, claimed logic.Range, operand int) (lemma, stay logic.Bool, ok bool) {
	b := newBox(t, n, a, claimed)
	b.widen(operand, all)
	stay = logic.True
	for i, other := range t.Ints(n.Term()) {
		if i != operand {
			stay = t.And(stay, t.Within(other, b.ranges[i]))
		}
	}
	return b.lemma(), stay, b.ranges[operand] != t.Bounds(t.Ints(n.Term())[operand])
}

type box struct {
	terms  *logic.Terms
	term   logic.Int
	op     logic.Op
	ranges []logic.Range
	result logic.Range // holds the result for all operands in ranges
}

func newBox(t *logic.Terms, n logic.Int, a *logic.Assignment, claimed logic.Range) *box {
	b := &box{terms: t, term: n, op: t.Op(n.Term()), result: logic.Unbounded()}
	if a.Int(n) < claimed.Min {
		b.result.Max = claimed.Min - 1
	} else {
		b.result.Min = claimed.Max + 1
	}
	for _, operand := range t.Ints(n.Term()) {
		b.ranges = append(b.ranges, logic.Exactly(a.Int(operand)))
	}
	return b
}

func (b *box) widen(operand int, share share) {
	bounds := b.terms.Bounds(b.terms.Ints(b.term.Term())[operand])
	b.push(&b.ranges[operand].Min, bounds.Min, share)
	b.push(&b.ranges[operand].Max, bounds.Max, share)
}

func (b *box) lemma() logic.Bool {
	t := b.terms
	lemma := []logic.Bool{t.Within(b.term, b.result)}
	for i, operand := range t.Ints(b.term.Term()) {
		lemma = append(lemma, t.Within(operand, b.ranges[i]).Not())
	}
	return t.Or(lemma...)
}

// A share says how much of the slack one side of a box takes.
type share uint8

const (
	allOrNothing share = iota
	half
	all
)

func (b *box) holds() bool {
	r := b.ranges[0]
	for _, next := range b.ranges[1:] {
		r = b.op.Bounds(r, next)
	}
	return b.result.Contains(r.Min) && b.result.Contains(r.Max)
}

// push moves one side of the box towards limit, as far as the box holds.
func (b *box) push(side *int64, limit int64, share share) {
	start := *side
	holdsAt := func(value int64) bool {
		*side = value
		return b.holds()
	}
	if start == limit || holdsAt(limit) {
		return
	}
	reach := start
	switch share {
	case half:
		reach = midpoint(start, Farthest(start, limit, holdsAt))
	case all:
		reach = Farthest(start, limit, holdsAt)
	}
	if !holdsAt(reach) {
		*side = start
	}
}

// Farthest bisects between good, where holds is true, and bad, where it is
// false. It returns a value where holds is true, next to one where it is not.
func Farthest(good, bad int64, holds func(int64) bool) int64 {
	for {
		middle := midpoint(good, bad)
		switch {
		case middle == good || middle == bad:
			return good
		case holds(middle):
			good = middle
		default:
			bad = middle
		}
	}
}

func midpoint(a, b int64) int64 { return a>>1 + b>>1 + a&b&1 }
