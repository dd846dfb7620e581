package classify

import (
	"strings"

	"github.com/sojourn/sojourn/engine/internal/ingest/lex"
	"github.com/sojourn/sojourn/engine/internal/trace"
)

// OutcomeOfHTTP judges the server: it did its job if it told a client that a request was wrong.
// It returns nothing for a number that is no status. Proxies write 0 where there was no response.
func OutcomeOfHTTP(status int64) string {
	switch {
	case status == 408, status == 504, status == 524:
		return trace.Timeout
	case status == 460, status == 499: // the client gave up
		return trace.Timeout
	case status == 429, status == 503, status == 444:
		return trace.Rejected
	case status == 0, status >= 500 && status < 600:
		return trace.Error
	case status >= 100 && status < 500:
		return trace.OK
	}
	return ""
}

// OutcomeOfGRPC is the same for the codes of gRPC.
func OutcomeOfGRPC(code int64) string {
	switch code {
	case 0, 3, 5, 6, 7, 9, 11, 16:
		return trace.OK
	case 1, 4:
		return trace.Timeout
	case 8, 14:
		return trace.Rejected
	case 2, 10, 12, 13, 15:
		return trace.Error
	}
	return ""
}

// IsUnknownToHTTP reports whether a status says nothing of whether there is such a route.
func IsUnknownToHTTP(status int64) bool {
	return status == 400 || status == 403 || status == 404 || status == 405 || status == 444 || status == 301 || status == 308
}

var outcomeWords = map[string]map[string]bool{
	trace.OK: wordSet(`ok success successful succeeded done complete completed finished pass passed processed served resolved closed
		statuscodeok unset statuscodeunset notfound alreadyexists invalidargument permissiondenied unauthenticated`),
	trace.Error: wordSet(`error err errored ko fail failed failure exception dead crashed aborted retry retried retrying internal
		statuscodeerror unimplemented dataloss`),
	trace.Timeout:  wordSet(`timeout timedout expired deadlineexceeded abandoned cancelled canceled`),
	trace.Rejected: wordSet(`rejected refused dropped shed throttled ratelimited busy unavailable resourceexhausted`),
}

// Outcome returns the outcome for a status of HTTP or a usual word, and nothing for any other text.
func Outcome(status []byte) string {
	if n := lex.ParseDigits(status); n > 0 {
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

// OutcomeOfFailure tells how a request that is known to have failed did so, from its status or else a message.
func OutcomeOfFailure(status, message []byte) string {
	if outcome := Outcome(status); outcome != "" && outcome != trace.OK {
		return outcome
	}
	switch key := lex.NameKey(string(status) + string(message)); {
	case strings.Contains(key, "timeout") || strings.Contains(key, "timedout") || strings.Contains(key, "deadline"):
		return trace.Timeout
	case strings.Contains(key, "refused") || strings.Contains(key, "rejected"):
		return trace.Rejected
	}
	return trace.Error
}
