package abs

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"
)

// A world is a candidate product: the bit i of features selects Fi.
type world struct{ features, n int }

func (w world) has(feature int) bool { return w.features>>feature&1 == 1 }

const randomFeatures = 6

// randomCondition returns an expression and, apart from the reader, its meaning.
func randomCondition(r *rand.Rand, depth int) (string, func(world) bool) {
	if k := r.IntN(randomFeatures); depth == 0 {
		switch r.IntN(4) {
		case 0:
			return fmt.Sprintf("F0.n * 2 - 1 >= %d", k-3), func(w world) bool { return w.n*2-1 >= k-3 }
		case 1:
			return fmt.Sprintf("%d %% F0.n != 1", k), func(w world) bool { return w.n != 0 && k%w.n != 1 }
		}
		return fmt.Sprint("F", k), func(w world) bool { return w.has(k) }
	}
	left, a := randomCondition(r, depth-1)
	right, b := randomCondition(r, r.IntN(depth))
	i := r.IntN(5)
	return "(" + left + []string{") && (", ") || !(", ") -> (", ") <-> (", ") != ("}[i] + right + ")", func(w world) bool {
		a, b := a(w), b(w)
		return []bool{a && b, a || !b, !a || b, a == b, a != b}[i]
	}
}

// randomModel returns a model, and the rules of its valid products.
func randomModel(r *rand.Rand) (text string, parents []int, rules []func(world) bool) {
	text, parents = "root F0 { Int n in [-1..2]; }\n", make([]int, randomFeatures)
	children := make([][]int, randomFeatures)
	for f := 1; f < randomFeatures; f++ {
		parents[f] = r.IntN(f)
		children[parents[f]] = append(children[parents[f]], f)
	}
	for f, members := range children {
		text += fmt.Sprintf("extension F%d {", f)
		if least, most, all := r.IntN(2), 1+r.IntN(3), r.IntN(2) == 0; members != nil {
			var names []string
			for _, member := range members {
				name := fmt.Sprint("F", member)
				if all && r.IntN(3) > 0 {
					name = "opt " + name
				} else if all {
					rules = append(rules, func(w world) bool { return !w.has(f) || w.has(member) })
				}
				names = append(names, name)
			}
			size := map[bool]string{true: "allof", false: fmt.Sprintf("[%d..%d]", least, most)}[all]
			text += "group " + size + "{" + strings.Join(names, ",") + "}"
			rules = append(rules, func(w world) bool {
				n := 0
				for _, member := range members {
					n += w.features >> member & 1
				}
				return all || !w.has(f) || least <= n && n <= most
			})
		}
		if kind := r.IntN(5); kind < 2 {
			condition, holds := randomCondition(r, r.IntN(3))
			text += []string{"ifin: ", "ifout: "}[kind] + condition + ";"
			rules = append(rules, func(w world) bool { return w.has(f) != (kind == 0) || holds(w) })
		}
		text += "}\n"
	}
	return text, parents, rules
}

func TestRandomModelsAgainstBruteForce(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for range 150 {
		model, parents, rules := randomModel(r)
		var products strings.Builder
		var valid []bool
		total := 0
		for i := range 4 << randomFeatures {
			w := world{i / 4, i%4 - 1}
			isClosed, selected := w.has(0), fmt.Sprintf("F0{n=%d}", w.n)
			for f := 1; f < randomFeatures; f++ {
				if w.has(f) {
					isClosed, selected = isClosed && w.has(parents[f]), fmt.Sprint(selected, ",F", f)
				}
			}
			if !isClosed {
				continue
			}
			ok := true
			for _, rule := range rules {
				ok = ok && rule(w)
			}
			if valid = append(valid, ok); ok {
				total++
			}
			fmt.Fprintf(&products, "product P%d(%s);", i, selected)
		}
		m := mustLoad(t, model+products.String())
		if got := count(t, m.Problem, true); got != fmt.Sprint(total) {
			t.Fatalf("%sgot %s solutions, want %d", model, got, total)
		}
		for i, p := range m.Products {
			if o := outcome(t, m, p.Name); (len(o.Conflicts) == 0) != valid[i] {
				t.Fatalf("%sgot %+v, want valid to be %t", model, o, valid[i])
			}
		}
	}
}
