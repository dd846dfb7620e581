package access

type StampSide = stampSide

const (
	ApacheAdvice = apacheAdvice
	NginxAdvice  = nginxAdvice
	LoggedTwice  = loggedTwice
	StampsStart  = stampsStart
	StampsEnd    = stampsEnd
)
