package access

// An nginxVariable is what a label says a field holds.
type nginxVariable int

const (
	otherVariable nginxVariable = iota
	requestTime
	maybeRequestTime // response_time= may be the upstream's
	msec
	upstreamAddr
	maybeUpstreamAddr // ua= is the user agent just as often
	upstreamTime
	localTime
	status
	requestMethod
	requestTarget
	requestID
)

// nginxVariableOf takes a label in any letter case and with any punctuation.
func nginxVariableOf(label []byte) nginxVariable {
	var letters [len("upstream_response_time")]byte
	if len(label) == 0 || len(label) > len(letters) {
		return otherVariable
	}
	if len(label) > len("msec") || label[0] < 'a' { // the usual short ones need no folding, which is slow
		label = appendKeyLetters(letters[:0], label)
	}
	switch string(label) {
	case "rt", "requesttime", "reqtime", "duration", "requestduration":
		return requestTime
	case "responsetime", "resptime", "latency", "elapsed", "took", "timetaken", "totaltime":
		return maybeRequestTime
	case "msec", "timemsec", "ts", "timestamp", "epoch":
		return msec
	case "upstreamaddr", "upstreamaddress", "uaddr", "upaddr", "upsaddr":
		return upstreamAddr
	case "ua", "upstream", "backend", "to", "upstreamhost", "upstreamserver":
		return maybeUpstreamAddr
	case "urt", "uct", "uht", "apptime", "upstreamtime", "upstreamresponsetime", "upstreamconnecttime", "upstreamheadertime":
		return upstreamTime
	case "time", "timelocal", "localtime", "timeiso8601", "datetime":
		return localTime
	case "status":
		return status
	case "method", "requestmethod":
		return requestMethod
	case "req", "request", "uri", "requesturi", "path", "url":
		return requestTarget
	case "id", "rid", "reqid", "requestid", "xrequestid":
		return requestID
	}
	return otherVariable
}

func isNginxLabel(label []byte) bool { return nginxVariableOf(label) != otherVariable }
