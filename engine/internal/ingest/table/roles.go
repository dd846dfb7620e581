package table

import (
	"slices"
	"strings"

	"github.com/sojourn/sojourn/engine/internal/ingest/lex"
	"github.com/sojourn/sojourn/engine/internal/ingest/times"
)

// A roleFinder gives the columns of one header their roles.
type roleFinder struct {
	header
	parsed []columnName
	rows   [][][]byte // the first few, if they are known
	chosen map[string]string
}

// matchHeader gives each role the column chosen for it, or else the column that
// bears its name, or else one with a usual name and fitting values.
func matchHeader(names []string, rows [][][]byte, chosen map[string]string) header {
	f := roleFinder{header: header{names: names, endDate: lex.Absent, rival: lex.Absent}, rows: rows, chosen: chosen}
	for _, name := range names {
		f.parsed = append(f.parsed, parseColumnName(name))
	}
	for r, roleName := range roleNames {
		f.columns[r] = lex.Absent
		if name, ok := chosen[roleName]; ok && name != noColumn {
			f.columns[r] = slices.Index(names, name)
			if !f.has(role(r)) {
				f.columns[r] = slices.IndexFunc(names, func(n string) bool { return strings.EqualFold(n, strings.TrimSpace(name)) })
			}
		}
	}
	for r := range dateRole {
		if f.isOpen(r) {
			f.columns[r] = f.best(func(i int) int { return rankIf(f.parsed[i].stem == roleNames[r], 0) })
		}
	}
	// A trace table means what it says: its other columns are not guessed at.
	if !f.isTraceTable() {
		f.guessTimes()
		f.guess(taskRole, func(i int) int { return exactRank(taskNames, f.parsed[i].key) })
		f.guess(queueRole, func(i int) int { return rankIf(!f.holdsServiceTimes(i), exactRank(queueNames, f.parsed[i].key)) })
	}
	f.dropSpareTime()
	f.spareDuration = f.best(func(i int) int { return rankIf(f.parsed[i].measure.Known(), f.parsed[i].timeRank(durationNames)) })
	f.guessDates()
	f.guessLabels()
	return f.header
}

func rankIf(ok bool, rank int) int {
	if !ok {
		return lex.Absent
	}
	return rank
}

func exactRank(names, key string) int {
	return lex.WordIndex(names, func(name string) bool { return name == key })
}

func (f *roleFinder) isOpen(r role) bool { return !f.has(r) && f.chosen[roleNames[r]] == "" }

func (f *roleFinder) isTraceTable() bool {
	return f.timeColumns() >= 2 && len(f.chosen) == 0 && (f.has(taskRole) || f.has(queueRole))
}

// best returns the free column of the lowest rank.
func (f *roleFinder) best(rank func(column int) int) int {
	best := lex.Absent
	lowest := 0
	for i := range f.names {
		if slices.Contains(f.columns[:], i) {
			continue
		}
		if r := rank(i); r != lex.Absent && (best == lex.Absent || r < lowest) {
			best = i
			lowest = r
		}
	}
	return best
}

func (f *roleFinder) guess(r role, rank func(column int) int) {
	if f.isOpen(r) {
		f.columns[r] = f.best(rank)
		f.guessed[r] = f.has(r)
	}
}

func (f *roleFinder) guessTimes() {
	if f.timeColumns() >= 2 {
		return
	}
	f.guess(departureRole, f.timeRanker(departureNames))
	if f.best(f.timeRanker(sendNames)) != lex.Absent {
		f.guess(departureRole, f.timeRanker(receiptNames))
	}
	arrivals := func(i int) int {
		// Beside a duration alone, created_at may be when the row was written.
		return rankIf(f.has(departureRole) || f.parsed[i].timeRank("created") == lex.Absent, f.timeRanker(arrivalNames)(i))
	}
	f.guess(arrivalRole, arrivals)
	if f.has(arrivalRole) && f.chosen["arrival"] == "" {
		f.rival = f.best(func(i int) int { return rankIf(!f.parsed[i].isDateOnly(), arrivals(i)) })
	}
	alone := !f.has(arrivalRole) && !f.has(departureRole)
	stamp := f.best(func(i int) int { return rankIf(alone || f.holds(i, isTimeOrEpoch), f.timeRanker(stampNames)(i)) })
	f.guess(durationRole, func(i int) int {
		n := f.parsed[i]
		vague := lex.HasWord("requesttime responsetime time", n.stem)
		if i == stamp || !f.holds(i, lex.HasDigit) || vague && f.rows != nil && f.holds(i, isDateOrEpoch) ||
			n.timeRank("time") != lex.Absent && n.timeRank("requesttime totaltime") == lex.Absent && !n.measure.Known() {
			return lex.Absent
		}
		return n.timeRank(durationNames)
	})
	if f.timeColumns() == 1 && f.has(arrivalRole) && f.parsed[f.columns[arrivalRole]].timeRank(startNames) != lex.Absent {
		f.guess(durationRole, func(i int) int {
			return rankIf(f.parsed[i].measure.Known(), f.timeRanker(workNames)(i))
		})
	}
	f.stamp = f.has(durationRole) && !f.has(departureRole) && f.arrivesByReceipt()
	if stamp == lex.Absent || f.timeColumns() != 1 {
		return
	}
	open := arrivalRole
	if f.has(arrivalRole) {
		open = departureRole
	}
	f.guess(open, func(i int) int { return rankIf(i == stamp, 0) })
	f.stamp = f.has(durationRole)
}

// arrivesByReceipt reports a column like received_at, which is the end if a client wrote it.
func (h *header) arrivesByReceipt() bool {
	return h.guessed[arrivalRole] && parseColumnName(h.names[h.columns[arrivalRole]]).timeRank(receiptNames) != lex.Absent
}

// timeRanker ranks columns of moments. A day alone comes after every time.
func (f *roleFinder) timeRanker(names string) func(int) int {
	return func(i int) int {
		n := f.parsed[i]
		rank := n.timeRank(names)
		if rank == lex.Absent || !f.holds(i, lex.HasDigit) ||
			lex.HasWord("requesttime responsetime totaltime", n.stem) && (f.rows == nil || !f.holds(i, isDateOrEpoch)) {
			return lex.Absent
		}
		if lex.HasWord(sendNames+" "+receiptNames, n.key) && !f.holds(i, isTimeOrEpoch) { // bytes or packets
			return lex.Absent
		}
		if n.isDateOnly() {
			rank += 2 * len(names)
		}
		return rank
	}
}

// holds reports whether some value of a column fits, or there are no rows to tell by.
func (f *roleFinder) holds(column int, fits func([]byte) bool) bool {
	return f.rows == nil || slices.ContainsFunc(f.rows, func(row [][]byte) bool { return column < len(row) && fits(row[column]) })
}

// holdsServiceTimes tells a column named service that has numbers from one that has names.
func (f *roleFinder) holdsServiceTimes(column int) bool {
	return f.parsed[column].key == "service" && f.rows != nil && f.holds(column, func(cell []byte) bool {
		_, err := times.ParseDecimal(cell, times.Nanoseconds, true)
		return err == nil
	})
}

func isTimeOrEpoch(cell []byte) bool {
	return times.IsMoment(cell) || times.EpochUnit(times.WholePart(cell)) != times.UnknownUnit
}

func isDateOrEpoch(cell []byte) bool { return isTimeOrEpoch(cell) && !isTimeOfDay(cell) }

func isTimeOfDay(cell []byte) bool {
	m, ok := times.ParseMoment(cell, "")
	return ok && !m.HasDay
}

// dropSpareTime keeps two of three time columns. One that the user chose beats
// one that was found, and a precise duration beats an end in whole seconds.
func (f *roleFinder) dropSpareTime() {
	if f.timeColumns() < 3 {
		return
	}
	spare := durationRole
	switch duration := f.parsed[f.columns[durationRole]]; {
	case f.chosen["duration"] == "":
		if f.guessed[departureRole] && f.rival == lex.Absent && duration.measure.Known() && duration.measure.Unit < times.Seconds &&
			!f.holds(f.columns[departureRole], isFinerThanSeconds) {
			spare = departureRole
		}
	case f.chosen["departure"] == "":
		spare = departureRole
	case f.chosen["arrival"] == "":
		spare = arrivalRole
		f.rival = lex.Absent
	}
	f.columns[spare] = lex.Absent
}

func isFinerThanSeconds(cell []byte) bool {
	if m, ok := times.ParseMoment(cell, times.DayFirst); ok {
		return m.Local%(1000*times.Millisecond) != 0
	}
	return len(cell) > 0 && (times.EpochUnit(cell) != times.Seconds || lex.ParseDigits(cell) < 0)
}

// guessDates finds the days that belong to times of day.
func (f *roleFinder) guessDates() {
	needsDate := func(r role) bool { return f.has(r) && f.rows != nil && f.holds(f.columns[r], isTimeOfDay) }
	dateOf := func(names string) func(int) int {
		return func(i int) int { return rankIf(f.parsed[i].isDateOnly(), f.parsed[i].timeRank(names)) }
	}
	if needsDate(departureRole) && f.has(arrivalRole) {
		f.endDate = f.best(dateOf(departureNames))
	}
	if !needsDate(arrivalRole) && (f.has(arrivalRole) || !needsDate(departureRole)) {
		return
	}
	if f.has(arrivalRole) {
		f.guess(dateRole, dateOf(arrivalNames))
	} else {
		f.guess(dateRole, dateOf(departureNames))
	}
	f.guess(dateRole, func(i int) int {
		return rankIf(i != f.endDate && f.holds(i, lex.HasDigit), f.parsed[i].timeRank(dateNames))
	})
	if !f.has(dateRole) {
		f.endDate = lex.Absent
	}
}
