package present

import (
	"cmp"
	"math"
	"slices"

	"github.com/sojourn/sojourn/engine"
)

// Forecasts returns those of the classes that use a pool. The others never wait, whatever changes.
func Forecasts(f *engine.Forecast) []engine.ClassForecast {
	return slices.DeleteFunc(slices.Clone(f.Classes), func(c engine.ClassForecast) bool { return c.Direct })
}

// ForecastPools is [Pools] for a forecast. The queue stays if a change has given it servers.
func ForecastPools(f *engine.Forecast) []engine.QueueForecast {
	direct := len(Forecasts(f)) < len(f.Classes)
	return slices.DeleteFunc(slices.Clone(f.Queues), func(q engine.QueueForecast) bool { return direct && q.Name == directQueue && q.Servers == nil })
}

// Movers returns the classes of a comparison, those that did most either way first.
func Movers(d *engine.Difference) []engine.ClassDifference {
	size := func(c engine.ClassDifference) float64 { return math.Abs(c.Load.Mean) + math.Abs(c.Service.Mean) }
	return slices.SortedStableFunc(slices.Values(d.Classes), func(a, b engine.ClassDifference) int { return cmp.Compare(size(b), size(a)) })
}

// BeforeAndAfter writes how a class's rate and its work changed, each in its own format.
func BeforeAndAfter(c engine.ClassDifference, rate, time func(float64) string) (rates, works string) {
	switch {
	case c.Before == nil:
		return "0 to " + rate(c.After.Rate), time(c.After.Work.Mean)
	case c.After == nil:
		return rate(c.Before.Rate) + " to 0", time(c.Before.Work.Mean)
	}
	return rate(c.Before.Rate) + " to " + rate(c.After.Rate), time(c.Before.Work.Mean) + " to " + time(c.After.Work.Mean)
}
