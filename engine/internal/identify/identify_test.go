package identify

import (
	"context"
	"math"
	"slices"
	"testing"

	"github.com/sojourn/sojourn/engine/internal/discipline"
	"github.com/sojourn/sojourn/engine/internal/model"
	"github.com/sojourn/sojourn/engine/internal/pace"
)

// A fakeJudge gives the scores of a function, and counts what it is asked.
type fakeJudge struct {
	score     func(queue int, s discipline.Structure) float64
	effort    Effort
	peak      int
	callShare float64
	unknown   discipline.Kind
	same      func(a, b *Fit) bool
	asked     map[discipline.Structure]int
}

func judging(score func(queue int, s discipline.Structure) float64) *fakeJudge {
	return &fakeJudge{score: score, effort: Thorough(1000), peak: 200, asked: map[discipline.Structure]int{}}
}

func (j *fakeJudge) Effort() Effort                    { return j.effort }
func (j *fakeJudge) Knows(k discipline.Kind) bool      { return k != j.unknown }
func (j *fakeJudge) CallShare(int) float64             { return j.callShare }
func (j *fakeJudge) Peak(int, bool) int                { return j.peak }
func (j *fakeJudge) Sizes(int, bool) (least, most int) { return 1, j.peak - 1 }
func (j *fakeJudge) SameSplit(_ int, a, b *Fit) bool   { return j.same != nil && j.same(a, b) }

func (j *fakeJudge) Score(queues []int, s discipline.Structure) (fits []Fit) {
	j.asked[s]++
	for _, q := range queues {
		fits = append(fits, Fit{Structure: s, Score: j.score(q, s), WaitShare: 0.5})
	}
	return fits
}

// hill scores the truth 100 above a delay. Sizes further from it score less, and other pools less again.
func hill(truth discipline.Structure) func(int, discipline.Structure) float64 {
	return func(_ int, s discipline.Structure) float64 {
		if s.Discipline.Unlimited() {
			return 0
		}
		score := 100 - 30*math.Sqrt(math.Abs(float64(s.Servers-truth.Servers)))
		if poolOf(s) != poolOf(truth) {
			score -= 50
		}
		return score
	}
}

// only scores some structures, and rules out the others.
func only(scores map[discipline.Structure]float64) func(int, discipline.Structure) float64 {
	return func(_ int, s discipline.Structure) float64 {
		if score, ok := scores[s]; ok {
			return score
		}
		return -100
	}
}

func searchOne(t *testing.T, stated model.Queue, j *fakeJudge) []Fit {
	t.Helper()
	fits := Search(stated, []int{0}, j, pace.Pace{})[0]
	var total float64
	for k, f := range fits {
		total += f.Weight
		if f.Weight > fits[max(k-1, 0)].Weight {
			t.Errorf("the likeliest are not first: %+v", fits)
		}
	}
	if math.Abs(total-1) > 1e-9 {
		t.Errorf("the weights add up to %v", total)
	}
	for s, times := range j.asked {
		if times > 1 {
			t.Errorf("%v was scored %d times", s, times)
		}
	}
	return fits
}

var held = discipline.Structure{Discipline: discipline.FCFS, Servers: 5, Holds: true}

func TestTheSearchFindsAnyStructureInFewTrials(t *testing.T) {
	truths := []discipline.Structure{held}
	for _, kind := range discipline.All() {
		for servers := 1; servers < 200 && !kind.Unlimited(); servers++ {
			truths = append(truths, kind.With(servers))
		}
	}
	for _, truth := range slices.Compact(truths) {
		j := judging(hill(truth))
		j.callShare = 0.5
		if fits := searchOne(t, model.Queue{}, j); len(fits) != 1 || fits[0].Structure != truth {
			t.Errorf("%v is taken for %+v", truth, fits)
		}
		if pools := len(discipline.All()); len(j.asked) > 40*pools {
			t.Errorf("%v took %d trials", truth, len(j.asked))
		}
	}
}

func TestASparingSearchFindsSmallPools(t *testing.T) {
	for servers := 1; servers <= 12; servers++ {
		j := judging(hill(discipline.PS.With(servers)))
		j.effort = Sparing()
		j.peak = 16
		if fits := searchOne(t, model.Queue{}, j); fits[0].Structure != discipline.PS.With(servers) || j.asked[discipline.RSS.With(1)] > 0 {
			t.Errorf("%d servers are taken for %+v, after %v", servers, fits, j.asked)
		}
	}
}

func TestWeightsAreThePriorTimesTheEvidence(t *testing.T) {
	one, two := discipline.FCFS.With(1), discipline.PS.With(2)
	j := judging(only(map[discipline.Structure]float64{discipline.NoWaiting: 0, one: 1, two: 2}))
	j.peak = 4
	// K servers stand for the sizes from K-1/2 to K+1/2, at a density of 1/K.
	odds := map[discipline.Structure]float64{
		discipline.NoWaiting: 1,
		one:                  discipline.FCFS.PriorOdds() * math.Log(1.5/0.5) * math.Exp(1),
		two:                  discipline.PS.PriorOdds() * math.Log(2.5/1.5) * math.Exp(2),
	}
	fits := searchOne(t, model.Queue{}, j)
	if len(fits) != len(odds) {
		t.Fatalf("got %+v", fits)
	}
	for _, f := range fits {
		if want := odds[f.Structure] / (1 + odds[one] + odds[two]); math.Abs(f.Weight-want) > 1e-9 || !f.Plausible {
			t.Errorf("got %+v, want the weight %v", f, want)
		}
	}
}

func TestAPoolThatNeverFilledIsBoundedByItsPeak(t *testing.T) {
	for stated, want := range map[discipline.Kind]discipline.Structure{discipline.Auto: discipline.NoWaiting, discipline.PS: discipline.PS.With(200)} {
		fits := searchOne(t, model.Queue{Discipline: stated}, judging(only(map[discipline.Structure]float64{discipline.NoWaiting: 0})))
		if len(fits) != 1 || fits[0].Structure != want || fits[0].AtLeast != 200 {
			t.Errorf("stated as %v: got %+v", stated, fits)
		}
	}
}

func TestOnlyWhatIsAllowedIsTried(t *testing.T) {
	for name, c := range map[string]struct {
		stated    model.Queue
		callShare float64
		unknown   discipline.Kind
		allowed   func(s discipline.Structure) bool
	}{
		"a discipline": {stated: model.Queue{Discipline: discipline.PS}, allowed: func(s discipline.Structure) bool { return s.Discipline == discipline.PS || s == discipline.NoWaiting }},
		"servers":      {stated: model.Queue{Servers: 3}, allowed: func(s discipline.Structure) bool { return s.Servers == 3 }},
		"both":         {stated: model.Queue{Discipline: discipline.PS, Servers: 3}, allowed: func(s discipline.Structure) bool { return s == discipline.PS.With(3) }},
		"holding":      {stated: model.Queue{Discipline: discipline.FCFS, Holding: model.Holds}, callShare: 0.01, allowed: func(s discipline.Structure) bool { return s.Holds || s == discipline.NoWaiting }},
		"freeing":      {stated: model.Queue{Holding: model.Frees}, callShare: 0.5, allowed: func(s discipline.Structure) bool { return !s.Holds }},
		"brief calls":  {callShare: 0.01, allowed: func(s discipline.Structure) bool { return !s.Holds }},
		"no kernel":    {unknown: discipline.PS, allowed: func(s discipline.Structure) bool { return s.Discipline != discipline.PS }},
	} {
		j := judging(hill(held))
		j.callShare = c.callShare
		j.unknown = c.unknown
		if fits := searchOne(t, c.stated, j); !c.allowed(fits[0].Structure) {
			t.Errorf("%s: got %+v", name, fits)
		}
		for s := range j.asked {
			if !c.allowed(s) {
				t.Errorf("%s: %v was tried", name, s)
			}
		}
	}
}

func TestThePlainerOfTwoThatSplitAlikeGetsBothWeights(t *testing.T) {
	j := judging(only(map[discipline.Structure]float64{discipline.FCFS.With(1): 0, discipline.RSS.With(1): 5}))
	j.same = func(a, b *Fit) bool { return a.Servers == b.Servers }
	if fits := searchOne(t, model.Queue{}, j); len(fits) != 1 || fits[0].Structure != discipline.FCFS.With(1) {
		t.Errorf("got %+v", fits)
	}
}

func TestAReplicaFollowsItsTierUnlessItsOwnDataObject(t *testing.T) {
	usual, odd := discipline.FCFS.With(2), discipline.FCFS.With(3)
	m := &model.Model{Queues: []model.Queue{{Tier: "web"}, {Tier: "web"}, {Tier: "web"}, {Tier: "db"}, {Tier: "unsearched"}}}
	for preference, want := range map[float64]discipline.Structure{2: usual, 30: odd} {
		j := judging(func(queue int, s discipline.Structure) float64 {
			if queue < 2 {
				return hill(usual)(queue, s)
			}
			return only(map[discipline.Structure]float64{usual: 0, odd: preference})(queue, s)
		})
		found := SearchTiers(m, []int{0, 1, 2, 3}, j, pace.Pace{})
		got := []discipline.Structure{found[0][0].Structure, found[1][0].Structure, found[2][0].Structure, found[3][0].Structure}
		if !slices.Equal(got, []discipline.Structure{usual, usual, want, odd}) || found[4] != nil {
			t.Errorf("with a preference of %v: got %v and %v", preference, got, found[4])
		}
	}
}

func TestAStoppedSearchAsksNoMoreAndReturnsNothing(t *testing.T) {
	for _, trials := range []int{1, 2, 30, 50} {
		ctx, stop := context.WithCancel(t.Context())
		j := judging(nil)
		j.score = func(queue int, s discipline.Structure) float64 {
			if len(j.asked) == trials {
				stop()
			}
			return hill(discipline.FCFS.With(77))(queue, s)
		}
		if found := Search(model.Queue{}, []int{0}, j, pace.New(ctx, nil)); found != nil || len(j.asked) != trials {
			t.Errorf("stopped after %d trials, it made %d and returned %v", trials, len(j.asked), found)
		}
		stop()
	}
}
