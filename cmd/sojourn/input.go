package main

import (
	"errors"
	"io"
	"io/fs"
	"os"

	"github.com/sojourn/sojourn/engine"
)

// standardStream is the file name that stands for standard input.
const standardStream = "-"

// inputs is the files that one run reads.
type inputs struct {
	opened []*os.File
	infos  []fs.FileInfo
	names  []string
}

// open opens a file, or standard input. Nothing is opened twice, which would
// count its requests twice.
func (in *inputs) open(path string) (*engine.File, error) {
	name := "standard input"
	file := os.Stdin
	if path != standardStream {
		var err error
		if file, err = os.Open(path); err != nil {
			return nil, fileError(path, err)
		}
		name = path
		in.opened = append(in.opened, file)
	}
	info, err := file.Stat()
	switch {
	case err != nil:
		return nil, fileError(name, err)
	case info.IsDir():
		return nil, &engine.InputError{File: name, Cause: "this is a folder: name the files in it"}
	case in.nameOf(info) != "":
		return nil, usagef("%s is given twice", name)
	case info.Mode().IsRegular() && info.Size() > 0 && isStandardOutput(info): // as after >>
		return nil, usagef("the output would be written into the input %s", name)
	}
	in.infos = append(in.infos, info)
	in.names = append(in.names, name)
	return &engine.File{Name: name, Reader: file}, nil
}

// nameOf returns the name of the input that is this file, if one is.
func (in *inputs) nameOf(info fs.FileInfo) string {
	for i, other := range in.infos {
		if os.SameFile(info, other) {
			return in.names[i]
		}
	}
	return ""
}

func (in *inputs) close() {
	for _, file := range in.opened {
		file.Close()
	}
}

func (in *inputs) readModel(path string) (*engine.Model, error) {
	const enough = 64 << 20 // to be past the limit, which ParseModel then names
	file, err := in.open(path)
	if err != nil {
		return nil, err
	}
	data, err := io.ReadAll(io.LimitReader(file.Reader, enough))
	if err != nil {
		return nil, fileError(file.Name, err)
	}
	return engine.ParseModel(file.Name, data)
}

// fileError names the file once, and leaves out the system call.
func fileError(name string, err error) error {
	if cause := errors.Unwrap(err); cause != nil {
		err = cause
	}
	return &engine.InputError{File: name, Cause: err.Error()}
}
