package table

import (
	"bytes"
	"slices"
	"strings"

	"github.com/sojourn/sojourn/engine/internal/fault"
	"github.com/sojourn/sojourn/engine/internal/ingest/classify"
	"github.com/sojourn/sojourn/engine/internal/ingest/collect"
	"github.com/sojourn/sojourn/engine/internal/ingest/lex"
	"github.com/sojourn/sojourn/engine/internal/trace"
)

// The usual names of columns, best first.
const (
	declaredNames = "class route httproute"
	programNames  = "endpoint operation operationname label jobclass jobtype jobname tasktype taskname requesttype handler"
	// Anyone may have written what these hold. A path comes before a type, which a log may have one of.
	classNames = declaredNames + " " + programNames +
		" path urlpath requestpath uri requesturi url requesturl request sql statement querytext query type kind category action method"
	methodNames = "method httpmethod requestmethod verb"

	// These hold true or false.
	successNames = "success successful succeeded ok"
	failureNames = "error iserror failed failure"
	exitNames    = "exitcode exitstatus"
	outcomeNames = "outcome status statuscode httpstatus httpstatuscode responsecode responsestatus result state " + successNames + " " + failureNames + " " + exitNames
)

var unknownOutcomes = &collect.Remark{
	Code: "unknown_outcomes", Format: "Gave no outcome to %s whose value is neither a status of HTTP nor a word such as ok, error, timeout or rejected (%s).",
}

// labelRank finds a name whole, or else as the last part of a nested key.
func (n columnName) labelRank(names string) int {
	for nested, name := range [...]string{n.key, n.leaf} {
		if rank := exactRank(names, name); rank != lex.Absent {
			return 2*rank + nested
		}
	}
	return lex.Absent
}

func (n columnName) isAmong(names string) bool { return n.labelRank(names) != lex.Absent }

func (f *roleFinder) guessLabels() {
	ranker := func(names string, fits func(column int, cell []byte) bool) func(int) int {
		return func(i int) int {
			rank := f.parsed[i].labelRank(names)
			return rankIf(rank != lex.Absent && f.holds(i, func(cell []byte) bool { return fits(i, cell) }), rank)
		}
	}
	f.guess(classRole, ranker(classNames, func(_ int, cell []byte) bool { return len(cell) > 0 }))
	f.guess(outcomeRole, ranker(outcomeNames, func(i int, cell []byte) bool {
		cell = withoutZeroFraction(cell)
		return outcomeReader(f.parsed[i])(cell) != "" || classify.Outcome(cell) != ""
	}))
	f.method = f.best(ranker(methodNames, func(_ int, cell []byte) bool { return classify.IsMethod(bytes.ToUpper(cell)) }))
}

// outcomeReader returns what reads the cells whose meaning depends on their column's name.
func outcomeReader(n columnName) func(cell []byte) string {
	choose := func(yes, no string) func([]byte) string {
		return func(cell []byte) string {
			switch word := strings.ToLower(string(cell)); {
			case lex.HasWord("true t yes y 1", word):
				return yes
			case lex.HasWord("false f no n 0", word):
				return no
			}
			return ""
		}
	}
	switch {
	case n.isAmong(successNames):
		return choose(trace.OK, trace.Error)
	case n.isAmong(failureNames):
		return choose(trace.Error, trace.OK)
	case n.isAmong(exitNames):
		return outcomeOfExit
	}
	return func([]byte) string { return "" }
}

func outcomeOfExit(cell []byte) string {
	switch code := lex.ParseDigits(cell); {
	case code == 0:
		return trace.OK
	case code > 0:
		return trace.Error
	}
	return ""
}

// labelColumns say how a table's rows are labelled.
type labelColumns struct {
	field     int // of --class-by
	origin    classify.Origin
	outcomeOf func(cell []byte) string
}

func (r *reader) prepareLabels() (err error) {
	r.labels.origin = classify.Anyone
	if r.has(classRole) {
		switch n := parseColumnName(r.names[r.columns[classRole]]); {
		case n.isAmong(declaredNames):
			r.labels.origin = classify.Declared
		case n.isAmong(programNames):
			r.labels.origin = classify.Program
		}
	}
	if r.has(outcomeRole) {
		r.labels.outcomeOf = outcomeReader(parseColumnName(r.names[r.columns[outcomeRole]]))
	}
	r.labels.field, err = r.file.classField(r.out.Options)
	return err
}

// classField returns the column that --class-by names, if it names one.
func (g *grid) classField(opts collect.Options) (int, error) {
	name := opts.ClassField()
	if name == "" {
		return lex.Absent, nil
	}
	for _, matches := range []func(string) bool{
		func(own string) bool { return own == name },
		func(own string) bool { return strings.EqualFold(own, name) },
		func(own string) bool { return strings.HasSuffix(own, "."+name) },
	} {
		if column := slices.IndexFunc(g.names, matches); column != lex.Absent {
			return column, nil
		}
	}
	if opts.ClassFieldIsCommon() {
		return lex.Absent, nil
	}
	cause := fault.NewInput(fault.BadColumns, "--class-by: there is no column %s; the columns are %s", lex.Excerpt([]byte(name)), (&header{names: g.names}).list())
	return lex.Absent, fault.At(g.Name, max(1, g.Number), fault.About("class-by", cause))
}

// label returns a cell as text for a class or an outcome. It is nil only if there is no such column.
func (r record) label(column int) []byte {
	if column == lex.Absent {
		return nil
	}
	text, _ := lex.DecodeName(r.value(column))
	if len(text) == 0 {
		return []byte{}
	}
	return trace.CellText(text)
}

func (r *reader) tag(row record) int32 {
	if !r.has(classRole) && !r.has(outcomeRole) && r.labels.field == lex.Absent {
		return 0
	}
	request := collect.Request{Field: row.label(r.labels.field), Status: withoutZeroFraction(row.label(r.columns[outcomeRole]))}
	request.Subject = classify.Subject{Method: row.cell(r.method), Text: r.text(row, classRole), Origin: r.labels.origin}
	if len(request.Status) > 0 {
		request.Outcome = r.labels.outcomeOf(request.Status)
		request.IsHTTP = request.Outcome == "" && len(request.Status) == len("200") && bytes.IndexByte(request.Text, '/') >= 0
	}
	tag := r.out.Tag(&request)
	if len(request.Status) > 0 && !r.out.HasOutcome(tag) {
		r.out.Note(unknownOutcomes, row.line)
	}
	return tag
}

// withoutZeroFraction returns 500 for 500.0, which a data frame writes in a column with gaps.
func withoutZeroFraction(cell []byte) []byte {
	whole := lex.LeadingDigits(cell)
	if fraction := cell[whole:]; whole > 0 && len(fraction) > 1 && (fraction[0] == '.' || fraction[0] == ',') && len(bytes.Trim(fraction[1:], "0")) == 0 {
		return cell[:whole]
	}
	return cell
}
