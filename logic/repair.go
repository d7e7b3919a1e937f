package logic

import "io"

// A Choice is something in the starting configuration that a repair may change.
type Choice struct {
	Feature int
	Kind    ChoiceKind
	Keep    Bool // it stays as it was

	// If it does not, its value is the variable Number where IsNumber holds,
	// or the one of Values that is chosen, or something else.
	Number   Int
	IsNumber Bool
	Values   []ChoiceValue
}

// A ChoiceValue is a value, and the variable that chooses it.
type ChoiceValue struct {
	Text   string
	Chosen Bool
}

// A ChoiceKind says what a change does. A repair would rather make any number
// of changes of an earlier kind than one of a later kind, but for the last two,
// which count together.
type ChoiceKind uint8

// The kinds of choice.
const (
	ChangeDefault ChoiceKind = iota
	ChangeUserValue
	AddPackage
	RemovePackage
)

func (k ChoiceKind) String() string {
	return [...]string{"default", "user-value", "add-package", "remove-package"}[k]
}

// A Change is a difference from the starting configuration. Its values are
// those that a reference to the feature would have if it were active.
type Change struct {
	Feature  int
	Kind     ChoiceKind
	From, To string
	// ToEnabled tells an enabled zero from a feature that is disabled.
	ToEnabled bool
	Wished    bool // the user asked for it
}

// An EditedConfiguration is what the Evaluator of a Problem with Choices returns.
type EditedConfiguration interface {
	Configuration
	Changes() []Change
	// WriteChanges saves the changed values in a form that the language's tools
	// can apply to the starting configuration.
	WriteChanges(io.Writer) error
}
