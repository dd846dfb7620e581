package classify

import (
	"strings"

	"github.com/sojourn/sojourn/engine/internal/trace"
)

func wordSet(words string) map[string]bool {
	set := map[string]bool{}
	for word := range strings.FieldsSeq(words) {
		set[word] = true
	}
	return set
}

const actions = `add all batch bulk cancel count create current delete download edit export find import index latest list
	login logout me new recent register remove search self settings signin signup stats status update upload`

const persons = `account accounts author authors client clients company companies contact contacts customer customers email emails employee employees
	host hosts domain domains member members org orgs organization organizations patient patients people person profile profiles
	team teams tenant tenants u user users workspace workspaces`

const secrets = `activate activation confirm confirmation invitation invitations invite invites key keys magic reset secret secrets session sessions share token tokens unsubscribe verify`

const listings = `api apis rest rpc admin app internal public private service services ajax`

var (
	// actionWords are a program's own even among values, as in /users/me.
	actionWords     = wordSet(actions)
	personWords     = wordSet(persons)
	secretPathWords = wordSet(secrets)
	listingWords    = wordSet(listings)
	// commonWords give nothing away, so they are kept even if they are seen once.
	commonWords = wordSet(actions + " " + persons + " " + secrets + " " + listings + `
		about action actions activity address addresses alerts analytics archive article articles assets attachments auth authorize avatar
		balance basket billing blog book booking bookings books browse by cache calendar callback cart carts catalog categories category change channels
		charge chat check checkout comment comments config content dashboard data default detail details devices doc docs document documents
		error event events fail fast favorites feed feeds file files followers following forgot get graphql group groups health healthcheck healthz hello
		help history home hook hooks image images in info inventory invoice invoices issues item items job jobs live livez log logs
		media menu message messages metrics missing news notes notifications oauth oauth2 ok order orders out page pages password pay payment payments
		permissions photos ping poll post posts preferences preview price prices pricing process product products project projects query queue quote
		ratings read ready readyz recommendations refresh report reports repos request results review reviews roles rss run save send set
		shipping shop sign sitemap slow socket start static stock stop store stream submit subscribe subscriptions summary sync tag tags task tasks
		test tickets transactions up validate version video videos view webhook webhooks wiki work write ws
		cable sse websocket`)

	staticEndings = wordSet(`js mjs css map png jpg jpeg gif svg ico webp avif bmp woff woff2 ttf otf eot wasm webmanifest mp3 mp4 webm ogg`)
	// keptEndings say what a page is made by or what it returns, and so stay beside a placeholder.
	keptEndings = wordSet(`php asp aspx ashx asmx svc jsp jsf do action cgi html htm json xml csv pdf txt rss atom zip gz xlsx yaml`)
	// domainEndings are the usual last parts of hosts, beside those of two letters.
	domainEndings = wordSet(`com org net edu gov mil int info biz app dev xyz cloud tech online site shop store local localhost localdomain
		internal intranet lan corp home svc cluster consul example test invalid arpa onion`)
	httpMethods = wordSet(`GET POST PUT DELETE PATCH HEAD OPTIONS TRACE CONNECT QUERY PURGE PROPFIND PROPPATCH MKCOL COPY MOVE LOCK UNLOCK REPORT`)
)

// isFixed reports whether a segment cannot be a value: a placeholder, a version, or common words.
func isFixed(segment string) bool {
	if segment == "" || isMark(segment) || isVersion(segment) {
		return true
	}
	segment = strings.ToLower(segment)
	if dot := strings.LastIndexByte(segment, '.'); dot > 0 && keptEndings[segment[dot+1:]] {
		segment = segment[:dot]
	}
	for word := range strings.FieldsFuncSeq(segment, func(r rune) bool { return r == '-' || r == '_' }) {
		if !commonWords[word] {
			return false
		}
	}
	return true
}

// IsRoute reports whether a class is one of HTTP, and returns its method, which may be empty.
func IsRoute(class string) (method string, ok bool) {
	given, path, _ := cutRequest(nil, []byte(class))
	return string(given), path != nil
}

// IsTelling reports whether a class's name says anything of its requests.
func IsTelling(class string) bool {
	return class != "" && class != trace.RareClass && !isOwnMark(class)
}

var (
	connectionWords      = wordSet(`ws wss websocket websockets socket sockjs cable sse eventsource eventstream poll polling longpoll signalr cometd`)
	maybeConnectionWords = wordSet(`stream streams streaming events watch subscribe live updates listen hub notifications`)
)

// NamesConnection reports whether a route has a word that only a stream or a long poll would.
func NamesConnection(class string) bool { return hasWordOf(class, connectionWords) }

// MayNameConnection reports whether it has one that a slow query could have too.
func MayNameConnection(class string) bool { return hasWordOf(class, maybeConnectionWords) }

func hasWordOf(class string, set map[string]bool) bool {
	for word := range strings.FieldsFuncSeq(strings.ToLower(class), func(r rune) bool { return r < 'a' || r > 'z' }) {
		if set[word] {
			return true
		}
	}
	return false
}

// isPersonal reports whether what follows a segment is a name or a secret, unless it is a common word.
func isPersonal(segment string) bool {
	return personWords[strings.ToLower(segment)] || hasWordOf(segment, secretPathWords)
}

func listsResources(parent string) bool { return listingWords[parent] || isVersion(parent) }

// isVersion recognises v2, v1.1 and v1beta1.
func isVersion[T string | []byte](segment T) bool {
	if len(segment) < 2 || len(segment) > len("v1alpha1") || segment[0] != 'v' || !isDigit(segment[1]) {
		return false
	}
	switch stage := strings.Trim(string(segment[1:]), "0123456789"); stage {
	case "", ".", "alpha", "beta":
		return digitsIn(segment) <= 2
	}
	return false
}
