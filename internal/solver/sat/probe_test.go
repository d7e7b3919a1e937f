package sat

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestProbesAddUpToWhatIsImplied(t *testing.T) {
	const vars = 30
	nested := 0
	for seed := range uint64(300) {
		rng := rand.New(rand.NewPCG(seed, 2))
		f := random3SAT(rng, vars, 1)
		for range 25 {
			f = append(f, randomLits(rng, vars, 2))
		}
		s, premises := f.solver(), randomLits(rng, vars, 40)
		got := make([][]Lit, len(premises))
		s.Probe(premises, func(p Probe) bool {
			if p.Parent != NoPremise {
				got[p.Premise] = slices.Clone(got[p.Parent])
				nested++
			}
			got[p.Premise] = append(got[p.Premise], p.Implied...)
			return true
		})
		for i, premise := range premises {
			want := s.Implied(nil, premise)
			slices.Sort(got[i])
			slices.Sort(want)
			if !slices.Equal(got[i], want) {
				t.Fatalf("seed %d, premise %d: got %v, want %v", seed, premise, got[i], want)
			}
		}
	}
	if nested < 1000 {
		t.Errorf("%d probes had a parent, too few to tell anything", nested)
	}
}

func TestProbingAChainTakesLinearWork(t *testing.T) {
	const length = 2000
	s := New()
	var premises []Lit
	for l := Lit(length); l > 1; l-- {
		s.AddClause(-l, l-1)
		premises = append(premises, l)
	}
	s.Probe(premises, func(Probe) bool { return true })
	if s.schedule.work > 3*length {
		t.Errorf("a chain of %d took %d units of work", length, s.schedule.work)
	}
}
