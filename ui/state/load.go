package state

import (
	"math"
	"strconv"
	"strings"

	"github.com/sojourn/sojourn/internal/words"
)

// Traffic is the load of a forecast, as typed. A schedule overrides a rate, and a rate the factor.
type Traffic struct {
	Factor   string
	Rate     string
	Schedule *File
}

// LoadStops are the factors at which the slider rests: close together near the recorded load.
var LoadStops = func() (stops []float64) {
	for hundredths := 10; hundredths <= 1000; {
		stops = append(stops, float64(hundredths)/100)
		switch {
		case hundredths < 200:
			hundredths += 5
		case hundredths < 400:
			hundredths += 10
		default:
			hundredths += 50
		}
	}
	return stops
}()

// Stop is the slider's position that is nearest to the factor.
func (t *Traffic) Stop() (nearest int) {
	factor, err := t.factor()
	if err != nil {
		factor = 1
	}
	for i, stop := range LoadStops {
		if math.Abs(stop-factor) < math.Abs(LoadStops[nearest]-factor) {
			nearest = i
		}
	}
	return nearest
}

func (t *Traffic) slide(position string) {
	if i, err := strconv.Atoi(position); err == nil && i >= 0 && i < len(LoadStops) {
		*t = Traffic{Factor: words.Exact(LoadStops[i])}
	}
}

func (t *Traffic) factor() (float64, error) {
	if strings.TrimSpace(t.Factor) == "" {
		return 1, nil
	}
	return positive(t.Factor, "the load must be a factor above 0, such as 1.5")
}

// fill sets the one field of the request that gives its load.
func (t *Traffic) fill(r *ForecastRequest) (err error) {
	switch {
	case t.Schedule != nil:
		r.Schedule = t.Schedule.ID
	case strings.TrimSpace(t.Rate) != "":
		r.Rate, err = positive(t.Rate, "the steady rate must be a number of requests per second above 0")
	default:
		r.Load, err = t.factor()
	}
	return err
}
