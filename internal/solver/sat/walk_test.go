package sat

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestWalkAgreesWithSolve(t *testing.T) {
	const vars = 60
	results := map[Result]int{}
	for seed := range uint64(40) {
		rng := rand.New(rand.NewPCG(seed, 1))
		f := random3SAT(rng, vars, 2+2*rng.Float64())
		for range 20 {
			f = append(f, randomLits(rng, vars, 2))
		}
		s, reference := f.solver(), f.solver()
		s.Reserve(vars)
		if s.Solve(t.Context(), Query{}) != Satisfiable {
			continue
		}
		w := s.Walk()
		for range 100 {
			goals, before := randomLits(rng, vars, 1+rng.IntN(4)), slices.Clone(s.model)
			got := w.Step(goals...)
			results[got]++
			if want := reference.Solve(t.Context(), Query{Assume: goals}); got != want && got != Unknown {
				t.Fatalf("seed %d, goals %v: got %v, want %v", seed, goals, got, want)
			}
			if !f.holdsIn(s) || got == Satisfiable && slices.ContainsFunc(goals, func(l Lit) bool { return !s.Value(l) }) {
				t.Fatalf("seed %d, goals %v: the step has led to no model of them", seed, goals)
			}
			for _, l := range bothPolarities(vars) {
				if isNew := s.Value(l) && before[encode(l)] != isTrue; isNew != slices.Contains(w.Flipped(), l) {
					t.Fatalf("seed %d, goals %v: Flipped is wrong about %d", seed, goals, l)
				}
			}
			if rng.IntN(4) == 0 {
				w.Undo()
				if !slices.Equal(s.model, before) {
					t.Fatalf("seed %d, goals %v: Undo has not restored the model", seed, goals)
				}
			}
		}
	}
	if min(results[Satisfiable], results[Unsatisfiable]) < 500 || results[Unknown] > 20 {
		t.Errorf("got the results %v, want many of each that is decided", results)
	}
}

func TestReturnRestoresEachMarkedModel(t *testing.T) {
	const vars = 60
	rng := rand.New(rand.NewPCG(1, 3))
	s := random3SAT(rng, vars, 2).solver()
	s.Solve(t.Context(), Query{})
	w := s.Walk()
	var detour func(depth int)
	detour = func(depth int) {
		marked := slices.Clone(s.model)
		w.Mark()
		for range depth {
			w.Step(randomLits(rng, vars, 3)...)
			if rng.IntN(4) == 0 {
				w.Undo()
			}
			detour(depth - 1)
		}
		before := slices.Clone(s.model)
		w.Return()
		if !slices.Equal(s.model, marked) {
			t.Fatal("Return has not restored the model")
		}
		for _, l := range bothPolarities(vars) {
			if s.Value(l) && before[encode(l)] != isTrue && !slices.Contains(w.Flipped(), l) {
				t.Fatalf("Flipped lacks %d", l)
			}
		}
	}
	detour(5)
}

// The work of a step from one member of a choice to the next does not grow with the choice.
func TestStepCostsWhatChanges(t *testing.T) {
	workPerStep := func(members Lit) int {
		s := New()
		for member := Lit(1); member <= members; member++ {
			// A sequential counter, and an option that needs the member.
			soFar, option := members+member, 2*members+member
			s.AddClause(-member, soFar)
			s.AddClause(-option, member)
			if member > 1 {
				s.AddClause(-(soFar - 1), soFar)
				s.AddClause(-(soFar - 1), -member)
			}
		}
		s.Solve(t.Context(), Query{})
		w, start := s.Walk(), s.schedule.work
		for member := Lit(1); member <= members; member++ {
			if got := w.Step(2*members + member); got != Satisfiable {
				t.Fatalf("member %d: got %v", member, got)
			}
		}
		return (s.schedule.work - start) / int(members)
	}
	if small, large := workPerStep(100), workPerStep(2000); large > 2*small {
		t.Errorf("a step costs %d among 100 members, and %d among 2000", small, large)
	}
}
