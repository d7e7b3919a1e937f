package model

// ForStates returns the same model with a smaller formula, which knows nothing of the data
// that no expression reads. It suits questions about which features are on or true, such as
// [Model.DeadFeatures]. It is closed with m.
func (m *Model) ForStates() *Model {
	if m.config == nil || m.request.scope.StatesOnly {
		return m
	}
	if m.states == nil {
		m.states = m.newForStates()
	}
	return m.states
}

// newForStates is ForStates for a caller that needs a solver of its own, and closes it.
func (m *Model) newForStates() *Model {
	variant := m.variant(m.config)
	variant.focus = m.focus
	variant.request.scope.StatesOnly = true
	return variant
}
