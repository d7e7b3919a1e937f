package analysis

import (
	"iter"
	"slices"

	"cdltool/logic"
)

// A statementGraph links features and the statements that own or mention them.
// A statement is an index into Problem.Constraints.
type statementGraph struct {
	problem   *logic.Problem
	index     map[string]int // of the features
	uses      [][]int        // by statement: features
	owned     [][]int        // by feature + 1: statements
	mentioned [][]int        // by feature: statements of others
}

func newStatementGraph(p *logic.Problem) *statementGraph {
	g := &statementGraph{
		problem: p, index: make(map[string]int, len(p.Features)), uses: make([][]int, len(p.Constraints)),
		owned: make([][]int, len(p.Features)+1), mentioned: make([][]int, len(p.Features)),
	}
	for i, f := range slices.Backward(p.Features) {
		g.index[f.Name] = i
	}
	seen := make([]bool, p.Terms.Len())
	for statement, c := range p.Constraints {
		g.owned[c.Feature+1] = append(g.owned[c.Feature+1], statement)
		names := c.Uses
		if names == nil {
			names = owners(p.Terms, c.Holds, seen)
		}
		for _, name := range names {
			if feature, ok := g.index[name]; ok && feature != c.Feature {
				g.uses[statement] = append(g.uses[statement], feature)
				g.mentioned[feature] = append(g.mentioned[feature], statement)
			}
		}
	}
	return g
}

// owners returns the owners of the variables in b. It leaves seen clear.
func owners(t *logic.Terms, b logic.Bool, seen []bool) (names []string) {
	var visited []logic.Term
	t.Walk(b.Term(), seen, func(x logic.Term) { visited = append(visited, x) })
	for _, x := range visited {
		if seen[x] = false; t.Op(x) == logic.OpBoolVar || t.Op(x) == logic.OpIntVar {
			names = append(names, t.Variable(x).Owner)
		}
	}
	return names
}

// mentionCost is how much farther it is to a statement that merely mentions a
// feature than to one of its own.
const mentionCost = 3

// nearest yields longer and longer lists of statements, the nearest to a feature
// first, and at last all of them.
func (g *statementGraph) nearest(feature int) iter.Seq[[]int] {
	return func(yield func([]int) bool) {
		var ranked []int
		taken, reached := make([]bool, len(g.uses)), make([]bool, len(g.owned))
		var due [mentionCost + 1][]int // statements, by distance modulo its length
		distance := 0
		reach := func(feature int) {
			if reached[feature+1] {
				return
			}
			reached[feature+1] = true
			near, far := &due[(distance+1)%len(due)], &due[(distance+mentionCost)%len(due)]
			if *near = append(*near, g.owned[feature+1]...); feature != logic.NoFeature {
				*far = append(*far, g.mentioned[feature]...)
			}
		}
		reach(feature)
		for tried, idle := 0, 0; idle <= mentionCost; idle++ {
			distance++
			now := &due[distance%len(due)]
			for _, statement := range *now {
				if !taken[statement] {
					taken[statement], ranked, idle = true, append(ranked, statement), 0
					reach(g.problem.Constraints[statement].Feature)
					for _, used := range g.uses[statement] {
						reach(used)
					}
				}
			}
			if *now = (*now)[:0]; len(ranked) > 2*tried {
				if tried = len(ranked); !yield(ranked) {
					return
				}
			}
		}
		for statement := range taken {
			if !taken[statement] {
				ranked = append(ranked, statement)
			}
		}
		yield(ranked)
	}
}

// causeToEffect orders statements so that those of a feature come after those
// of the features that they mention, and those of the given feature last.
func (g *statementGraph) causeToEffect(statements []int, last int) (ordered []int) {
	byOwner, isUsed := map[int][]int{}, map[int]bool{}
	slices.Sort(statements)
	for _, statement := range statements {
		owner := g.problem.Constraints[statement].Feature
		byOwner[owner] = append(byOwner[owner], statement)
		for _, used := range g.uses[statement] {
			isUsed[used] = true
		}
	}
	visited := map[int]bool{last: true}
	var visit func(feature int)
	emit := func(feature int) {
		for _, statement := range byOwner[feature] {
			for _, used := range g.uses[statement] {
				visit(used)
			}
		}
		ordered = append(ordered, byOwner[feature]...)
	}
	visit = func(feature int) {
		if !visited[feature] {
			visited[feature] = true
			emit(feature)
		}
	}
	for _, statement := range byOwner[last] {
		for _, used := range g.uses[statement] {
			visit(used)
		}
	}
	for _, wantUsed := range []bool{false, true} { // the ends of chains, then cycles
		for _, statement := range statements {
			if owner := g.problem.Constraints[statement].Feature; isUsed[owner] == wantUsed {
				visit(owner)
			}
		}
	}
	emit(last)
	return ordered
}
