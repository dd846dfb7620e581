package ingest

import (
	"strings"

	"github.com/sojourn/sojourn/engine/internal/fault"
	"github.com/sojourn/sojourn/engine/internal/ingest/table"
	"github.com/sojourn/sojourn/engine/internal/ingest/times"
)

// checkOptions rejects options that are wrong whatever the files.
func checkOptions(o Options) error {
	named := formatNamed(o.Format)
	switch {
	case o.Format != "" && named == nil:
		return fault.NewOption(fault.BadValue, "format", "--format must be one of %s, not %q", strings.Join(Formats(), ", "), o.Format)
	case o.Unit != "" && times.UnitNamed(o.Unit) == times.UnknownUnit:
		return fault.NewOption(fault.BadValue, "unit", "--unit must be s, ms, us or ns, not %q", o.Unit)
	case o.DateOrder != "" && times.DateOrder(o.DateOrder) != times.DayFirst && times.DateOrder(o.DateOrder) != times.MonthFirst:
		return fault.NewOption(fault.BadValue, "date-order", "--date-order must be dmy or mdy, not %q", o.DateOrder)
	case named != nil && (len(o.Columns) > 0 && named.Name != table.Generic.Name || o.Unit != "" && !named.TakesUnit):
		return fault.NewOption(fault.Conflict, "format", "--columns and --unit are for tables, not for --format %s", o.Format)
	case o.ClassBy != "" && strings.TrimSpace(o.ClassBy) == "":
		return fault.NewOption(fault.BadValue, "class-by", "--class-by takes the name of a field, or none")
	case o.ClassField() != "" && o.Columns["class"] != "" && o.Columns["class"] != "-" && o.Columns["class"] != o.ClassBy:
		return fault.NewOption(fault.Conflict, "class-by", "--class-by and the role class of --columns both say what a class is: give one")
	case !(o.SampleRate >= 0 && o.SampleRate <= 1):
		return fault.NewOption(fault.BadValue, "sample-rate", "--sample-rate must be above 0 and at most 1, not %v", o.SampleRate)
	case o.SampleRate > 0 && o.Counts != nil:
		return fault.NewOption(fault.Conflict, "sample-rate", "--sample-rate and --counts both say how many requests are hidden: give one")
	}
	return table.CheckColumns(o.Columns)
}
