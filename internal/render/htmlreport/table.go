package htmlreport

// A ref is a row of a table, counting from 1; zero is none.
type ref int

// refs is a list of them, with commas between, so that it is comparable.
type refs string

func (r refs) MarshalJSON() ([]byte, error) { return []byte("[" + r + "]"), nil }

// A table has each of its rows once, in the order in which they were added.
type table[Row comparable] struct {
	Rows  []Row `json:"rows"`
	index map[Row]ref
}

func (t *table[Row]) add(row Row) ref {
	if t.index == nil {
		t.index = map[Row]ref{}
	}
	r := t.index[row]
	if r == 0 {
		t.Rows = append(t.Rows, row)
		r = ref(len(t.Rows))
		t.index[row] = r
	}
	return r
}

// A byTarget is a table that knows on which targets each row holds.
type byTarget[Row comparable] struct {
	table[Row]
	Targets [][]int `json:"targets"`
}

// add is to be called in the order of the targets.
func (t *byTarget[Row]) add(row Row, target int) {
	i := int(t.table.add(row)) - 1
	if i == len(t.Targets) {
		t.Targets = append(t.Targets, []int{target})
	} else if known := t.Targets[i]; known[len(known)-1] != target {
		t.Targets[i] = append(known, target)
	}
}
