package tcl

import (
	"cmp"
	"errors"
	"math"
	"math/big"
	"slices"
	"strings"
)

var (
	errDivideByZero = errors.New("divide by zero")
	errZeroPower    = errors.New("exponentiation of zero by negative power")
)

func applyUnary(op byte, v value) (value, error) {
	switch op {
	case '!':
		truth, err := v.asBool()
		return boolValue(!truth), err
	case '~':
		i, err := v.asInt()
		return intValue(^i), err
	}
	if op == '-' && v.kind == kindHuge {
		// The least integer is the only one whose digits alone are too large.
		if negated := parseValue("-" + v.text); negated.kind == kindInt {
			return intValue(negated.int), nil
		}
	}
	f, err := v.asFloat()
	switch {
	case err != nil:
		return v, err
	case op == '+':
		v.text = ""
		return v, nil
	case v.kind == kindFloat:
		return floatValue(-f)
	}
	i, err := applyInt("-", 0, v.int)
	return intValue(i), err
}

func (in *Interp) apply(op string, a, b value) (value, error) {
	switch op {
	case "eq", "ne":
		return boolValue((a.String() == b.String()) == (op == "eq")), nil
	case "in", "ni":
		list, err := in.split(b.String())
		return boolValue(slices.Contains(list, a.String()) == (op == "in")), err
	case "==", "!=", "<", ">", "<=", ">=":
		return applyComparison(op, a, b)
	case "+", "-", "*", "/", "**":
		if a.kind != kindInt || b.kind != kindInt {
			return applyFloat(op, a, b)
		}
	}
	x, errA := a.asInt()
	y, errB := b.asInt()
	if err := cmp.Or(errA, errB); err != nil {
		return value{}, err
	}
	i, err := applyInt(op, x, y)
	return intValue(i), err
}

func applyComparison(op string, a, b value) (value, error) {
	var order int
	switch {
	case a.kind == kindString || b.kind == kindString:
		order = strings.Compare(a.String(), b.String())
	case a.kind == kindHuge || b.kind == kindHuge:
		return value{}, errOverflow
	case math.IsNaN(a.float) || math.IsNaN(b.float):
		return boolValue(op == "!="), nil
	default:
		order = compareNumbers(a, b)
	}
	switch {
	case op == "!=":
		return boolValue(order != 0), nil
	case order == 0:
		return boolValue(strings.HasSuffix(op, "=")), nil
	case order < 0:
		return boolValue(op[0] == '<'), nil
	}
	return boolValue(op[0] == '>'), nil
}

// compareNumbers is exact even for an integer that no float equals.
func compareNumbers(a, b value) int {
	switch {
	case a.kind == b.kind || a.float != b.float:
		return cmp.Or(cmp.Compare(a.float, b.float), cmp.Compare(a.int, b.int))
	case a.kind == kindFloat:
		return -compareNumbers(b, a)
	case b.float >= 1<<63:
		return -1
	}
	return cmp.Compare(a.int, int64(b.float))
}

func applyFloat(op string, a, b value) (value, error) {
	x, errA := a.asFloat()
	y, errB := b.asFloat()
	if err := cmp.Or(errA, errB); err != nil {
		return value{}, err
	}
	switch op {
	case "+":
		return floatValue(x + y)
	case "-":
		return floatValue(x - y)
	case "*":
		return floatValue(x * y)
	case "/":
		return floatValue(x / y)
	}
	if x == 0 && y < 0 {
		return value{}, errZeroPower
	}
	return floatValue(math.Pow(x, y))
}

func applyInt(op string, x, y int64) (int64, error) {
	switch op {
	case "+":
		return exact(x+y, (x+y > x) == (y > 0))
	case "-":
		return exact(x-y, (x-y < x) == (y > 0))
	case "*":
		return exact(x*y, x == 0 || x*y/x == y && (x != -1 || y != math.MinInt64))
	case "/", "%":
		if y == 0 {
			return 0, errDivideByZero
		}
		quotient, remainder := x/y, x%y
		if remainder != 0 && (remainder < 0) != (y < 0) { // Tcl rounds down
			quotient, remainder = quotient-1, remainder+y
		}
		if op == "%" {
			return remainder, nil
		}
		return exact(quotient, x != math.MinInt64 || y != -1)
	case "<<", ">>":
		if y < 0 {
			return 0, errors.New("negative shift argument")
		}
		if op == ">>" {
			return x >> y, nil
		}
		return exact(x<<y, x<<y>>y == x)
	case "&":
		return x & y, nil
	case "|":
		return x | y, nil
	case "^":
		return x ^ y, nil
	}
	return power(x, y)
}

func exact(result int64, fits bool) (int64, error) {
	if !fits {
		return 0, errOverflow
	}
	return result, nil
}

func power(x, y int64) (result int64, err error) {
	switch {
	case y == 0, x == -1 && y%2 == 0:
		return 1, nil
	case x == 0 && y < 0:
		return 0, errZeroPower
	case -1 <= x && x <= 1:
		return x, nil
	case y < 0:
		return 0, nil
	}
	for result = 1; y > 0 && err == nil; y-- { // overflows within 64 rounds
		result, err = applyInt("*", result, x)
	}
	return result, err
}

// A function can be called in an expression.
type function struct {
	arity int
	call  func(args []value) (value, error)
}

var functions = map[string]function{
	"abs":    {1, absolute},
	"acos":   ofFloat(math.Acos),
	"asin":   ofFloat(math.Asin),
	"atan":   ofFloat(math.Atan),
	"atan2":  ofFloats(math.Atan2),
	"bool":   {1, toBoolean},
	"ceil":   ofFloat(math.Ceil),
	"cos":    ofFloat(math.Cos),
	"cosh":   ofFloat(math.Cosh),
	"double": ofFloat(func(x float64) float64 { return x }),
	"entier": toInteger(math.Trunc),
	"exp":    ofFloat(math.Exp),
	"floor":  ofFloat(math.Floor),
	"fmod":   ofFloats(math.Mod),
	"hypot":  ofFloats(math.Hypot),
	"int":    toInteger(math.Trunc),
	"isqrt":  {1, integerRoot},
	"log":    ofFloat(math.Log),
	"log10":  ofFloat(log10),
	"max":    extreme(1),
	"min":    extreme(-1),
	"pow":    ofFloats(math.Pow),
	"round":  toInteger(math.Round),
	"sin":    ofFloat(math.Sin),
	"sinh":   ofFloat(math.Sinh),
	"sqrt":   ofFloat(math.Sqrt),
	"tan":    ofFloat(math.Tan),
	"tanh":   ofFloat(math.Tanh),
	"wide":   toInteger(math.Trunc),
}

// log10 is exact for powers of ten, as C's is and Go's is not: scripts count
// digits with it.
func log10(x float64) float64 {
	log := math.Log10(x)
	if whole := math.Round(log); math.Abs(whole) < 308 && math.Pow10(int(whole)) == x {
		return whole
	}
	return log
}

func ofFloat(f func(float64) float64) function {
	return function{1, func(args []value) (value, error) {
		x, err := args[0].asFloat()
		if err != nil {
			return value{}, err
		}
		return floatValue(f(x))
	}}
}

func ofFloats(f func(x, y float64) float64) function {
	return function{2, func(args []value) (value, error) {
		x, errX := args[0].asFloat()
		y, errY := args[1].asFloat()
		if err := cmp.Or(errX, errY); err != nil {
			return value{}, err
		}
		return floatValue(f(x, y))
	}}
}

func toInteger(round func(float64) float64) function {
	return function{1, func(args []value) (value, error) {
		x, err := args[0].asFloat()
		if err != nil || args[0].kind == kindInt {
			return args[0], err
		}
		x = round(x)
		i, err := exact(int64(x), -(1<<63) <= x && x < 1<<63)
		return intValue(i), err
	}}
}

func toBoolean(args []value) (value, error) {
	truth, err := args[0].asBool()
	return boolValue(truth), err
}

func absolute(args []value) (value, error) {
	x, err := args[0].asFloat()
	if err == nil && math.Signbit(x) {
		return applyUnary('-', args[0])
	}
	return args[0], err
}

func integerRoot(args []value) (value, error) {
	v, err := toInteger(math.Floor).call(args)
	if err != nil {
		return v, err
	}
	if v.int < 0 {
		return v, errors.New("square root of negative argument")
	}
	return intValue(new(big.Int).Sqrt(big.NewInt(v.int)).Int64()), nil
}

func extreme(direction int) function {
	return function{many, func(args []value) (value, error) {
		best := args[0]
		for _, v := range args {
			if _, err := v.asFloat(); err != nil {
				return v, err
			}
			if compareNumbers(v, best) == direction {
				best = v
			}
		}
		return best, nil
	}}
}
