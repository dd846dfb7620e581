package spans

import (
	"math"

	"github.com/sojourn/sojourn/engine/internal/ingest/collect"
	"github.com/sojourn/sojourn/internal/words"
)

// SampleRate returns the rate at which the spans say that they were sampled,
// and warns of what it took. It is 1 where they do not say, or the user does.
func SampleRate(out *collect.Collector, tasks int) float64 {
	report := collect.StateOf[spanSet](out).report
	traces := report.Tasks
	sample := report.Sample
	rate := sample.Rate()
	if given := out.Options.SampleRate; given > 0 || out.Options.Counts != nil {
		if given > 0 && rate < 1 && math.Abs(given-rate) > 0.01*rate {
			out.Warnf("sample_rate_overridden", "sample-rate", "The spans state a sample rate of %.4g; --sample-rate %v was used instead.", rate, given)
		}
		return 1
	}
	if sample.Limited > 0 {
		out.Warnf("rate_limited_sample", "counts", "A limit on traces per second kept %d of %s. Such a sampler does not say how many requests it dropped, and drops most under load, "+
			"so the load and the waiting may look too low. Give --counts.", sample.Limited, words.Numbered(traces, "trace"))
	}
	switch {
	case rate == 1:
		return 1
	case traces < tasks:
		out.Warnf("sample_rate_ignored", "", "The spans state a sample rate of %.4g, but the other files state none, so all were read as complete. Read the spans by themselves.", rate)
		return 1
	case sample.Lowest == sample.Highest:
		out.Warnf("sample_rate_stated", "sample-rate", "The spans state a sample rate of %.4g, and the other requests are inferred. --sample-rate or --counts overrides that.", rate)
	default:
		out.Warnf("sample_rates_mixed", "counts", "The spans state sample rates from %.4g to %.4g. The overall rate, %.4g, was used for all, which gives too much weight to the requests that are sampled most. "+
			"If the rate changed over time, give --counts.", sample.Lowest, sample.Highest, rate)
	}
	if silent := traces - sample.Stated - sample.Limited; silent > 0 {
		out.Warnf("sample_rate_assumed", "", "No sample rate is stated in %d of %s, and the rate of the others was assumed.", silent, words.Numbered(traces, "trace"))
	}
	return rate
}
