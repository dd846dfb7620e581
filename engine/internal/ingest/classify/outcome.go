package classify

import (
	"strings"

	"github.com/sojourn/sojourn/engine/internal/ingest/lex"
	"github.com/sojourn/sojourn/engine/internal/trace"
)

// OutcomeOfHTTP judges the server: it did its job if it told a client that a request was wrong.
func OutcomeOfHTTP(status int64) string {
	switch status {
	case 408, 504, 524, 460, 499: // the last two: the client gave up
		return trace.Timeout
	case 429, 503, 444:
		return trace.Rejected
	}
	if status >= 500 || status < 100 {
		return trace.Error
	}
	return trace.OK
}

// IsUnknownToHTTP reports whether a status says nothing of whether there is such a route.
func IsUnknownToHTTP(status int64) bool {
	return status == 400 || status == 403 || status == 404 || status == 405 || status == 444 || status == 301 || status == 308
}

var outcomeWords = map[string]map[string]bool{
	trace.OK: wordSet(`ok success successful succeeded done complete completed finished pass passed processed served resolved closed
		statuscodeok unset statuscodeunset notfound alreadyexists invalidargument permissiondenied unauthenticated`),
	trace.Error: wordSet(`error err errored ko fail failed failure exception dead crashed aborted retry retried retrying internal unknown
		statuscodeerror unimplemented dataloss`),
	trace.Timeout:  wordSet(`timeout timedout expired deadlineexceeded abandoned cancelled canceled`),
	trace.Rejected: wordSet(`rejected refused dropped shed throttled ratelimited busy unavailable resourceexhausted`),
}

// Outcome returns the outcome for a status of HTTP or a usual word, and nothing for any other text.
func Outcome(status []byte) string {
	if n := lex.ParseDigits(status); n >= 100 && n < 600 {
		return OutcomeOfHTTP(n)
	}
	key := lex.NameKey(string(status))
	for outcome, words := range outcomeWords {
		if words[key] {
			return outcome
		}
	}
	return ""
}

// OutcomeOfFailure tells from its message how a request failed.
func OutcomeOfFailure(message []byte) string {
	switch key := lex.NameKey(string(message)); {
	case strings.Contains(key, "timeout") || strings.Contains(key, "timedout") || strings.Contains(key, "deadline"):
		return trace.Timeout
	case strings.Contains(key, "refused") || strings.Contains(key, "rejected"):
		return trace.Rejected
	}
	return trace.Error
}
