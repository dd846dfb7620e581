package diagnose

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/sojourn/sojourn/engine/internal/predict"
	"github.com/sojourn/sojourn/engine/internal/stats"
	"github.com/sojourn/sojourn/internal/words"
)

const (
	// A class leads an effect if it is sure of its sign, and makes up this share of it.
	leadShare = 1.0 / 3
	// A class leads a change in load only if its share moved by this factor.
	standsOut = 1.25
	// falseChange is how often some class's work is said to have changed where none has.
	falseChange = 0.01
)

// leader returns the class that added most to an effect, or nil if none stands out.
func (d *Difference) leader(whole predict.Effect, part func(*predict.ClassEffect) stats.Summary) (leader *predict.ClassEffect) {
	most := leadShare
	for i := range d.Classes {
		if own := part(&d.Classes[i]); own.Low*own.High > 0 && own.Mean/whole.Mean > most {
			most = own.Mean / whole.Mean
			leader = &d.Classes[i]
		}
	}
	return leader
}

func (d *Difference) mixLeader() *predict.ClassEffect {
	return d.leader(*d.Mix, func(c *predict.ClassEffect) stats.Summary { return c.Mix })
}

// loadLeader is nil where all classes grew alike, though the heaviest then adds most.
func (d *Difference) loadLeader() *predict.ClassEffect {
	c := d.leader(d.Load, func(c *predict.ClassEffect) stats.Summary { return c.Load })
	if c != nil && c.Before != nil && c.After != nil && d.toward(math.Log(c.After.Share/c.Before.Share)) < math.Log(standsOut) {
		return nil
	}
	return c
}

// pooledTraffic tells the rates of the requests that use a pool, if they moved otherwise than those of all, as when a cache fails.
func (d *Difference) pooledTraffic() string {
	var before, after float64
	for _, c := range d.Classes {
		before += cmp.Or(c.Before, &predict.ClassPeriod{}).Rate
		after += cmp.Or(c.After, &predict.ClassPeriod{}).Rate
	}
	if !(math.Abs(math.Log(after/before*d.Before.Rate/d.After.Rate)) > math.Log(peaked)) {
		return ""
	}
	return fmt.Sprintf(", and the part that uses a pool from %s to %s", words.Rate(before), words.Rate(after))
}

func ledBy(c *predict.ClassEffect) string {
	if c == nil {
		return ""
	}
	return ", led by " + c.Name
}

// trafficPart returns the larger part of the load's effect, and the reason that it stands for.
func (d *Difference) trafficPart() (predict.Effect, string) {
	switch {
	case d.Mix == nil:
		return d.Load, "load"
	case d.toward(d.Mix.Mean) > d.toward(d.Volume.Mean):
		return *d.Mix, "mix"
	}
	return d.Volume, "load"
}

// trafficCause names that part. More is the word for its direction.
func (d *Difference) trafficCause(more string) string {
	if _, reason := d.trafficPart(); reason == "load" {
		return more + " load" + ledBy(d.loadLeader())
	}
	if d.Change() > 0 {
		return "a heavier mix of requests" + ledBy(d.mixLeader())
	}
	return "a lighter mix of requests" + ledBy(d.mixLeader())
}

func (d *Difference) workCause(more string) string {
	if d.Mix == nil {
		return more + " work per request"
	}
	code := "faster"
	if d.Change() > 0 {
		code = "slower"
	}
	// A slower machine or database looks the same.
	return more + " work for the same requests, as from " + code + " code" + ledBy(d.leader(d.Service, func(c *predict.ClassEffect) stats.Summary { return c.Service }))
}

func (d *Difference) mix() string {
	text := "The mix of requests " + effect(*d.Mix)
	c := d.mixLeader()
	switch {
	case c == nil || d.Mix.Low*d.Mix.High <= 0:
		return text + "."
	case c.Before == nil:
		return fmt.Sprintf("%s: %s is new, and makes up %s of them.", text, c.Name, share(c.After.Share))
	case c.After == nil:
		return fmt.Sprintf("%s: %s made up %s of them, and is gone.", text, c.Name, share(c.Before.Share))
	}
	return fmt.Sprintf("%s: %s went from %s to %s of them.", text, c.Name, share(c.Before.Share), share(c.After.Share))
}

// share keeps two digits, since a rare class can matter most.
func share(x float64) string { return words.Exact(words.Round(100*x, 2)) + "%" }

func (d *Difference) classWork() string {
	// Bonferroni's bound, either way up.
	z := math.Sqrt2 * math.Erfcinv(falseChange/float64(len(d.Classes)))
	changed := slices.DeleteFunc(slices.Clone(d.Classes), func(c predict.ClassEffect) bool {
		if c.Before == nil || c.After == nil {
			return true
		}
		before, after := c.Before.Work, c.After.Work
		size := math.Abs(math.Log(after.Mean / before.Mean))
		return !(size > max(z*math.Hypot(before.SD/before.Mean, after.SD/after.Mean), leastChange))
	})
	slices.SortStableFunc(changed, func(a, b predict.ClassEffect) int {
		return cmp.Compare(math.Abs(b.Service.Mean), math.Abs(a.Service.Mean))
	})
	var phrases []string
	for _, c := range changed {
		phrases = append(phrases, fmt.Sprintf("%s (from %s to %s)", c.Name, words.Duration(c.Before.Work.Mean), words.Duration(c.After.Work.Mean)))
	}
	if phrases == nil {
		return d.withWorkEffect("No kind of request clearly changed in its work.", false)
	}
	return d.withWorkEffect("Work per request changed for "+words.List(phrases)+".", true)
}
