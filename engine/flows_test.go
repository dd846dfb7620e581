package engine

import (
	"slices"
	"testing"
)

func TestFlowsAreCallsAndNotTheOrderOfJobs(t *testing.T) {
	flows := mustFit(t, mustRead(t, fanOut(30), ReadOptions{}), FitOptions{}).Flows
	if len(flows) != 3 || flows[0] != (Flow{"", "front", 1}) || !slices.Contains(flows, Flow{"front", "ads", 1}) || !slices.Contains(flows, Flow{"front", "search", 1}) {
		t.Errorf("%+v", flows)
	}
}
