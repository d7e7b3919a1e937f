package output

import (
	"bufio"
	"bytes"
	"encoding/json"
	"fmt"
	"io"
)

func writeJSON(w *bufio.Writer, r *Result) error {
	return JSON(w, func(w io.Writer) error { return Encode(w, r.Data) })
}

// Encode writes data as indented JSON, and leaves "<", ">" and "&" as they are.
func Encode(w io.Writer, data any) error { return encode(w, data, "  ") }

// Marshal is Encode for a MarshalJSON method, whose caller cannot undo the escapes
// of json.Marshal, and does the indenting.
func Marshal(data any) ([]byte, error) {
	var text bytes.Buffer
	err := encode(&text, data, "")
	return text.Bytes(), err
}

func encode(w io.Writer, data any, indent string) error {
	encoder := json.NewEncoder(w)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", indent)
	return encoder.Encode(data)
}

// JSON passes on what write writes, and escapes the control characters that
// package json lets through, which are those above "~".
func JSON(w io.Writer, write func(io.Writer) error) error {
	return filter(w, write, func(w *bufio.Writer, c rune) {
		if c > '~' && isControl(c) {
			fmt.Fprintf(w, `\u%04x`, c)
		} else {
			w.WriteRune(c)
		}
	})
}
