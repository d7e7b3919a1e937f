package kconfig

import (
	"fmt"

	"cdltool/logic"
)

// hazards asks of each select whether it can override its target's dependencies.
func (w Lowering) hazards() (hazards []logic.Hazard) {
	for _, s := range w.Selects() {
		message := fmt.Sprintf("%s can select %s while the dependencies of that are unmet",
			w.Problem.Features[s.Feature].Name, w.Problem.Features[s.Target].Name)
		hazards = append(hazards, logic.Hazard{Code: "unmet-select", Origin: s.Origin, Message: message, Term: s.Unmet})
	}
	return hazards
}
