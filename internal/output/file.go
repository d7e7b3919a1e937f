package output

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
)

// WriteFile gives the file at path the content that write produces, whole or
// not at all. It refuses a path that is one of the inputs, under any name.
func WriteFile(path string, inputs []string, write func(io.Writer) error) error {
	if err := writeFile(path, inputs, write); err != nil {
		// The system's message would name the temporary file.
		if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
			err = pathErr.Err
		}
		return fmt.Errorf("cannot write %s: %w", path, err)
	}
	return nil
}

func writeFile(path string, inputs []string, write func(io.Writer) error) error {
	old, err := os.Stat(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return replace(path, nil, write)
	case err != nil:
		return err
	case old.IsDir():
		return errors.New("got a folder, want a file")
	case !old.Mode().IsRegular():
		return writeThrough(path, write)
	}
	for _, input := range inputs {
		if info, err := os.Stat(input); err == nil && os.SameFile(old, info) {
			return errors.New("it is an input")
		}
	}
	if old.Mode().Perm()&0o200 == 0 {
		return errors.New("it is read-only")
	}
	if path, err = filepath.EvalSymlinks(path); err != nil {
		return err
	}
	return replace(path, old, write)
}

// replace writes a file beside path, and renames it once it is complete.
func replace(path string, old fs.FileInfo, write func(io.Writer) error) (err error) {
	// Unlike os.CreateTemp, this leaves the permissions to the umask.
	name := filepath.Join(filepath.Dir(path), fmt.Sprintf(".cdltool-%016x", rand.Uint64()))
	f, err := os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}
	defer func() {
		if err != nil {
			f.Close()
			os.Remove(name)
		}
	}()
	if old != nil {
		if err := f.Chmod(old.Mode().Perm()); err != nil {
			return err
		}
	}
	if err := write(f); err != nil {
		return err
	}
	if err := f.Close(); err != nil {
		return err
	}
	return os.Rename(name, path)
}

// writeThrough serves a device or a pipe, which must not be replaced.
func writeThrough(path string, write func(io.Writer) error) error {
	f, err := os.OpenFile(path, os.O_WRONLY, 0)
	if err != nil {
		return err
	}
	if err := write(f); err != nil {
		f.Close()
		return err
	}
	return f.Close()
}
