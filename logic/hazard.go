package logic

// A Hazard is a mistake that is particular to a language, and that only a solver
// can find. The front end states it, and lint looks into it.
type Hazard struct {
	Code string // one of lint's
	Origin
	Message string

	// It is a finding if some valid configuration makes Term true or, if Never is
	// set, if none does.
	Term  Bool
	Never bool
}
