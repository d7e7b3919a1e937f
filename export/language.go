package export

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"math"
	"slices"

	"cdltool/logic"
)

// A Language is a variability language that any Problem can be written in.
type Language struct {
	Name      string // such as "tvl"
	Extension string // of its files, with the dot

	// integers holds the numbers that it can compute with, if it has any.
	integers logic.Range
	// hasConditional is set if an integer can depend on a condition in place.
	hasConditional bool
	names          nameRules
	write          func(*page, *outline)
}

// anyInteger leaves out the two values that a Range takes for "no limit".
var anyInteger = logic.Range{Min: math.MinInt64 + 1, Max: math.MaxInt64 - 1}

// Languages lists what [Translate] can write.
func Languages() []Language {
	return []Language{
		{"tvl", ".tvl", anyInteger, true, tvlNames, writeTVL},
		{"abs", ".abs", anyInteger, false, absNames, writeABS},
		{"ivml", ".ivml", ivmlIntegers, true, ivmlNames, writeIVML},
		{"uvl", ".uvl", anyInteger, false, uvlNames, writeUVL},
		{"featureide", ".xml", logic.Range{}, false, featureIDENames, writeFeatureIDE},
	}
}

// TranslateOptions say how a Problem is written in another language.
type TranslateOptions struct {
	// Boolean writes no integers, even if the language has them.
	Boolean bool
	// Comments open the file, one to a line.
	Comments []string
}

// A Translation is a Problem in another language. It allows every combination
// of features that the model does, and no other unless it has Approximations.
type Translation struct {
	// Approximations holds those of the Problem, and those that the language forced.
	Approximations []logic.Approximation
	// Renamed lists the features whose names the language forbids.
	Renamed []Renaming
	// Abstracted names the values that are not written as numbers. Boolean
	// helpers such as "x <= 4" stand for what the model asks of them.
	Abstracted []string

	language Language
	outline  *outline
}

// A Renaming is a feature and the name that it was given.
type Renaming struct {
	Feature int
	To      string
}

// Translate puts p into one of the [Languages]. It adds terms to p.Terms. If ctx
// ends first, the result means the same, but has less of the hierarchy.
func Translate(ctx context.Context, p *logic.Problem, language Language, options TranslateOptions) (*Translation, error) {
	if language.write == nil {
		return nil, fmt.Errorf("got the language %q, want one from Languages", language.Name)
	}
	if options.Boolean {
		language.integers = logic.Range{}
	}
	root, err := hierarchy(ctx, p)
	if err != nil {
		return nil, err
	}
	f := restrict(p, language.integers)
	o := newOutline(p, f, root, language)
	tr := &Translation{
		Approximations: slices.Concat(p.Approximations, f.approximations),
		Renamed:        o.renamed,
		Abstracted:     f.abstracted,
		language:       language,
		outline:        o,
	}
	o.header = slices.Clone(options.Comments)
	for _, a := range tr.Approximations {
		o.header = append(o.header, "approximated: "+cite(p, a.Origin)+": "+a.Reason)
	}
	for _, r := range o.renamed {
		o.header = append(o.header, fmt.Sprintf("renamed: %q is %s", p.Features[r.Feature].Name, r.To))
	}
	return tr, nil
}

// Write writes the translation as one file.
func (tr *Translation) Write(w io.Writer) error {
	out := &page{bufio.NewWriter(w)}
	tr.language.write(out, tr.outline)
	return out.Flush()
}
