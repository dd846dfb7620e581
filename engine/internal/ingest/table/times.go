package table

import (
	"errors"

	"github.com/sojourn/sojourn/engine/internal/fault"
	"github.com/sojourn/sojourn/engine/internal/ingest/lex"
	"github.com/sojourn/sojourn/engine/internal/ingest/times"
	"github.com/sojourn/sojourn/engine/internal/trace"
)

func (r *reader) times(row record) (arrival, departure int64, err error) {
	var t [roleCount]times.Moment
	for of := arrivalRole; of <= durationRole; of++ {
		t[of], err = r.moment(row, r.clocks[of], of)
		if err != nil {
			return 0, 0, err
		}
	}
	if err = r.addDays(row, &t[arrivalRole], &t[departureRole]); err != nil {
		return 0, 0, err
	}
	cell := func(of role) []byte { return row.cell(r.columns[of]) }
	arrival = t[arrivalRole].Unix()
	departure = t[departureRole].Unix()
	switch duration := t[durationRole].Unix(); {
	case duration == trace.Unobserved:
		if departure != trace.Unobserved && departure < arrival {
			err = r.file.ErrorAt(row.line, fault.BadRow, "the departure %s is before the arrival %s", cell(departureRole), cell(arrivalRole))
		}
	case duration < 0:
		err = r.file.ErrorAt(row.line, fault.BadRow, "the duration %s is negative", cell(durationRole))
	case arrival != trace.Unobserved:
		departure = arrival + duration
	case departure != trace.Unobserved:
		arrival = departure - duration
	default:
		err = r.file.ErrorAt(row.line, fault.BadRow, "the row has a duration but no time at which it starts or ends")
	}
	if err == nil && (departure > times.Max || arrival != trace.Unobserved && arrival < -times.Max) {
		err = r.file.ErrorAt(row.line, fault.BadRow, "the duration %s is too large", cell(durationRole))
	}
	return arrival, departure, err
}

// moment reads one cell. An empty one is unobserved.
func (r *reader) moment(row record, c *times.Column, of role) (times.Moment, error) {
	var cell []byte
	if c != nil {
		cell = row.value(c.Index)
	}
	if len(cell) == 0 {
		return times.Moment{Date: times.Date{Local: trace.Unobserved}}, nil
	}
	m, err := c.ParseMoment(cell)
	if errors.Is(err, times.ErrTooLarge) && c.Measure.Known() {
		return m, fault.About("unit", r.file.ErrorAt(row.line, fault.UnknownUnit, "the %s %s is too large to be in %v: set --unit", roleNames[of], lex.Excerpt(cell), c.Measure))
	} else if err != nil {
		return m, r.file.ErrorAt(row.line, fault.BadRow, "the %s %s %w", roleNames[of], lex.Excerpt(cell), err)
	}
	return m, nil
}

// addDays completes times of day. A departure without a day of its own is on
// the arrival's, or after the midnight that follows.
func (r *reader) addDays(row record, arrival, departure *times.Moment) error {
	if !arrival.IsTimeOfDay() && !departure.IsTimeOfDay() {
		return nil
	}
	first := arrival
	if !arrival.HasClock {
		first = departure
	}
	if err := r.addDay(row, first, r.clocks[dateRole]); err != nil {
		return err
	}
	r.dayless = r.dayless || !first.HasDay
	if first == departure || !departure.IsTimeOfDay() {
		if first != departure && departure.HasDay && !arrival.HasDay {
			return fault.About("columns", r.file.ErrorAt(row.line, fault.BadColumns, "the departure has a date and the arrival has none: name the column of its date with --columns date=NAME"))
		}
		return nil
	}
	if r.endDay != nil {
		return r.addDay(row, departure, r.endDay)
	}
	departure.Local += times.StartOfDay(arrival.Local)
	if !departure.Zoned {
		departure.Offset = arrival.Offset
	}
	if departure.Unix() < arrival.Unix()-times.Day/2 {
		departure.Local += times.Day
	}
	return nil
}

func (r *reader) addDay(row record, m *times.Moment, days *times.Column) error {
	if days == nil || !m.IsTimeOfDay() {
		return nil
	}
	// A spreadsheet's number for a day, or else days counted from any start.
	if n := lex.ParseDigits(row.cell(days.Index)); n >= 0 && n < times.SerialYear2100 {
		if n >= times.SerialYear2000 {
			n -= times.SerialYear1970
		}
		m.Local += n * times.Day
		m.HasDay = true
		return nil
	}
	day, err := r.moment(row, days, dateRole)
	if err != nil {
		return err
	}
	if !day.HasDay {
		return r.file.ErrorAt(row.line, fault.BadRow, "column %q has no date", days.Name)
	}
	m.Local += times.StartOfDay(day.Local)
	m.HasDay = true
	return nil
}

// crossMidnights moves jobs with only a time of day to the day that keeps each
// near the row before it. Rows that jump about the clock stay on one day.
func (r *reader) crossMidnights() {
	const near = 6 * times.Hour
	days := make([]int32, len(r.jobs))
	var day int32
	jumps := 0
	crossing := 0
	last := int64(trace.Unobserved)
	for i, job := range r.jobs {
		if at := max(job.Arrival, job.Departure); at != trace.Unobserved {
			if job.Arrival != trace.Unobserved {
				at = job.Arrival
			}
			switch step := at - last; {
			case last == trace.Unobserved:
			case step < near-times.Day:
				day++
			case step > times.Day-near:
				day--
			case step < -near || step > near:
				jumps++
			}
			last = at
		}
		days[i] = day
		if day != 0 && crossing == 0 {
			crossing = int(job.Place.Line)
		}
	}
	if crossing == 0 || jumps > len(r.jobs)/10 {
		return
	}
	for i := range r.jobs {
		for _, t := range [...]*int64{&r.jobs[i].Arrival, &r.jobs[i].Departure} {
			if *t != trace.Unobserved {
				*t += int64(days[i]) * times.Day
			}
		}
	}
	r.out.Warnf("crossed_midnight", "", "%s has times with no dates, which were taken to cross midnight (first: line %d).", r.file.Name, crossing)
}

// settleStamp decides whether a column such as timestamp is the start or the end.
func (r *reader) settleStamp() error {
	if !r.stamp || len(r.jobs) == 0 {
		return nil
	}
	column := r.columns[arrivalRole]
	disorder := stampedJobs{jobs: r.jobs}.disorder()
	inOrder := disorder.stamps <= len(r.jobs)/100
	if !disorder.clearly(disorder.ends, disorder.starts) && !disorder.clearly(disorder.starts, disorder.ends) && r.has(queueRole) {
		disorder = stampedJobs{jobs: r.jobs, byQueue: true}.disorder()
	}
	var why string
	isEnd := true
	switch {
	case disorder.clearly(disorder.ends, disorder.starts):
		isEnd = false
		why = "that puts the rows in the order in which they ended"
	case disorder.clearly(disorder.starts, disorder.ends):
		why = "that puts the rows in the order in which they started"
	case r.arrivesByReceipt():
		isEnd = false
		why = "a server receives a request at its start"
	case inOrder && r.file.column("level loglevel severity msg message") != lex.Absent:
		why = "the rows are log messages in the order of that column"
	default:
		first := r.clocks[arrivalRole].First
		return fault.About("columns", r.file.ErrorAt(first.Line, fault.AmbiguousArrival, "%s in column %s may be when the request started or when it ended, and the order of the rows does not tell: "+
			"set --columns arrival=%s or --columns departure=%[3]s", lex.Excerpt(first.Text), r.quoted(column), shellWord(r.names[column])))
	}
	end := "start"
	other := departureRole
	r.stamp = false
	if isEnd {
		end = "end"
		other = arrivalRole
		stampedJobs{jobs: r.jobs}.moveToEnd()
		r.columns[departureRole] = column
		r.columns[arrivalRole] = lex.Absent
		r.clocks[departureRole] = r.clocks[arrivalRole]
		r.clocks[arrivalRole] = nil
	}
	r.out.Warnf("guessed_stamp", "columns", "Took column %s of %s as each request's %s, because %s. If that is wrong, set --columns %s=%s.",
		r.quoted(column), r.file.Name, end, why, roleNames[other], shellWord(r.names[column]))
	return nil
}
