package tvl

// Random models are written as text and, side by side, as functions that follow
// Definition 5 and Table 3. Both judge every product over a small universe.

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"cdltool/logic"
)

// A product gives features and attributes their values, by name. Truth is 1,
// an enum is an index, and the real r is in halves.
type product map[string]int64

type (
	condition struct {
		text string
		eval func(product) bool
	}
	quantity struct {
		text   string
		isReal bool
		eval   func(product) *big.Rat
	}
	generator struct {
		*rand.Rand
		dividedByZero bool
	}
)

var children = []string{"A", "B", "C"}

func integer(n int64) *big.Rat { return big.NewRat(n, 1) }

func (g *generator) quantity(depth int) quantity {
	if depth == 0 {
		n := g.Int64N(7) - 3
		return []quantity{
			{fmt.Sprint(n), false, func(product) *big.Rat { return integer(n) }},
			{big.NewRat(n, 4).FloatString(2), true, func(product) *big.Rat { return big.NewRat(n, 4) }},
			{"i", false, func(p product) *big.Rat { return integer(p["R.i"]) }},
			{"root.r", true, func(p product) *big.Rat { return big.NewRat(p["R.r"], 2) }},
			{"count(selectedChildren)", false, func(p product) *big.Rat { return integer(p["A"] + p["B"] + p["C"]) }},
			{"sum(selectedChildren.w)", false, func(p product) *big.Rat { return integer(2*p["A"] + 3*p["B"] - p["C"]) }},
			{"mul(selectedChildren.w)", false, func(p product) *big.Rat { return integer((1 + p["A"]) * (1 + 2*p["B"]) * (1 - 2*p["C"])) }},
			{"min(children.w)", false, func(p product) *big.Rat { return integer(-p["C"]) }},
		}[g.IntN(8)]
	}
	a, b, c := g.quantity(depth-1), g.quantity(g.IntN(depth)), g.condition(depth-1)
	isReal := a.isReal || b.isReal
	binary := func(format string, f func(z, x, y *big.Rat) *big.Rat) quantity {
		return quantity{fmt.Sprintf(format, a.text, b.text), isReal, func(p product) *big.Rat { return f(new(big.Rat), a.eval(p), b.eval(p)) }}
	}
	divide := func(z, x, y *big.Rat) *big.Rat {
		switch {
		case y.Sign() == 0:
			g.dividedByZero = true
			return z
		case isReal:
			return z.Quo(x, y)
		}
		return z.SetInt(new(big.Int).Quo(x.Num(), y.Num()))
	}
	return []quantity{
		binary("(%s + %s)", (*big.Rat).Add), binary("(%s - %s)", (*big.Rat).Sub), binary("(%s * %s)", (*big.Rat).Mul),
		binary("(%s / %s)", divide),
		binary("avg(%s, %s)", func(z, x, y *big.Rat) *big.Rat { return divide(z, z.Add(x, y), integer(2)) }),
		binary("max(%s, %s)", func(_, x, y *big.Rat) *big.Rat { return slices.MaxFunc([]*big.Rat{x, y}, (*big.Rat).Cmp) }),
		binary("(abs(%s) + -%s)", func(z, x, y *big.Rat) *big.Rat { return z.Sub(z.Abs(x), y) }),
		{fmt.Sprintf("(%s ? %s : %s)", c.text, a.text, b.text), isReal, func(p product) *big.Rat {
			if c.eval(p) {
				return a.eval(p)
			}
			return b.eval(p)
		}},
	}[g.IntN(8)]
}

func (g *generator) condition(depth int) condition {
	if depth == 0 {
		x, y := children[g.IntN(3)], children[g.IntN(3)]
		return []condition{
			{x, func(p product) bool { return p[x] == 1 }},
			{"!A.D", func(p product) bool { return p["D"] == 0 }},
			{x + " requires " + y, func(p product) bool { return p[x] <= p[y] }},
			{x + " excludes " + y, func(p product) bool { return p[x]+p[y] < 2 }},
			{"(e != hot)", func(p product) bool { return p["R.e"] != 1 }},
		}[g.IntN(5)]
	}
	a, b, x, y := g.condition(depth-1), g.condition(g.IntN(depth)), g.quantity(depth-1), g.quantity(g.IntN(depth))
	logical := func(format string, f func(a, b bool) bool) condition {
		return condition{fmt.Sprintf(format, a.text, b.text), func(p product) bool { return f(a.eval(p), b.eval(p)) }}
	}
	compare := func(format string, signs ...int) condition {
		return condition{fmt.Sprintf(format, x.text, y.text), func(p product) bool { return slices.Contains(signs, x.eval(p).Cmp(y.eval(p))) }}
	}
	options := []condition{
		logical("(%s && %s)", func(a, b bool) bool { return a && b }), logical("(%s || %s)", func(a, b bool) bool { return a || b }),
		logical("(%s -> %s)", func(a, b bool) bool { return !a || b }), logical("(%s <- %s)", func(a, b bool) bool { return a || !b }),
		logical("(%s <-> %s)", func(a, b bool) bool { return a == b }), logical("xor(%s, true, %s)", func(a, b bool) bool { return a == b }),
		compare("(%s < %s)", -1), compare("(%s <= %s)", -1, 0), compare("(%s > %s)", 1), compare("(%s >= %s)", 0, 1),
		compare("(%s != %s)", -1, 1), compare("(%s in {%s})", 0),
		{"(" + x.text + " in [0.5..*])", func(p product) bool { return x.eval(p).Cmp(big.NewRat(1, 2)) >= 0 }},
	}
	return options[g.IntN(len(options))]
}

func (g *generator) model() condition {
	least := g.Int64N(4)
	most, opt := least+g.Int64N(4-least), []string{"", "", ""}
	for i := range opt {
		opt[i] = []string{"", "", "opt"}[g.IntN(3)]
	}
	rule, definition := g.condition(3), quantity{text: "i", eval: func(p product) *big.Rat { return integer(p["R.i"]) }}
	if q := g.quantity(1); g.IntN(3) == 0 && !q.isReal {
		definition = q
	}
	text := fmt.Sprintf(`root R {
		int i is %s; i in [-1..2]; real r in [-0.5..1]; enum e in {cold, hot};
		group [%d..%d] {
			%s A { int w is 2; group [0..1] { D } },
			%s B { int w in [3..3]; ifOut: parent.i < 2; },
			%s C { int w, ifIn: is -1, ifOut: is 0; }
		}
		%s;
	}`, definition.text, least, most, opt[0], opt[1], opt[2], rule.text)
	return condition{text, func(p product) bool {
		var optional, mandatory, all int64
		for i, name := range children {
			if all += p[name]; opt[i] == "" {
				mandatory += p[name]
			} else {
				optional++
			}
		}
		return least-optional <= mandatory && all <= most && p["D"] <= p["A"] && (p["B"] == 1 || p["R.i"] < 2) &&
			definition.eval(p).Cmp(integer(p["R.i"])) == 0 && p["R.r"] >= -1 && rule.eval(p)
	}}
}

// allows reports whether the product is a valid solution of the Problem.
func allows(problem *logic.Problem, p product) bool {
	terms, inBounds := problem.Terms, true
	a := terms.Assign(func(x logic.Term) int64 {
		value := p[terms.Variable(x).Name()]
		inBounds = inBounds && (terms.Op(x).IsBool() || terms.Bounds(x.Int()).Contains(value))
		return value
	})
	for _, attribute := range problem.Attributes {
		inBounds = inBounds && a.Int(attribute.Value) == p[problem.Features[attribute.Feature].Name+"."+attribute.Name]
	}
	_, err := problem.Realize(a)
	return inBounds && err == nil
}

func TestLoweringAgreesWithSection5(t *testing.T) {
	valid, invalid := 0, 0
	for seed := range uint64(200) {
		g := &generator{Rand: rand.New(rand.NewPCG(seed, 5))}
		m := g.model()
		problem := mustRead(t, m.text)
		itemized := problem.Itemized()
		for n := range int64(16 * 2 * 4 * 5) {
			p := product{"R": 1, "A": n & 1, "B": n >> 1 & 1, "C": n >> 2 & 1, "D": n >> 3 & 1, "A.w": 2, "B.w": 3, "C.w": -(n >> 2 & 1),
				"R.e": n >> 4 & 1, "R.e=hot": n >> 4 & 1, "R.e=cold": 1 - n>>4&1, "R.i": n>>5&3 - 1, "R.r": n>>7 - 2, "denominator": 2}
			g.dividedByZero = false
			want := m.eval(p)
			if g.dividedByZero {
				continue
			}
			if got, gotItemized := allows(problem, p), allows(itemized, p); got != want || gotItemized != want {
				t.Fatalf("seed %d: got %v, and itemized %v, want %v for %v in\n%s", seed, got, gotItemized, want, p, m.text)
			}
			if want {
				valid++
			} else {
				invalid++
			}
		}
	}
	if valid < 3000 || invalid < 3000 {
		t.Errorf("got %d valid and %d invalid products, want plenty of both", valid, invalid)
	}
}
