package export

import "testing"

func TestFileURI(t *testing.T) {
	for path, want := range map[string]string{
		"./io/my usb/#1.cdl": "io/my%20usb/%231.cdl",
		"a:b.cdl":            "./a:b.cdl", // not a scheme
	} {
		if got := fileURI(path); got != want {
			t.Errorf("%s: got %s, want %s", path, got, want)
		}
	}
}
