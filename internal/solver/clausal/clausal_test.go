package clausal

import (
	"math"
	"testing"

	"cdltool/internal/solver/sat"
	"cdltool/internal/solver/solve"
	"cdltool/internal/test/logictest"
	"cdltool/logic"
)

// Spans on both sides of maxEnumerated reach both the splits and the circuits.
var spans = []int64{6, 50}

func TestSolverAgreesWithBruteForce(t *testing.T) {
	for seed := range 600 {
		g := logictest.New(seed, spans[seed%2])
		asserted, assumed := g.Bool(3), []logic.Bool{g.Bool(3), g.Bool(2)}
		want := sat.Unsatisfiable
		for a := range logictest.Assignments(g.Terms) {
			if a.Bool(asserted) && a.All(assumed) {
				want = sat.Satisfiable
				break
			}
		}
		s := NewSolver(g.Terms)
		s.Assert(asserted)
		answer, _ := s.Solve(t.Context(), solve.Query{Assume: assumed})
		if answer.Result != want {
			t.Fatalf("seed %d: got %v, want %v", seed, answer.Result, want)
		}
		if want == sat.Unsatisfiable {
			if again, _ := s.Solve(t.Context(), solve.Query{Assume: answer.Core}); again.Result != want {
				t.Fatalf("seed %d: the core is %v", seed, again.Result)
			}
		}
	}
}

// The clauses alone, without lemmas, must allow every real solution.
func TestClausesAreSound(t *testing.T) {
	for seed := range 300 {
		g := logictest.New(seed, spans[seed%2])
		b := g.Bool(4)
		var samples []*logic.Assignment
		for a := range logictest.Assignments(g.Terms) {
			if a.Bool(b) && g.IntN(int(spans[seed%2])*10) == 0 {
				samples = append(samples, a)
			}
		}
		solver := sat.New()
		e := NewEncoder(g.Terms, solver)
		e.Assert(b)
		e.Tighten()
		for _, a := range samples {
			if solver.Solve(t.Context(), atomsAsIn(a, g, e)) != sat.Satisfiable {
				t.Fatalf("seed %d: the clauses exclude a solution", seed)
			}
		}
	}
}

func TestTightenedClausesAreSound(t *testing.T) {
	for seed := range 200 {
		g := logictest.New(seed, 2)
		terms := g.Terms
		x, y := terms.NewInt("x", "", logic.Unbounded(), 0), terms.NewInt("y", "", logic.Unbounded(), 0)
		near := func() logic.Int { return terms.Const(g.Int64N(7) - 3) }
		solver := sat.New()
		e := NewEncoder(terms, solver)
		for _, n := range []logic.Int{x, y, terms.Subtract(x, y), terms.Binary(logic.OpMul, x, y), terms.Binary(logic.OpDiv, x, y)} {
			e.Define(terms.AtMost(n, near()))
		}
		e.Tighten()
		for range 30 {
			a := terms.Assign(func(v logic.Term) int64 { return g.Int64N(11) - 5 })
			if solver.Solve(t.Context(), atomsAsIn(a, g, e)) != sat.Satisfiable {
				t.Fatalf("seed %d: the clauses exclude x = %d, y = %d", seed, a.Int(x), a.Int(y))
			}
		}
	}
}

// atomsAsIn asks for the ordered atoms and g's Booleans to have their values in a.
func atomsAsIn(a *logic.Assignment, g *logictest.Generator, e *Encoder) (query sat.Query) {
	for i, b := range e.Meanings() {
		if g.Terms.Op(b.Term()) == logic.OpAtMost || b == g.Bools[0] || b == g.Bools[1] {
			query.Assume = append(query.Assume, signed(sat.Lit(i+1), logic.False.Is(a.Bool(b))))
		}
	}
	return query
}

func TestCircuitsCompute(t *testing.T) {
	c := circuit{logic.NewTerms()}
	isTrue := func(b logic.Bool) bool { return b == logic.True }
	for x := int64(-17); x <= 17; x++ {
		for y := int64(-17); y <= 17; y++ {
			a, b := constantWord(x), constantWord(y)
			for op, w := range map[logic.Op]word{
				logic.OpSum: c.add(a, b, logic.False, 10), logic.OpMul: c.multiply(a, b, 10),
				logic.OpDiv: c.divide(logic.OpDiv, a, b, 10), logic.OpRem: c.divide(logic.OpRem, a, b, 10),
			} {
				if got := w.value(isTrue); got != op.Apply(x, y) {
					t.Fatalf("op %d on %d and %d: got %d", op, x, y, got)
				}
			}
			if isTrue(c.atMost(a, b)) != (x <= y) {
				t.Fatalf("%d <= %d is wrong", x, y)
			}
		}
	}
}

func TestLemmasSettleWideArithmetic(t *testing.T) {
	terms := logic.NewTerms()
	newInt := func(hint int64) logic.Int { return terms.NewInt("x", "", logic.Unbounded(), hint) }
	clock, divider, third := newInt(48_000_000), newInt(100), newInt(0)
	period := terms.Binary(logic.OpDiv, clock, divider)
	for name, test := range map[string]struct {
		assume []logic.Bool
		want   sat.Result
	}{
		"zero":       {[]logic.Bool{terms.Equal(period, 0)}, sat.Satisfiable},
		"never zero": {[]logic.Bool{terms.Equal(period, 0), terms.AtMost(divider, terms.Const(30000))}, sat.Unsatisfiable},
		"exact":      {[]logic.Bool{terms.Equal(period, terms.Const(12345))}, sat.Satisfiable},
		"chain":      {[]logic.Bool{terms.Less(clock, divider), terms.Less(divider, third)}, sat.Satisfiable},
		"both ways":  {[]logic.Bool{terms.Less(clock, third), terms.AtMost(third, clock)}, sat.Unsatisfiable},
	} {
		s := NewSolver(terms)
		s.Assert(terms.AtMost(terms.Const(32768), clock), terms.Less(0, divider))
		if answer, _ := s.Solve(t.Context(), solve.Query{Assume: test.assume}); answer.Result != test.want {
			t.Errorf("%s: got %v, want %v", name, answer.Result, test.want)
		}
	}
}

func TestLemmasDoNotCreep(t *testing.T) {
	terms := logic.NewTerms()
	positive := logic.Range{Min: 1, Max: 1 << 60}
	clock, divider := terms.NewInt("clock", "", positive, 48_000_000), terms.NewInt("divider", "", positive, 4)
	for name, goal := range map[string]logic.Bool{
		"a quotient of zero": terms.Equal(terms.Binary(logic.OpDiv, clock, divider), 0),
		"a huge product":     terms.Less(terms.Const(1<<55), terms.Binary(logic.OpMul, clock, divider)),
	} {
		s := NewSolver(terms)
		s.LimitRounds(6)
		if answer, _ := s.Solve(t.Context(), solve.Query{Assume: []logic.Bool{goal}}); answer.Result != sat.Satisfiable {
			t.Errorf("%s: got %v after a few rounds, want a solution", name, answer.Result)
		}
	}
}

func TestCircuitsStopAtTheLimitsAsTermsDo(t *testing.T) {
	values := []int64{math.MinInt64, -1 << 40, -1, 3, 1 << 40, math.MaxInt64}
	for _, op := range []logic.Op{logic.OpSum, logic.OpMul, logic.OpDiv, logic.OpRem} {
		terms := logic.NewTerms()
		x, y := terms.NewInt("x", "", logic.Unbounded(), 0), terms.NewInt("y", "", logic.Unbounded(), 0)
		n := terms.Sum(x, y)
		if op != logic.OpSum {
			n = terms.Binary(op, x, y)
		}
		e := NewSolver(terms).encoder
		result := e.bits(n)
		for _, a := range values {
			for _, b := range values {
				isSet := map[logic.Term]int64{}
				for i := range 64 {
					isSet[e.bits(x)[i].Term()], isSet[e.bits(y)[i].Term()] = a>>i&1, b>>i&1
				}
				inputs := terms.Assign(func(bit logic.Term) int64 { return isSet[bit] })
				if got := result.value(inputs.Bool); got != op.Apply(a, b) {
					t.Errorf("op %d on %d and %d: got %d, want %d", op, a, b, got, op.Apply(a, b))
				}
			}
		}
	}
}
