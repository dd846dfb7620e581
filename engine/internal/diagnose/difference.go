package diagnose

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/sojourn/sojourn/engine/internal/fault"
	"github.com/sojourn/sojourn/engine/internal/predict"
	"github.com/sojourn/sojourn/engine/internal/stats"
	"github.com/sojourn/sojourn/internal/words"
)

const (
	// A change counts if it is over chanceSDs, and over leastChange of the earlier mean.
	chanceSDs   = 2
	leastChange = 0.03
	// With classes, sure effects give some false alarms too, so the change is allowed 2 in 100 and not 5.
	chanceSDsByClass = 2.4
	// A cause counts if it is sure of its sign, and explains this share of the change.
	causeShare = 0.25
	// A tier's work has changed if by this many SDs, which allows for there being many tiers.
	tierSDs = 2.6
)

// A Difference is what is known of why the mean response changed from one log to another.
type Difference struct {
	Before, After Period
	Load, Service predict.Effect // what each added
	Chance        float64        // the SD of the change

	// These are as in [predict.Attribution].
	Mix     *predict.Effect
	Volume  predict.Effect
	Classes []predict.ClassEffect
	Unlike  bool
}

// A Period is one of the two logs.
type Period struct {
	Response, Rate, PeakRate float64
	Tiers                    []TierPeriod
	Misfits                  []string     // the queues that fail the model check
	Notes                    []fault.Note // of its fit
}

// A TierPeriod is one tier in one of the logs.
type TierPeriod struct {
	Name     string
	Replicas int
	Servers  int // of all replicas; 0 if unknown
	Work     stats.Summary
}

// Change is how much the mean response rose.
func (d *Difference) Change() float64 { return d.After.Response - d.Before.Response }

// Other is the part of the change that is from neither load nor service times.
func (d *Difference) Other() float64 { return d.Change() - d.Load.Mean - d.Service.Mean }

// Cause returns load, service, both, other, or none.
func (d *Difference) Cause() string {
	load := d.explains(d.Load) || d.Mix != nil && d.bulksLarge(d.Load) && (d.explains(*d.Mix) || d.explains(d.Volume))
	service := d.explains(d.Service)
	switch {
	case math.Abs(d.Change()) <= leastChange*d.Before.Response:
		return "none"
	case load && service:
		return "both"
	case load:
		return "load"
	case service:
		return "service"
	case d.withinChance():
		return "none"
	}
	return "other"
}

// Reason returns the largest part of the change: none, load, mix, service, servers or other.
func (d *Difference) Reason() string {
	cause := d.Cause()
	largest, reason := d.trafficPart()
	if cause == "service" || cause == "both" && d.toward(d.Service.Mean) > d.toward(largest.Mean) {
		largest = d.Service
		reason = "service"
	}
	switch {
	case cause == "none":
		return cause
	case cause != "other" && d.toward(d.Other()) <= max(d.toward(largest.Mean), d.noise()):
		return reason
	case d.resized():
		return "servers"
	}
	return "other"
}

// toward returns how much of an effect goes the way of the change.
func (d *Difference) toward(effect float64) float64 { return effect * math.Copysign(1, d.Change()) }

func (d *Difference) withinChance() bool { return math.Abs(d.Change()) <= d.noise() }

// noise is the greatest change that does not count.
func (d *Difference) noise() float64 {
	sds := float64(chanceSDs)
	if d.Mix != nil && !d.resized() {
		sds = chanceSDsByClass
	}
	return max(sds*d.Chance, leastChange*d.Before.Response)
}

// material is the least effect that is worth naming.
func (d *Difference) material() float64 {
	return max(causeShare*math.Abs(d.Change()), leastChange*d.Before.Response)
}

func (d *Difference) counts(effect predict.Effect) bool {
	return effect.Low*effect.High > 0 && math.Abs(effect.Mean) > d.material()
}

func (d *Difference) bulksLarge(effect predict.Effect) bool {
	return d.toward(effect.Mean) > d.material()
}

// explains reports whether an effect is a cause. The mean response is noisier than rates and work are, so
// an effect that is sure is a cause even of a change that chance could have made.
func (d *Difference) explains(effect predict.Effect) bool {
	// Where servers came or went, a change that is past chance says nothing for any other cause.
	vouched := !d.withinChance() && (d.Mix == nil || !d.resized())
	return d.counts(effect) && d.bulksLarge(effect) && (effect.Sure || vouched)
}

// Summary returns the answer in sentences.
func (d *Difference) Summary() []string {
	sentences := []string{d.verdict(), d.traffic(), d.work()}
	if d.Mix != nil {
		sentences = []string{d.verdict(), d.traffic(), d.mix(), d.classWork()}
	}
	causes := "pool sizes, the balance among replicas, the spread of service times, or time outside any queue"
	if changes := d.networkChanges(); changes != nil {
		sentences = append(sentences, "The network changed too: "+words.List(changes)+".")
		causes = "the network's change"
	}
	if math.Abs(d.Other()) > max(d.noise(), causeShare*math.Abs(d.Change())) {
		sentences = append(sentences, fmt.Sprintf("The rest, %s, is likely from %s.", words.SignedDuration(d.Other()), causes))
	}
	return sentences
}

// Notes returns what limits trust in either log's fit.
func (d *Difference) Notes() []fault.Note {
	var n notes
	if d.Unlike {
		n.add(fault.NoCommonClass, "class-by", "The logs have no class in common, such as an endpoint, so all their requests are taken to be alike. Another mix of requests then counts as a change in work.")
	}
	n.period("Before", &d.Before)
	n.period("After", &d.After)
	return n
}

func (n *notes) period(label string, p *Period) {
	if len(p.Misfits) > 0 {
		n.add(fault.Misfit, "", "%s: The model fits %s poorly, so the shares of load and work are rough.", label, words.List(p.Misfits))
	}
	for _, note := range p.Notes {
		n.add(note.Code, note.Option, "%s: %s", label, note.Text)
	}
}

func (d *Difference) verdict() string {
	text := fmt.Sprintf("The mean request went from %s to %s", words.Duration(d.Before.Response), words.Duration(d.After.Response))
	more := "less"
	if d.Change() > 0 {
		more = "more"
	}
	switch d.Cause() {
	case "none":
		if d.counts(d.Load) && d.counts(d.Service) {
			return text + ": load and work both changed, and cancel out."
		}
		return text + ", which is no more than chance would give."
	case "both":
		if d.Mix != nil {
			return text + ", because of both " + d.trafficCause(more) + ", and " + d.workCause(more) + "."
		}
		return text + ", because of both " + more + " load and " + more + " work per request."
	case "load":
		return text + ", because of " + d.trafficCause(more) + "."
	case "service":
		return text + ", because of " + d.workCause(more) + "."
	}
	return text + ", which neither load nor work per request explains."
}

func (d *Difference) traffic() string {
	text := fmt.Sprintf("Traffic went from %s to %s requests a second", words.Rate(d.Before.Rate), words.Rate(d.After.Rate))
	if max(d.Before.PeakRate/d.Before.Rate, d.After.PeakRate/d.After.Rate) > peaked {
		text += fmt.Sprintf(", and its peak from %s to %s", words.Rate(d.Before.PeakRate), words.Rate(d.After.PeakRate))
	}
	if d.Mix != nil {
		return text + d.pooledTraffic() + ", which " + effect(d.Volume) + "."
	}
	return text + ", which " + effect(d.Load) + "."
}

func (d *Difference) work() string {
	text := "No tier's work per request clearly changed."
	changes := d.workChanges()
	if changes != nil {
		text = "Work per request changed at " + words.List(changes) + "."
	}
	return d.withWorkEffect(text, changes != nil)
}

func (d *Difference) withWorkEffect(text string, changed bool) string {
	if changed || d.counts(d.Service) {
		text += " With the waiting that it causes, work " + effect(d.Service) + "."
	}
	return text
}

func effect(e predict.Effect) string {
	switch {
	case e.Low > 0:
		return "added " + timeRange(e.Summary)
	case e.High < 0:
		return "saved " + words.Ranged(words.Duration, -e.Mean, -e.High, -e.Low)
	}
	return "had no clear effect (" + words.SignedDuration(e.Low) + " to " + words.SignedDuration(e.High) + ")"
}

// counterpart returns the tier of that name in a period, or nil. Two logs of one tier each
// match whatever their names.
func (d *Difference) counterpart(p *Period, name string) *TierPeriod {
	if len(d.Before.Tiers) == 1 && len(d.After.Tiers) == 1 {
		return &p.Tiers[0]
	}
	if i := slices.IndexFunc(p.Tiers, func(t TierPeriod) bool { return t.Name == name }); i >= 0 {
		return &p.Tiers[i]
	}
	return nil
}

// workChanges describes the tiers whose work changed, the largest change first.
func (d *Difference) workChanges() (phrases []string) {
	type change struct {
		size   float64
		phrase string
	}
	var changes []change
	for _, after := range d.After.Tiers {
		before := d.counterpart(&d.Before, after.Name)
		if before == nil {
			continue
		}
		size := math.Abs(after.Work.Mean - before.Work.Mean)
		if size > max(tierSDs*math.Hypot(before.Work.SD, after.Work.SD), leastChange*before.Work.Mean) {
			changes = append(changes, change{size, fmt.Sprintf("%s (from %s to %s)", after.Name, words.Duration(before.Work.Mean), words.Duration(after.Work.Mean))})
		}
	}
	slices.SortStableFunc(changes, func(a, b change) int { return cmp.Compare(b.size, a.size) })
	for _, c := range changes {
		phrases = append(phrases, c.phrase)
	}
	return phrases
}

// resized reports whether a tier has other replicas or servers than it had.
func (d *Difference) resized() bool {
	return slices.ContainsFunc(d.After.Tiers, func(after TierPeriod) bool {
		before := d.counterpart(&d.Before, after.Name)
		return before != nil && resizing(before, &after) != ""
	})
}

func resizing(before, after *TierPeriod) string {
	switch {
	case before.Replicas != after.Replicas:
		return fmt.Sprintf("the replicas of %s went from %d to %d", after.Name, before.Replicas, after.Replicas)
	case before.Servers > 0 && after.Servers > 0 && before.Servers != after.Servers:
		return fmt.Sprintf("the servers of %s went from %d to %d", after.Name, before.Servers, after.Servers)
	}
	return ""
}

// networkChanges describes the tiers that came, went, or changed in size.
func (d *Difference) networkChanges() (phrases []string) {
	for _, after := range d.After.Tiers {
		before := d.counterpart(&d.Before, after.Name)
		if before == nil {
			phrases = append(phrases, after.Name+" is new")
		} else if phrase := resizing(before, &after); phrase != "" {
			phrases = append(phrases, phrase)
		}
	}
	for _, before := range d.Before.Tiers {
		if d.counterpart(&d.After, before.Name) == nil {
			phrases = append(phrases, before.Name+" is gone")
		}
	}
	return phrases
}
