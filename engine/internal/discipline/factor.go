package discipline

import "math"

// LogFactor returns the log of a job's factor in the joint density, other than
// its service density: min(1, servers/crowd). See [Timeline.Crowd].
func LogFactor(servers int, crowd int32) float64 {
	if int(crowd) <= servers {
		return 0
	}
	if int(crowd) < len(logs) {
		return logs[servers] - logs[crowd]
	}
	return math.Log(float64(servers) / float64(crowd))
}

var logs = func() (table [256]float64) {
	for i := range table {
		table[i] = math.Log(float64(i))
	}
	return table
}()
