// Package table reads files of named columns, be they delimited text or JSON objects: any
// table of requests, the results of load tools, and counts of requests.
package table

import (
	"slices"

	"github.com/sojourn/sojourn/engine/internal/fault"
	"github.com/sojourn/sojourn/engine/internal/ingest/collect"
	"github.com/sojourn/sojourn/engine/internal/ingest/lex"
	"github.com/sojourn/sojourn/engine/internal/ingest/source"
	"github.com/sojourn/sojourn/engine/internal/ingest/times"
	"github.com/sojourn/sojourn/engine/internal/limit"
	"github.com/sojourn/sojourn/engine/internal/trace"
)

var (
	timelessObjects = &collect.Remark{Code: "ignored_objects", Format: "Ignored %s of JSON without a request's times (%s)."}
	unitLines       = &collect.Remark{Code: "units_from_row", Format: "Took the units from %s under the header (%s)."}
	namelessServers = &collect.Remark{Code: "unnamed_servers", Format: `Counted %s with no server at a queue named "unknown" (%s).`}
)

// Generic is any table of requests. Its columns are found by their names and values.
var Generic = collect.Format{Name: "table", Recognises: isTable, Read: readTable, TakesUnit: true}

func isTable(s *source.Source) bool {
	g := newGrid(s, nil)
	h := matchHeader(g.names, g.sample, nil)
	return h.timeColumns() > 0 && len(g.names) > 1 || g.objects != nil && len(g.names) > 1
}

// A reader reads the rows under a header.
type reader struct {
	header
	file     *grid
	out      *collect.Collector
	clocks   [roleCount]*times.Column
	endDay   *times.Column
	rowUnits [roleCount]times.Measure // from a row of units under the header
	jobs     []trace.Row              // kept to the end, where it may take all to tell what a stamp or an id means
	counters []int64                  // per job, if there is such a column
	dayless  bool                     // the jobs' times are times of day
	labels   labelColumns
	unnamed  int // tasks that were given an id
}

func newReader(s *source.Source, out *collect.Collector) *reader {
	g := newGrid(s, out.Options.Columns)
	return &reader{header: matchHeader(g.names, g.sample, out.Options.Columns), file: g, out: out}
}

func readTable(s *source.Source, out *collect.Collector) error {
	r := newReader(s, out)
	if err := r.readJobs(); err != nil {
		return err
	}
	r.addJobs(r.settleIDs())
	return nil
}

func (r *reader) readJobs() error {
	r.file.skipHeader(r.out)
	if cause := r.lacks(r.out.Options.Columns); cause != nil {
		return fault.At(r.file.Name, max(1, r.file.Number), fault.About("columns", cause))
	}
	if name := r.repeated(); name != "" {
		return r.file.Errorf(fault.BadColumns, "two columns are named %q", name)
	}
	if err := r.prepareLabels(); err != nil {
		return err
	}
	if r.rival != lex.Absent {
		r.out.Warnf("guessed_arrival", "columns", "Took %s as the arrival in %s, not %s, so that any wait between them counts. --columns arrival=NAME changes that.",
			r.quoted(r.columns[arrivalRole]), r.file.Name, r.quoted(r.rival))
	}
	rows := scan{
		grid: r.file, out: r.out, spelling: r.makeClocks(), width: max(slices.Max(r.columns[:classRole]), r.endDate) + 1,
		ignore: r.isNoRequest, settled: r.settleUnits, add: r.addRow,
	}
	if err := rows.run(); err != nil {
		return err
	}
	if r.dayless {
		r.crossMidnights()
	}
	return r.settleStamp()
}

// isNoRequest recognises a row of units, and the other events in a JSON log.
func (r *reader) isNoRequest(row record) bool {
	if r.file.objects == nil {
		isUnits := r.clocks[r.firstTime()].First.Line == 0 && r.readUnits(row)
		if isUnits {
			r.out.Note(unitLines, row.line)
		}
		return isUnits
	}
	lacks := func(of role) bool { return row.cell(r.columns[of]) == nil }
	if len(row.cells) > 0 && lacks(durationRole) && (r.stamp || lacks(arrivalRole) && lacks(departureRole) && (lacks(taskRole) || r.guessed[taskRole])) {
		r.out.Note(timelessObjects, row.line)
		return true
	}
	return false
}

func (r *reader) addRow(row record) (err error) {
	job := trace.Row{Task: trace.NoTask, Place: r.out.Place(row.line)}
	job.Arrival, job.Departure, err = r.times(row)
	if err != nil {
		return err
	}
	for _, of := range [...]role{taskRole, queueRole} {
		if r.has(of) && !r.guessed[of] && len(row.cell(r.columns[of])) == 0 {
			return r.file.ErrorAt(row.line, fault.BadRow, "the %s is empty", roleNames[of])
		}
	}
	var counter int64
	if cell := row.cell(r.columns[counterRole]); len(cell) > 0 {
		var ok bool
		counter, ok = times.ParseCount(cell, r.file.Delimiter != ',')
		if !ok || counter < 1 {
			return r.file.ErrorAt(row.line, fault.BadRow, "the counter %s is not a whole number from 1 up, written without separators", lex.Excerpt(cell))
		}
	}
	queue := r.text(row, queueRole)
	if !r.has(queueRole) {
		queue = collect.OnlyQueue
	} else if len(queue) == 0 {
		queue = []byte("unknown")
		r.out.Note(namelessServers, row.line)
	}
	job.Queue = r.out.Queue(queue, r.text(row, tierRole))
	if limit.Queues.Passed(r.out.Queues()) && r.has(queueRole) {
		return fault.About("columns", r.file.ErrorAt(row.line, fault.Limit, "%w; if %s does not name the servers, set --columns queue=NAME", limit.Queues.Check(r.out.Queues()), r.quoted(r.columns[queueRole])))
	}
	job.Tag = r.tag(row)
	if r.has(taskRole) {
		job.Task = r.task(row)
	}
	if !r.has(durationRole) && !r.guessed[taskRole] && !r.clocks[arrivalRole].Dates {
		r.addJob(job, counter)
		return nil
	}
	r.jobs = append(r.jobs, job)
	if r.has(counterRole) {
		r.counters = append(r.counters, counter)
	}
	return nil
}

func (r *reader) addJob(job trace.Row, counter int64) {
	if counter > 0 {
		r.out.AddCounted(job, counter)
	} else {
		r.out.Add(job)
	}
}

func (r *reader) text(row record, of role) []byte {
	cell := row.cell(r.columns[of])
	if r.guessed[of] {
		cell = row.value(r.columns[of])
	}
	name, legacy := lex.DecodeName(cell)
	if legacy {
		r.out.Note(collect.LegacyNames, row.line)
	}
	return trace.CellText(name)
}

// addJobs hands the jobs over. Only a job that is a whole task can be moved
// within a coarse stamp.
func (r *reader) addJobs(wholeTasks bool) {
	if stamp := r.clocks[r.firstTime()]; r.has(durationRole) && stamp.Calendar && len(r.jobs) > 0 {
		stamped := stampedJobs{jobs: r.jobs, atEnd: !r.has(arrivalRole)}
		if stamped.warnIfCoarse(r.out, r.file.Name, "") && wholeTasks && r.counters == nil {
			stamped.addCoarse(r.out)
			return
		}
	} else if stamp.Dates {
		stampedJobs{jobs: r.jobs}.warnIfInstant(r.out, r.file.Name)
	}
	for i, job := range r.jobs {
		var counter int64
		if r.counters != nil {
			counter = r.counters[i]
		}
		r.addJob(job, counter)
	}
}
