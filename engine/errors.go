package engine

import "github.com/sojourn/sojourn/engine/internal/fault"

// InputError reports a file, trace or model that cannot be used. Its fields are
// File and Line (empty and 0 where none is at fault), Cause, and Code and Option as in a [Note].
type InputError = fault.Input

// OptionError reports an option whose value is wrong whatever the input. Its fields are
// Cause, and Code and Option as in a [Note].
type OptionError = fault.Option
