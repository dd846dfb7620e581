package state

import (
	"errors"
	"slices"
	"strconv"
	"strings"
)

// Settings are what the user has said about the logs, as typed.
type Settings struct {
	SampleRate string
	Facts      string
	TimeLimit  string
	Model      *File
	Counts     *File
}

// The names of the settings' fields, in the form and in events.
const (
	FieldSampleRate = "sample-rate"
	FieldFacts      = "facts"
	FieldTimeLimit  = "time-limit"
	FieldModel      = "model"
	FieldCounts     = "counts"
)

// Options are settings in the form that the module takes. Zero means not given.
type Options struct {
	SampleRate float64
	Set        []string
	TimeLimit  float64
}

func (s *Settings) edit(field, value string) {
	switch field {
	case FieldSampleRate:
		s.SampleRate = value
	case FieldFacts:
		s.Facts = value
	case FieldTimeLimit:
		s.TimeLimit = value
	}
}

func (s *Settings) options() (Options, error) {
	rate, err := parseSampleRate(strings.TrimSpace(s.SampleRate))
	if err != nil {
		return Options{}, err
	}
	limit, err := parseTimeLimit(strings.TrimSpace(s.TimeLimit))
	if err != nil {
		return Options{}, err
	}
	return Options{SampleRate: rate, Set: splitFacts(s.Facts), TimeLimit: limit}, nil
}

func parseSampleRate(text string) (float64, error) {
	if text == "" {
		return 0, nil
	}
	number, isPercent := strings.CutSuffix(text, "%")
	rate, err := strconv.ParseFloat(strings.TrimSpace(number), 64)
	if isPercent {
		rate /= 100
	}
	if err == nil && rate > 0 && rate <= 1 {
		return rate, nil
	}
	return 0, errors.New("the sampling rate must be above 0 and at most 1, such as 0.1 or 10%, not " + strconv.Quote(text))
}

func parseTimeLimit(text string) (float64, error) {
	if text == "" {
		return 0, nil
	}
	return positive(text, "the time limit must be a number of seconds above 0")
}

// withFacts adds facts to those typed, in place of any about the same thing.
func withFacts(typed, added string) string {
	subject := func(fact string) string { return fact[:strings.LastIndexByte(fact, '=')+1] }
	facts := splitFacts(typed)
	for _, fact := range splitFacts(added) {
		facts = slices.DeleteFunc(facts, func(old string) bool { return subject(old) == subject(fact) })
		facts = append(facts, fact)
	}
	return strings.Join(facts, ", ")
}

// splitFacts splits at commas only, since a queue's name may hold spaces.
func splitFacts(text string) []string {
	var facts []string
	for fact := range strings.SplitSeq(text, ",") {
		if fact = strings.TrimSpace(fact); fact != "" {
			facts = append(facts, fact)
		}
	}
	return facts
}
