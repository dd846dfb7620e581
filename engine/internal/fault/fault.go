// Package fault holds what the engine tells a user is wrong: notes that qualify a
// result, and the two kinds of error that a user can mend.
//
// Each has a code, for programs, and the option that it concerns: the command's flag
// without its dashes, such as "sample-rate", or empty where no option would help.
package fault

import (
	"errors"
	"fmt"
)

// Input reports a file, trace or model that cannot be used.
type Input struct {
	File   string // empty when no single file is at fault
	Line   int    // counted from 1; 0 when no single line is at fault
	Cause  string
	Code   string
	Option string
}

// NewInput returns an error that names no file, line or option.
func NewInput(code, format string, args ...any) *Input {
	return &Input{Code: code, Cause: fmt.Sprintf(format, args...)}
}

// AsInput returns err as an [Input] with the same words. It keeps the code and the
// option of any fault that err wraps, and otherwise has the given code.
func AsInput(code string, err error) *Input {
	input := &Input{Code: code, Cause: err.Error()}
	if inner, ok := errors.AsType[*Input](err); ok {
		input.Code = inner.Code
		input.Option = inner.Option
	} else if inner, ok := errors.AsType[*Option](err); ok {
		input.Code = inner.Code
		input.Option = inner.Option
	}
	return input
}

// At returns a copy of e that names a file, and a line unless that is 0.
func At(file string, line int, e *Input) *Input {
	placed := *e
	placed.File = file
	placed.Line = line
	return &placed
}

// About returns a copy of e that names the option which may mend it.
func About(option string, e *Input) *Input {
	named := *e
	named.Option = option
	return &named
}

func (e *Input) Error() string {
	switch {
	case e.File != "" && e.Line > 0:
		return fmt.Sprintf("%s, line %d: %s", e.File, e.Line, e.Cause)
	case e.File != "":
		return e.File + ": " + e.Cause
	case e.Line > 0:
		return fmt.Sprintf("line %d: %s", e.Line, e.Cause)
	}
	return e.Cause
}

// Option reports an option whose value is wrong whatever the input.
type Option struct {
	Cause  string
	Code   string
	Option string
}

// NewOption returns an error about an option.
func NewOption(code, option, format string, args ...any) *Option {
	return &Option{Code: code, Option: option, Cause: fmt.Sprintf(format, args...)}
}

// AsOption lays the blame for e, such as a limit that was passed, on an option.
func AsOption(option string, e *Input) *Option {
	return &Option{Code: e.Code, Option: option, Cause: e.Cause}
}

func (e *Option) Error() string { return e.Cause }
