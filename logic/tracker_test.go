package logic_test

import (
	"math/rand/v2"
	"testing"

	"cdltool/logic"
)

func TestATrackerKeepsALongCount(t *testing.T) {
	terms, random := logic.NewTerms(), rand.New(rand.NewPCG(1, 1))
	members := make([]logic.Bool, 20)
	for i := range members {
		members[i] = terms.NewBool("", "", i%3 == 0)
	}
	count := terms.Count(append(members, members[0], members[1].Not())...) // one counts twice
	isFew := terms.AtMost(count, terms.Const(10))
	a := terms.Assign(terms.Hint)
	tracker := a.Track()
	for range 200 {
		for range 1 + random.IntN(3) {
			tracker.Set(members[random.IntN(len(members))].Term(), random.Int64N(2))
		}
		tracker.Update()
		afresh := terms.Assign(func(variable logic.Term) int64 {
			if a.Bool(variable.Bool()) {
				return 1
			}
			return 0
		})
		if a.Int(count) != afresh.Int(count) || a.Bool(isFew) != afresh.Bool(isFew) {
			t.Fatalf("got the count %d, want %d", a.Int(count), afresh.Int(count))
		}
	}
}
