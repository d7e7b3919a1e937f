package output

import (
	"bufio"
	"io"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Printable returns s with an escape such as \x1b or \n in place of each
// character that a terminal would obey rather than show.
func Printable(s string) string {
	if isPlain(s) {
		return s
	}
	var text strings.Builder
	for _, r := range s {
		if isControl(r) {
			text.WriteString(strings.Trim(strconv.QuoteRuneToASCII(r), "'"))
		} else {
			text.WriteRune(r)
		}
	}
	return text.String()
}

// ToTerminal passes on what write writes, as printable lines. It is for formats
// without escapes, such as a .config, whose files must hold a value as it is.
func ToTerminal(w io.Writer, write func(io.Writer) error) error {
	return filter(w, write, func(w *bufio.Writer, c rune) {
		if c != '\n' && c != '\t' && isControl(c) {
			w.WriteString(Printable(string(c)))
		} else {
			w.WriteRune(c)
		}
	})
}

// filter collects what write produces, and copies it to w. A line that is not plain
// goes through put, a character at a time.
func filter(w io.Writer, write func(io.Writer) error, put func(*bufio.Writer, rune)) error {
	var text strings.Builder
	if err := write(&text); err != nil {
		return err
	}
	buffer := bufio.NewWriter(w)
	for line := range strings.Lines(text.String()) {
		if isPlain(strings.TrimSuffix(line, "\n")) {
			buffer.WriteString(line)
			continue
		}
		for _, c := range line {
			put(buffer, c)
		}
	}
	return buffer.Flush()
}

func isControl(r rune) bool {
	return unicode.IsControl(r) || r >= utf8.RuneSelf && unicode.In(r, unicode.Bidi_Control, unicode.Zl, unicode.Zp)
}

// isPlain reports whether s is all printable ASCII.
func isPlain(s string) bool {
	for i := range len(s) {
		if s[i] < ' ' || s[i] > '~' {
			return false
		}
	}
	return true
}

// Count returns "1 feature" or "2 features".
func Count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return strconv.Itoa(n) + " " + noun
}

// List returns "a, b and c", given the conjunction "and".
func List(words []string, conjunction string) string {
	last := len(words) - 1
	if last <= 0 {
		return strings.Join(words, "")
	}
	return strings.Join(words[:last], ", ") + " " + conjunction + " " + words[last]
}
