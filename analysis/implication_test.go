package analysis_test

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"cdltool/analysis"
	"cdltool/internal/test/logictest"
	"cdltool/internal/test/testenv"
	"cdltool/logic"
)

func problemOfTerms(terms *logic.Terms, features []logic.Bool, constraints ...logic.Bool) *logic.Problem {
	p := &logic.Problem{Terms: terms}
	for i, b := range features {
		p.Features = append(p.Features, logic.Feature{Name: fmt.Sprint("F", i), Parent: logic.NoFeature, Active: logic.True, On: b, True: b})
	}
	for _, b := range constraints {
		p.Constraints = append(p.Constraints, logic.Constraint{Origin: logic.Origin{Feature: logic.NoFeature}, Holds: b})
	}
	return p
}

// randomGraphProblem has arithmetic for an odd seed. For an even one it has
// clauses, and at times more features than a word has bits.
func randomGraphProblem(seed int) *logic.Problem {
	var features, constraints []logic.Bool
	if seed%2 == 1 {
		g := logictest.New(seed, 6)
		for range 12 {
			features = append(features, g.Bool(2))
		}
		return problemOfTerms(g.Terms, features, g.Terms.Or(g.Bool(2), g.Bool(1)))
	}
	random, terms := rand.New(rand.NewPCG(uint64(seed), 0)), logic.NewTerms()
	for range 8 {
		features = append(features, terms.NewBool("", "", random.IntN(2) == 0))
	}
	literal := func() logic.Bool { return features[random.IntN(len(features))].Is(random.IntN(2) == 0) }
	for range random.IntN(24) {
		constraints = append(constraints, terms.Or(literal(), literal(), literal()))
	}
	for range []int{0, 6, 6, 6, 100}[seed%5] {
		features = append(features, terms.And(literal(), literal()).Is(random.IntN(2) == 0))
	}
	return problemOfTerms(terms, features, constraints...)
}

// A truthTable has the value of each feature in each valid configuration.
type truthTable [][]bool

func truthTableOf(p *logic.Problem) (table truthTable) {
	for a := range logictest.Assignments(p.Terms) {
		if c, err := p.Realize(a); err == nil {
			row := make([]bool, len(p.Features))
			for i := range row {
				row[i] = c.State(i).True
			}
			table = append(table, row)
		}
	}
	return table
}

func (t truthTable) never(x int, xValue bool, y int, yValue bool) bool {
	return !slices.ContainsFunc(t, func(row []bool) bool { return row[x] == xValue && row[y] == yValue })
}

func (t truthTable) implies(x, y int) bool { return t.never(x, true, y, false) }

// graph follows the definitions to the letter.
func (t truthTable) graph(options analysis.ImplicationOptions) *analysis.ImplicationGraph {
	if len(t) == 0 {
		return &analysis.ImplicationGraph{Verdict: analysis.Unsatisfiable}
	}
	g := &analysis.ImplicationGraph{Verdict: analysis.Satisfiable}
	var leaders []int
	members := map[int][]int{}
	for x := range t[0] {
		switch i := slices.IndexFunc(leaders, func(y int) bool { return t.implies(x, y) && t.implies(y, x) }); {
		case t.never(x, true, x, true):
			g.Dead = append(g.Dead, x)
		case t.never(x, false, x, false):
			g.Core = append(g.Core, x)
		case i >= 0:
			members[leaders[i]] = append(members[leaders[i]], x)
		default:
			leaders, members[x] = append(leaders, x), []int{x}
		}
	}
	above := func(x int) bool { return options.Around == nil || t.implies(*options.Around, x) }
	below := func(x int) bool { return options.Around == nil || t.implies(x, *options.Around) }
	if options.Around != nil && slices.Contains(slices.Concat(g.Dead, g.Core), *options.Around) {
		return g
	}
	inherits := func(x int, has func(z int) bool) bool {
		return slices.ContainsFunc(leaders, func(z int) bool { return z != x && t.implies(x, z) && has(z) })
	}
	implies := func(x, y int) bool {
		return x != y && (above(x) || below(y)) && t.implies(x, y) && !inherits(x, func(z int) bool { return z != y && t.implies(z, y) })
	}
	isOwn := func(x, y int) bool { return !inherits(x, func(z int) bool { return t.never(z, true, y, true) }) }
	excludes := func(x, y int) bool {
		return options.Excludes && (above(x) || above(y)) && t.never(x, true, y, true) && isOwn(x, y) && isOwn(y, x)
	}
	shown := slices.DeleteFunc(slices.Clone(leaders), func(x int) bool {
		return !above(x) && !below(x) && !slices.ContainsFunc(leaders, func(y int) bool { return excludes(x, y) })
	})
	for i, x := range shown {
		g.Sets = append(g.Sets, members[x])
		for j, y := range shown {
			if implies(x, y) {
				g.Implies = append(g.Implies, analysis.Pair{From: i, To: j})
			}
			if i < j && excludes(x, y) {
				g.Excludes = append(g.Excludes, analysis.Pair{From: i, To: j})
			}
		}
	}
	return g
}

func graphOf(ctx context.Context, t *testing.T, p *logic.Problem, solver analysis.Solver, options analysis.ImplicationOptions) *analysis.ImplicationGraph {
	t.Helper()
	a, err := analysis.New(p, analysis.Options{Solver: solver})
	if err != nil {
		t.Fatal(err)
	}
	defer a.Close()
	g, err := a.Implications(ctx, options)
	if err != nil {
		t.Fatal(err)
	}
	return g
}

func checkGraphsByBruteForce(t *testing.T, solver analysis.Solver, seeds int) {
	links := 0
	for seed := range seeds {
		table, centre := truthTableOf(randomGraphProblem(seed)), seed%8
		for _, options := range []analysis.ImplicationOptions{{}, {Excludes: true}, {Around: &centre}, {Around: &centre, Excludes: true}} {
			got := graphOf(t.Context(), t, randomGraphProblem(seed), solver, options)
			if diff := cmp.Diff(table.graph(options), got, cmpopts.EquateEmpty()); diff != "" {
				t.Fatalf("seed %d, %+v (-want +got):\n%s", seed, options, diff)
			}
			links += min(len(got.Implies), len(got.Excludes))
		}
	}
	if links < seeds {
		t.Errorf("got %d links of each kind, too few to tell anything", links)
	}
}

func TestImplicationsMatchBruteForce(t *testing.T) { checkGraphsByBruteForce(t, analysis.SAT, 300) }

func TestImplicationsMatchBruteForceWithZ3(t *testing.T) {
	t.Setenv("CDLTOOL_Z3", testenv.Tool(t, "z3"))
	checkGraphsByBruteForce(t, analysis.Z3, 4)
}

// A walkingEvaluator lets the search walk on a plain formula.
type walkingEvaluator struct {
	*logic.Problem
	assignment *logic.Assignment
	solution   logic.Configuration // it reads the assignment, so it is always up to date
	steps      *int
}

func (e walkingEvaluator) CanFollow() bool                    { return true }
func (e walkingEvaluator) Configuration() logic.Configuration { return e.solution }

func (e walkingEvaluator) Follow(a *logic.Assignment) logic.Follower {
	e.assignment = a
	e.solution, _ = e.Realize(a)
	return e
}

func (e walkingEvaluator) Update([]logic.Term) (features []int, isValid bool) {
	*e.steps++
	for i := range e.Features {
		features = append(features, i)
	}
	_, err := e.Realize(e.assignment)
	return features, err == nil
}

func TestImplicationsFoundByAWalkMatchBruteForce(t *testing.T) {
	steps := 0
	for seed := range 300 {
		p := randomGraphProblem(seed)
		table, formula := truthTableOf(p), *p
		p.Evaluator = walkingEvaluator{Problem: &formula, steps: &steps}
		options := analysis.ImplicationOptions{Excludes: seed%3 == 0}
		if diff := cmp.Diff(table.graph(options), graphOf(t.Context(), t, p, analysis.SAT, options), cmpopts.EquateEmpty()); diff != "" {
			t.Fatalf("seed %d (-want +got):\n%s", seed, diff)
		}
	}
	if steps < 5000 {
		t.Errorf("got %d steps, too few to tell anything", steps)
	}
}

// A pickyEvaluator refuses the solutions that make a term true.
type pickyEvaluator struct {
	formula *logic.Problem
	refused logic.Bool
}

func (e pickyEvaluator) Realize(a *logic.Assignment) (logic.Configuration, error) {
	if a.Bool(e.refused) {
		return nil, errors.New("refused")
	}
	return e.formula.Realize(a)
}

func TestImplicationsNeitherProvedNorRefutedAreUndecided(t *testing.T) {
	terms := logic.NewTerms()
	x, y, z := terms.NewBool("x", "", false), terms.NewBool("y", "", false), terms.NewBool("z", "", false)
	p := problemOfTerms(terms, []logic.Bool{x, y, z})
	formula := *p
	p.Evaluator = pickyEvaluator{&formula, terms.And(x, terms.Or(y.Not(), z))}
	got := graphOf(t.Context(), t, p, analysis.SAT, analysis.ImplicationOptions{Excludes: true})
	want := &analysis.ImplicationGraph{
		Verdict: analysis.Satisfiable, Sets: [][]int{{0}, {1}, {2}},
		MayImply: []analysis.Pair{{From: 0, To: 1}}, MayExclude: []analysis.Pair{{From: 0, To: 2}},
	}
	if diff := cmp.Diff(want, got, cmpopts.EquateEmpty()); diff != "" || got.IsComplete() {
		t.Errorf("complete: %v; -want +got:\n%s", got.IsComplete(), diff)
	}
}

// A cancellingEvaluator cancels a context after some solutions.
type cancellingEvaluator struct {
	formula *logic.Problem
	left    int
	cancel  func()
}

func (e *cancellingEvaluator) Realize(a *logic.Assignment) (logic.Configuration, error) {
	if e.left--; e.left <= 0 {
		e.cancel()
	}
	return e.formula.Realize(a)
}

func TestImplicationsCutShortStayTrue(t *testing.T) {
	cut := 0
	for seed := range 200 {
		p := randomGraphProblem(seed)
		table, formula := truthTableOf(p), *p
		ctx, cancel := context.WithCancel(t.Context())
		p.Evaluator = &cancellingEvaluator{&formula, 1 + seed%12, cancel}
		options := analysis.ImplicationOptions{Excludes: true}
		g := graphOf(ctx, t, p, analysis.SAT, options)
		cancel()
		if !g.IsComplete() {
			cut++
		} else if diff := cmp.Diff(table.graph(options), g, cmpopts.EquateEmpty()); diff != "" {
			t.Fatalf("seed %d (-want +got):\n%s", seed, diff)
		}
		for value, pairs := range map[bool][]analysis.Pair{false: g.Implies, true: g.Excludes} {
			for _, pair := range pairs {
				if !table.never(g.Sets[pair.From][0], true, g.Sets[pair.To][0], value) {
					t.Fatalf("seed %d: got the false link %v", seed, pair)
				}
			}
		}
	}
	if cut < 20 {
		t.Errorf("got %d runs that were cut short, too few to tell anything", cut)
	}
}
