package ingest

import (
	"errors"

	"github.com/sojourn/sojourn/engine/internal/fault"
	"github.com/sojourn/sojourn/engine/internal/trace"
)

func (r *tableReader) times(row record) (arrival, departure int64, err error) {
	var t [roleCount]moment
	for of := arrivalRole; of <= durationRole; of++ {
		if t[of], err = r.moment(row, r.clocks[of], of); err != nil {
			return 0, 0, err
		}
	}
	if err = r.addDays(row, &t[arrivalRole], &t[departureRole]); err != nil {
		return 0, 0, err
	}
	cell := func(of role) []byte { return row.cell(r.columns[of]) }
	arrival = t[arrivalRole].unix()
	departure = t[departureRole].unix()
	switch duration := t[durationRole].unix(); {
	case duration == trace.Unobserved:
		if departure != trace.Unobserved && departure < arrival {
			err = r.file.errorAt(row.line, fault.BadRow, "the departure %s is before the arrival %s", cell(departureRole), cell(arrivalRole))
		}
	case duration < 0:
		err = r.file.errorAt(row.line, fault.BadRow, "the duration %s is negative", cell(durationRole))
	case arrival != trace.Unobserved:
		departure = arrival + duration
	case departure != trace.Unobserved:
		arrival = departure - duration
	default:
		err = r.file.errorAt(row.line, fault.BadRow, "the row has a duration but no time at which it starts or ends")
	}
	if err == nil && (departure > maxTime || arrival != trace.Unobserved && arrival < -maxTime) {
		err = r.file.errorAt(row.line, fault.BadRow, "the duration %s is too large", cell(durationRole))
	}
	return arrival, departure, err
}

// moment reads one cell. An empty one is unobserved.
func (r *tableReader) moment(row record, c *columnClock, of role) (moment, error) {
	var cell []byte
	if c != nil {
		cell = row.value(c.column)
	}
	if len(cell) == 0 {
		return moment{date: date{local: trace.Unobserved}}, nil
	}
	m, err := c.parseMoment(cell)
	if errors.Is(err, errTooLarge) && c.measure.known() {
		return m, fault.About("unit", r.file.errorAt(row.line, fault.UnknownUnit, "the %s %s is too large to be in %v: set --unit", roleNames[of], excerpt(cell), c.measure))
	} else if err != nil {
		return m, r.file.errorAt(row.line, fault.BadRow, "the %s %s %w", roleNames[of], excerpt(cell), err)
	}
	return m, nil
}

// addDays completes times of day. A departure without a day of its own is on
// the arrival's, or after the midnight that follows.
func (r *tableReader) addDays(row record, arrival, departure *moment) error {
	if !arrival.isTimeOfDay() && !departure.isTimeOfDay() {
		return nil
	}
	first := arrival
	if !arrival.hasClock {
		first = departure
	}
	if err := r.addDay(row, first, r.clocks[dateRole]); err != nil {
		return err
	}
	r.dayless = r.dayless || !first.hasDay
	if first == departure || !departure.isTimeOfDay() {
		if first != departure && departure.hasDay && !arrival.hasDay {
			return fault.About("columns", r.file.errorAt(row.line, fault.BadColumns, "the departure has a date and the arrival has none: name the column of its date with --columns date=NAME"))
		}
		return nil
	}
	if r.endDay != nil {
		return r.addDay(row, departure, r.endDay)
	}
	departure.local += startOfDay(arrival.local)
	if !departure.zoned {
		departure.offset = arrival.offset
	}
	if departure.unix() < arrival.unix()-oneDay/2 {
		departure.local += oneDay
	}
	return nil
}

func (r *tableReader) addDay(row record, m *moment, days *columnClock) error {
	if days == nil || !m.isTimeOfDay() {
		return nil
	}
	// A spreadsheet's number for a day, or else days counted from any start.
	if n := parseDigits(row.cell(days.column)); n >= 0 && n < serialYear2100 {
		if n >= serialYear2000 {
			n -= serialYear1970
		}
		m.local += n * oneDay
		m.hasDay = true
		return nil
	}
	day, err := r.moment(row, days, dateRole)
	if err != nil {
		return err
	}
	if !day.hasDay {
		return r.file.errorAt(row.line, fault.BadRow, "column %q has no date", days.name)
	}
	m.local += startOfDay(day.local)
	m.hasDay = true
	return nil
}

// crossMidnights moves jobs with only a time of day to the day that keeps each
// near the row before it. Rows that jump about the clock stay on one day.
func (r *tableReader) crossMidnights() {
	const near = 6 * oneHour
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
			case step < near-oneDay:
				day++
			case step > oneDay-near:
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
				*t += int64(days[i]) * oneDay
			}
		}
	}
	r.out.warnf("crossed_midnight", "", "%s has times with no dates, which were taken to cross midnight (first: line %d).", r.file.name, crossing)
}

// settleStamp decides whether a column such as timestamp is the start or the end.
func (r *tableReader) settleStamp() error {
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
	case inOrder && r.file.column("level loglevel severity msg message") != absent:
		why = "the rows are log messages in the order of that column"
	default:
		first := r.clocks[arrivalRole].first
		return fault.About("columns", r.file.errorAt(first.line, fault.AmbiguousArrival, "%s in column %s may be when the request started or when it ended, and the order of the rows does not tell: "+
			"set --columns arrival=%s or --columns departure=%[3]s", excerpt(first.text), r.quoted(column), shellWord(r.names[column])))
	}
	end := "start"
	other := departureRole
	r.stamp = false
	if isEnd {
		end = "end"
		other = arrivalRole
		stampedJobs{jobs: r.jobs}.moveToEnd()
		r.columns[departureRole] = column
		r.columns[arrivalRole] = absent
		r.clocks[departureRole] = r.clocks[arrivalRole]
		r.clocks[arrivalRole] = nil
	}
	r.out.warnf("guessed_stamp", "columns", "Took column %s of %s as each request's %s, because %s. If that is wrong, set --columns %s=%s.",
		r.quoted(column), r.file.name, end, why, roleNames[other], shellWord(r.names[column]))
	return nil
}
