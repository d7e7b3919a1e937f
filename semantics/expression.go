package semantics

import (
	"cmp"
	"fmt"

	"cdltool/cdl"
)

// eval is equation 9.
func (e *evaluator) eval(x *cdl.Expr) (cdl.Value, error) {
	switch {
	case x.Op == cdl.OpConstant:
		return x.Value, nil
	case x.Name != "":
		return e.evalName(x.Op, x.Name)
	case x.Op == cdl.OpAnd || x.Op == cdl.OpOr:
		decisive := x.Op == cdl.OpOr // the truth that ends the evaluation
		for _, arg := range x.Args {
			if v, err := e.eval(arg); err != nil || e.Bool(v) == decisive {
				return cdl.Truth(decisive), err
			}
		}
		return cdl.Truth(!decisive), nil
	}
	first, err := e.eval(x.Args[0])
	switch {
	case err != nil:
		return first, err
	case x.Op == cdl.OpNot:
		return cdl.Truth(!e.Bool(first)), nil
	case x.Op == cdl.OpConditional && e.Bool(first):
		return e.eval(x.Args[1])
	case x.Op == cdl.OpConditional:
		return e.eval(x.Args[2])
	case x.Op == cdl.OpIndirect:
		if i, ok := e.lookup(first.String()); ok {
			return e.reference(i), nil
		}
		return first, fmt.Errorf("* got %s, want the name of a loaded option", first.Literal())
	case len(x.Args) == 1:
		return e.unary(x.Op, first)
	}
	second, err := e.eval(x.Args[1])
	if err != nil {
		return second, err
	}
	return e.binary(x.Op, first, second)
}

// evalName evaluates a reference, or a function of a name. All of them are 0
// for a name that is not loaded (equation 11).
func (e *evaluator) evalName(op cdl.Op, name string) (cdl.Value, error) {
	i, loaded := e.lookup(name)
	switch {
	case !loaded:
		return e.evalDialog(op, name)
	case op == cdl.OpIsLoaded:
		return cdl.Int(1), nil
	case op == cdl.OpIsActive:
		return cdl.Truth(e.know(i, activity).Active), nil
	case op == cdl.OpIsEnabled:
		return cdl.Truth(e.know(i, valuation).Enabled), nil
	case op == cdl.OpGetData:
		return cdl.Text(e.know(i, valuation).Data.String()), nil
	}
	return e.reference(i), nil
}

// member is equation 10. Like libcdl it evaluates the whole list.
func (e *evaluator) member(v cdl.Value, list *cdl.List) (member bool, err error) {
	var text string
	isNumber := e.isNumber(v)
	if !isNumber {
		text = v.String()
	}
	for _, item := range list.Items {
		from := item.From.Value
		if item.From.Op != cdl.OpConstant {
			var errFrom error
			from, errFrom = e.eval(item.From)
			err = cmp.Or(err, errFrom)
		}
		if item.To == nil {
			member = member || (isNumber || text == from.String()) && e.listed(v, from) // which spares strings the parsing
			continue
		}
		to, errTo := e.eval(item.To)
		inside, errRange := e.inRange(v, from, to)
		member = member || inside
		err = cmp.Or(err, errTo, errRange)
	}
	return member, err
}
