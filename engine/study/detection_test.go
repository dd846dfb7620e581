package study

import (
	"encoding/json"
	"math"
	"testing"

	"github.com/sojourn/sojourn/engine/internal/dev/planted"
	"github.com/sojourn/sojourn/internal/longtest"
)

func TestDetectionScoresFollowTheDecisions(t *testing.T) {
	var o paperOutcome
	for method := range detectors {
		o.null[method] = []float64{math.Inf(-1), -2, -1, 1}
		for r := range readings {
			for u := range paperUtilizations {
				o.hidden[r][u][method] = []float64{-1, 2}
			}
		}
	}
	// Of the eight pairs of a null and a hidden score, six are in order and one is a tie.
	if s, _ := o.score(0, search); *s.FalseAlarms != 0.25 || s.Misses[0] != 0.5 || s.Errors[4] != 0.375 || math.Abs(s.AUC-6.5/8) > 1e-12 {
		t.Errorf("%+v", s)
	}
	report, err := detectionReport(&o, []searchCase{{Name: "pair", Hidden: true, Sets: 4, Found: 3, Exact: 2}})
	if err != nil {
		t.Fatal(err)
	}
	if _, err := json.Marshal(report); err != nil || report.Tables[3].Rows[1][2] != "75.0%" || len(report.Figures) != 1 {
		t.Errorf("%v: %+v", err, report.Tables)
	}
}

func TestThePapersZTellsABusyBottleneckFromNone(t *testing.T) {
	longtest.Skip(t)
	const sets = 12
	var shares []float64
	for _, c := range []planted.Case{planted.Paper(nil, 0), planted.Paper(readings[1].behind, 0.75)} {
		var all evidence
		for set := range uint64(sets) {
			e, err := weigh(t.Context(), &c, set, 1000)
			if err != nil {
				t.Fatal(err)
			}
			all.add(e)
		}
		if len(all[paperEveryPair]) != 10*sets || len(all[search]) != sets {
			t.Errorf("decisions: %v", all)
		}
		shares = append(shares, alarmShare(all[paperTruePair]))
	}
	if shares[0] > 0.25 || shares[1] < 0.6 {
		t.Errorf("alarms without and with it: %v", shares)
	}
}
