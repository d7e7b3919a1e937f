package analysis

// Counting goes by the clauses, which allow every valid configuration, so their
// count is never too low. It is the model's own if the clauses lose nothing and
// no evaluator has the last word, if the combinations are few enough to be checked
// one by one, or if they can all be proved valid (count_proof.go). Otherwise it is
// an upper bound, and a sample gives a lower one (count_bound.go).

import (
	"context"
	"math/big"

	"cdltool/internal/solver/clausal"
	"cdltool/internal/solver/count"
	"cdltool/internal/solver/sat"
	"cdltool/internal/solver/solve"
	"cdltool/logic"
)

// CountOptions say what tells two combinations apart.
type CountOptions struct {
	// Attributes adds the values of Problem.Attributes to the truth of the features.
	Attributes bool
	// PerFeature asks [Analyzer.Count] for Count.PerFeature.
	PerFeature bool
}

// A Count is the answer of [Analyzer.Count].
type Count struct {
	// Number is nil if there is no count: time ran out, or Obstacle is set.
	Number *big.Int
	// Exact is set if Number, or Infinite, is true of the model. Otherwise Number
	// is that of an abstraction, and the model has at most as many.
	Exact bool
	// Attributes is set if they were asked for, and the model has some.
	Attributes bool
	// Obstacle is an attribute whose values cannot be counted: it is rational, or
	// no bounds were found for it.
	Obstacle *logic.Attribute
	// Infinite is set if a valid configuration takes Obstacle beyond ±2^62, which
	// stands for having no limit.
	Infinite bool
	// AtLeast comes with a Number that is not Exact, unless time or memory ran out, or
	// there are many combinations of attribute values.
	AtLeast *LowerBound
	// PerFeature is nil if there are no combinations, or memory ran out. It is a
	// pointer so that a Count can be compared.
	PerFeature *FeatureCounts
}

// FeatureCounts say for each feature how many of the counted combinations have it.
type FeatureCounts []*big.Int

// Count finds how many distinct combinations of true features the valid
// configurations have.
func (a *Analyzer) Count(ctx context.Context, options CountOptions) (Count, error) {
	attributes := a.attributesFor(options)
	result := Count{Attributes: len(attributes) > 0}
	ranges := make([]logic.Range, len(attributes))
	for i := range attributes {
		r, extent, err := a.measure(ctx, attributes[i])
		if err != nil || ctx.Err() != nil {
			return result, err
		}
		ranges[i] = r
		if extent != bounded && !result.Infinite {
			result.Obstacle = &attributes[i]
			result.Infinite = extent == endless
			result.Exact = result.Infinite
		}
	}
	if result.Obstacle != nil {
		found, err := a.Satisfy(ctx)
		if found.Verdict == Unsatisfiable {
			result = Count{Number: new(big.Int), Exact: true, Attributes: true}
		}
		return result, err
	}
	return a.countBounded(ctx, options, ranges)
}

// countBounded is Count once the attributes are known to lie in ranges.
func (a *Analyzer) countBounded(ctx context.Context, options CountOptions, ranges []logic.Range) (Count, error) {
	result := Count{Attributes: len(ranges) > 0}
	formula, encoder := a.encodeForCount(a.attributesFor(options), ranges)
	isLoose := len(encoder.Loose()) > 0
	var circuit *count.Circuit
	if options.PerFeature || isLoose || a.problem.Evaluator != nil || len(a.exact) > 0 {
		result.Number, circuit = formula.Compile(ctx)
	} else {
		result.Number = formula.Count(ctx)
	}
	upper := result.Number
	if upper == nil {
		return result, nil
	}
	if options.PerFeature && circuit != nil {
		result.PerFeature = new(FeatureCounts(circuit.CountEach()[:len(a.problem.Features)]))
	}
	result.Exact = upper.Sign() == 0 || !isLoose && a.problem.Evaluator == nil && a.losesNothing(ctx, formula, encoder, upper)
	// Loose arithmetic can make a small count look large.
	mayBeFew := upper.Cmp(big.NewInt(int64(a.checkLimit()))) <= 0 || isLoose && upper.IsUint64()
	if !result.Exact && mayBeFew {
		if err := a.checkEach(ctx, options, &result); err != nil {
			return result, err
		}
	}
	if !result.Exact && !result.Attributes && circuit != nil && result.AtLeast == nil {
		a.proveOrBound(ctx, circuit, &result)
	}
	return result, nil
}

// checkEach improves a count by listing the combinations, if they are few.
func (a *Analyzer) checkEach(ctx context.Context, options CountOptions, result *Count) error {
	list, err := a.Combinations(ctx, options, a.checkLimit())
	if !list.Exhausted || options.PerFeature && list.Unconfirmed > 0 { // the shares are of the Number that there is
		return err
	}
	result.Number = big.NewInt(int64(len(list.Valid) + list.Unconfirmed))
	result.Exact = list.Unconfirmed == 0
	if !result.Exact {
		result.AtLeast = &LowerBound{big.NewInt(int64(len(list.Valid))), 1, Draws{Accepted: len(list.Valid), Unconfirmed: list.Unconfirmed}}
	}
	if result.PerFeature == nil || len(list.Valid) == 0 {
		result.PerFeature = nil
		return nil
	}
	counts := *result.PerFeature
	for i := range counts {
		counts[i] = new(big.Int)
	}
	for _, c := range list.Valid {
		for _, i := range c.True {
			counts[i].Add(counts[i], big.NewInt(1))
		}
	}
	return nil
}

// checkLimit is how many combinations are worth checking one by one.
func (a *Analyzer) checkLimit() int { return min(20_000, 1_000_000/(len(a.problem.Features)+1)) }

func (a *Analyzer) attributesFor(options CountOptions) []logic.Attribute {
	if options.Attributes {
		return a.problem.Attributes
	}
	return nil
}

// encodeForCount shows the truth of each feature, and then the bits of the attributes.
func (a *Analyzer) encodeForCount(attributes []logic.Attribute, ranges []logic.Range) (*count.Formula, *clausal.Encoder) {
	formula := new(count.Formula)
	formula.Grow(len(a.asserted))
	truths := make([]logic.Bool, len(a.problem.Features))
	for i := range truths {
		truths[i] = a.problem.Features[i].True
		formula.Show(sat.Lit(i + 1))
	}
	encoder := clausal.NewEncoder(a.problem.Terms, formula, truths...)
	for i, attribute := range attributes {
		for _, b := range encoder.Bits(attribute.Value, ranges[i]) {
			encoder.Define(b)
			if lit := encoder.Literal(b); lit != 0 {
				formula.Show(lit)
			}
		}
	}
	for _, b := range a.asserted {
		encoder.Assert(b)
	}
	if a.problem.Evaluator == nil { // with one, large circuits would not make the count exact
		for _, b := range a.exact {
			encoder.Define(b)
		}
		encoder.BlastLoose()
	}
	encoder.Tighten()
	return formula, encoder
}

// losesNothing reports whether the count stays the same without the solutions
// to which an approximation applies. It adds that condition to the formula.
func (a *Analyzer) losesNothing(ctx context.Context, formula *count.Formula, encoder *clausal.Encoder, upper *big.Int) bool {
	if len(a.exact) == 0 {
		return true
	}
	for _, b := range a.exact {
		encoder.Assert(b)
	}
	lower := formula.Count(ctx)
	return lower != nil && lower.Cmp(upper) == 0
}

// An extent says what is known of how far the values of an attribute reach.
type extent uint8

const (
	unmeasured extent = iota
	bounded
	endless
)

// measure looks for a range that holds the attribute in every solution.
func (a *Analyzer) measure(ctx context.Context, attribute logic.Attribute) (logic.Range, extent, error) {
	t := a.problem.Terms
	r := t.Bounds(attribute.Value)
	if attribute.Denominator != 0 {
		return r, unmeasured, nil
	}
	if attribute.IsText {
		other := t.AtMost(t.Const(int64(len(attribute.Labels))), attribute.Value)
		answer, err := a.ask(ctx, solve.Query{Assume: []logic.Bool{other}})
		if err != nil || answer.Result != sat.Unsatisfiable {
			return r, unmeasured, err
		}
	}
	if !logic.Overflowed(r.Min) && !logic.Overflowed(r.Max) {
		return r, bounded, nil
	}
	var answer solve.Answer
	for _, width := range []int{2, 4, 8, 12, 16, 24, 32, 48, 62} {
		r = logic.Range{Min: -1 << width, Max: 1<<width - 1}
		var err error
		answer, err = a.ask(ctx, solve.Query{Assume: []logic.Bool{t.Within(attribute.Value, r).Not()}, Want: a.exact})
		if err != nil || answer.Result == sat.Unsatisfiable {
			return r, bounded, err
		}
	}
	if answer.Result == sat.Satisfiable && answer.Assignment.All(a.exact) && a.confirms(answer.Assignment) {
		return r, endless, nil
	}
	return r, unmeasured, nil
}
