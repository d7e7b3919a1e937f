package logic

import (
	"slices"

	"cdltool/internal/incremental"
)

// A Tracker changes an Assignment in place, and computes again only the terms that
// a change reaches. It knows nothing of terms that are made after it.
type Tracker struct {
	assignment *Assignment
	users      incremental.Index // by Term: the terms that it is an operand of, as Bools with its sign
	falsified  []int32           // by OpAnd: how many of its operands are false
	totals     map[Term]int64    // of each long count, which is not added up again
	pending    incremental.Queue
	changed    []Term
}

// Track returns a Tracker that changes a.
func (a *Assignment) Track() *Tracker {
	t := a.terms
	a.catchUp()
	k := &Tracker{assignment: a, falsified: make([]int32, t.Len()), totals: map[Term]int64{}, pending: incremental.NewQueue(t.Len())}
	k.users = incremental.NewIndex(t.Len(), func(add func(operand, user int)) {
		for x := range Term(t.Len()) {
			for _, b := range t.Bools(x) {
				add(int(b.Term()), int(x.Bool().Is(!b.Negated())))
			}
			for _, n := range t.Ints(x) {
				add(int(n), int(x.Bool()))
			}
			if t.Op(x) == OpSelect {
				add(int(t.Condition(x).Term()), int(x.Bool()))
			}
		}
	})
	for x := range Term(t.Len()) {
		if t.isLongCount(x) {
			k.totals[x] = a.Int(x.Int())
		}
		if t.Op(x) != OpAnd {
			k.falsified[x] = notCounted
			continue
		}
		for _, b := range t.Bools(x) {
			if !a.Bool(b) {
				k.falsified[x]++
			}
		}
	}
	return k
}

const notCounted = -1

// isLongCount reports whether x is a sum of many numbers that are too small to overflow.
func (t *Terms) isLongCount(x Term) bool {
	const minOperands = 8
	return t.Op(x) == OpSum && len(t.Ints(x)) >= minOperands && !slices.ContainsFunc(t.Ints(x), func(n Int) bool { return t.Bounds(n).Width() > 32 })
}

// Set gives a variable a value, 0 or 1 for a Bool. Other terms are out of date until
// Update is called.
func (k *Tracker) Set(variable Term, value int64) {
	if k.assignment.terms.Op(variable).IsBool() {
		k.setBool(variable, value == 1)
	} else {
		k.setInt(variable.Int(), value)
	}
}

func (k *Tracker) setInt(n Int, value int64) {
	old := k.assignment.number(n)
	if *old == value {
		return
	}
	for _, use := range k.users.Of(int(n)) {
		user := Bool(use).Term()
		if total, isKept := k.totals[user]; isKept {
			k.totals[user] = total + value - *old
		}
		k.pending.Add(int(user))
	}
	*old = value
	k.changed = append(k.changed, n.Term())
}

func (k *Tracker) setBool(x Term, value bool) {
	if k.assignment.truths[x] == value {
		return
	}
	k.assignment.truths[x] = value
	k.changed = append(k.changed, x)
	for _, use := range k.users.Of(int(x)) {
		user := Bool(use).Term()
		switch count := &k.falsified[user]; {
		case *count == notCounted:
		case value == Bool(use).Negated():
			*count++
			if *count > 1 {
				continue
			}
		default:
			*count--
			if *count > 0 {
				continue
			}
		}
		k.pending.Add(int(user))
	}
}

// Update brings all terms up to date, and returns those that have changed since it
// was last called. The list lasts until the next call of Set.
func (k *Tracker) Update() []Term {
	for x := range k.pending.Drain { // operands are older than their users, so each comes once
		k.recompute(Term(x))
	}
	changed := k.changed
	k.changed = k.changed[:0]
	return changed
}

func (k *Tracker) recompute(x Term) {
	switch a := k.assignment; {
	case k.falsified[x] != notCounted:
		k.setBool(x, k.falsified[x] == 0)
	case a.terms.Op(x).IsBool():
		k.setBool(x, a.compare(x))
	default:
		if total, isKept := k.totals[x]; isKept {
			k.setInt(x.Int(), total)
			return
		}
		a.overflows = slices.DeleteFunc(a.overflows, func(old Term) bool { return old == x })
		k.setInt(x.Int(), a.computeInt(x))
	}
}

// An IncrementalEvaluator is an Evaluator that can check a series of solutions, each at
// the cost of what differs from the one before.
type IncrementalEvaluator interface {
	Evaluator
	// CanFollow reports whether the model allows that.
	CanFollow() bool
	// Follow returns a Follower of a solution that will be changed in place. While it is in
	// use, another goroutine may call Realize, with a solution over a clone of the terms.
	Follow(*Assignment) Follower
}

// A Follower keeps a configuration in step with a solution.
type Follower interface {
	// Update takes the terms that have changed, and reports whether Realize would now
	// accept the solution; in doubt, it says no. It also returns the features whose State
	// may have changed, in a list that lasts until the next call.
	Update(changed []Term) (features []int, isValid bool)
	// Configuration is what Realize would return. Update changes it.
	Configuration() Configuration
}
