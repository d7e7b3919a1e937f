package semantics

import (
	"fmt"
	"slices"
	"testing"

	"cdltool/cdl"
)

func TestTrialsEqualEvaluate(t *testing.T) {
	forSeeds(t, 600, func(t *testing.T, c *cdl.Configuration, s Semantics, seed int, text string) {
		try := Evaluate(c, s).Trials()
		for i, n := range c.Model.Nodes {
			if !s.isFree(n) {
				continue
			}
			for _, given := range options(s, n) {
				c.Values = cdl.Values{n.Name: {Enabled: given.enabled, Data: given.data}}
				if got, want := describe(try(i, given.enabled, given.data)), describe(Evaluate(c, s)); !slices.Equal(got, want) {
					t.Fatalf("seed %d, %s = %v:\ngot  %q\nwant %q\n%s", seed, n.Name, given.data, got, want, text)
				}
			}
		}
	})
}

// describe lists the nodes and the conflicts of a state, whatever the order of the latter.
func describe(s *State) (lines []string) {
	for _, c := range s.Conflicts {
		lines = append(lines, fmt.Sprint(c.Kind, c.Pos, c.Cause))
	}
	slices.Sort(lines)
	return append(lines, fmt.Sprint(s.Nodes))
}
