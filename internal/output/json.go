package output

import (
	"bufio"
	"encoding/json"
	"fmt"
	"strings"
)

func writeJSON(w *bufio.Writer, r *Result) error {
	var text strings.Builder
	encoder := json.NewEncoder(&text)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "  ")
	if err := encoder.Encode(r.Data); err != nil {
		return err
	}
	// The encoder escapes only the controls below the space.
	for _, c := range text.String() {
		if c > '~' && isControl(c) {
			fmt.Fprintf(w, `\u%04x`, c)
		} else {
			w.WriteRune(c)
		}
	}
	return nil
}
