package main

import (
	"bufio"
	"io"
	"io/fs"
	"os"
	"path/filepath"
)

// An output is a file that a flag asks for.
type output struct {
	outputKind
	path string // empty if the flag was not given
}

// checkOutputs fails before any long work if an output would replace an input, another
// output or a file of another kind, or cannot be written.
func checkOutputs(in *inputs, outputs ...output) error {
	flagOf := map[string]string{}
	for _, o := range outputs {
		if o.path == "" {
			continue
		}
		if o.path == standardStream {
			return usagef("%s needs the name of a file: standard output is taken", o.flag)
		}
		if info, err := os.Stat(o.path); err == nil {
			if !info.IsDir() && isStream(info) {
				continue
			}
			if err := o.checkReplaces(info, in); err != nil {
				return err
			}
		}
		target := resolve(o.path)
		if other, taken := flagOf[target]; taken {
			return usagef("%s and %s name the same file", other, o.flag)
		}
		flagOf[target] = o.flag
		probe, err := createDraft(target)
		if err != nil {
			return o.failed(err)
		}
		discardDraft(probe)
	}
	return nil
}

// checkReplaces fails unless the file at the output's path may be replaced.
func (o output) checkReplaces(file fs.FileInfo, in *inputs) error {
	switch {
	case file.IsDir():
		return usagef("%s needs the name of a file, and %s is a folder", o.flag, o.path)
	case in.nameOf(file) != "":
		return usagef("%s would overwrite the input %s", o.flag, in.nameOf(file))
	case file.Size() == 0:
		return nil
	}
	sameKind, err := o.matches(o.path)
	if err != nil {
		return fileError("cannot tell what "+o.flag+" would overwrite in "+o.path, err)
	}
	if !sameKind {
		return usagef("%s would overwrite %s, which is not %s from Sojourn: give it another name, or remove that file first", o.flag, o.path, o.noun)
	}
	return nil
}

// write writes the file, if it was asked for.
func (o output) write(content func(io.Writer) error) error {
	if o.path == "" {
		return nil
	}
	write := replaceFile
	if info, err := os.Stat(o.path); err == nil && isStream(info) {
		write = appendToStream
	}
	if err := write(o.path, content); err != nil {
		return o.failed(err)
	}
	return nil
}

func (o output) failed(err error) error { return fileError("cannot write "+o.path, err) }

// isStream reports whether a file must be written in place: a device, a pipe, or
// where the shell has sent standard output.
func isStream(info fs.FileInfo) bool { return !info.Mode().IsRegular() || isStandardOutput(info) }

func isStandardOutput(info fs.FileInfo) bool {
	stdout, err := os.Stdout.Stat()
	return err == nil && os.SameFile(info, stdout)
}

func appendToStream(path string, content func(io.Writer) error) error {
	if info, err := os.Stat(path); err == nil && info.Mode().IsRegular() {
		return content(os.Stdout) // a second descriptor would have its own offset
	}
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_APPEND, 0)
	if err != nil {
		return err
	}
	if isTerminal(file) {
		content = spelledOut(content)
	}
	return writeAndClose(file, content)
}

// replaceFile writes a file whole or not at all.
func replaceFile(path string, content func(io.Writer) error) error {
	target := resolve(path)
	file, err := createDraft(target)
	if err != nil {
		return err
	}
	defer discardDraft(file)
	if err := writeAndClose(file, content); err != nil {
		return err
	}
	return os.Rename(file.Name(), target)
}

func writeAndClose(file *os.File, content func(io.Writer) error) error {
	buffer := bufio.NewWriter(file)
	err := content(buffer)
	if err == nil {
		err = buffer.Flush()
	}
	if closeErr := file.Close(); err == nil {
		err = closeErr
	}
	return err
}

// resolve follows symbolic links, so that a link is written through.
func resolve(path string) string {
	if absolute, err := filepath.Abs(path); err == nil {
		path = absolute
	}
	if target, err := filepath.EvalSymlinks(path); err == nil {
		return target
	}
	if folder, err := filepath.EvalSymlinks(filepath.Dir(path)); err == nil {
		return filepath.Join(folder, filepath.Base(path))
	}
	return path
}
