package fault

// Codes of errors in reading logs, traces and tables, beside the general ones.
const (
	UnknownFormat = "unknown_format" // the file is of no kind that can be read
	WrongLayout   = "wrong_layout"   // no line fits the format, or the layout that was given
	NoDuration    = "no_duration"    // a log does not say how long requests took
	NoTime        = "no_time"        // a log does not say when requests came
	BadColumns    = "bad_columns"    // a needed column is absent, or is there twice
	BadRow        = "bad_row"        // a row has the wrong cells, or a value that cannot be used
	BadSpan       = "bad_span"       // a span lacks an id, or has a time that is no number
	BadCounts     = "bad_counts"     // a file of counts is malformed
	CountsMisfit  = "counts_misfit"  // the counts do not cover the observed requests
	BadWindow     = "bad_window"     // the window does not apply to the trace, or is empty

	UnknownUnit      = "unknown_unit"      // nothing says what unit a column is in, or it cannot be the one assumed
	AmbiguousDate    = "ambiguous_date"    // the day or the month may come first
	AmbiguousNumber  = "ambiguous_number"  // a mark may be for decimals or for thousands
	AmbiguousArrival = "ambiguous_arrival" // it is open which column, or which end of a request, is the arrival
)
