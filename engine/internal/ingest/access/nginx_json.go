package access

import (
	"bytes"

	"github.com/buger/jsonparser"

	"github.com/sojourn/sojourn/engine/internal/ingest/times"
)

// nginxObjects reads nginx's JSON lines, whose keys are the user's own choice.
type nginxObjects struct {
	keys         *keyPicker
	dates, epoch stampReader
	proxies      bool // a key such as "upstream" has held an address
}

// The slots of the keys. A loose key is one that may mean something else.
const (
	nginxRequestTime = iota
	nginxLooseTime
	nginxEpoch
	nginxDate
	nginxAddress
	nginxLooseAddress
	nginxGroup
	nginxStatus
	nginxOwnKey
	nginxTableKey
	nginxMethod
	nginxTarget
	nginxURI
	nginxID
)

func learnNginxObjects(head [][]byte) *nginxObjects {
	n := &nginxObjects{keys: newKeyPicker(
		"requesttime reqtime rt requestduration requesttimes requesttimesec requesttimeseconds",
		"duration responsetime resptime latency elapsed totaltime timetaken took",
		"msec timemsec timestampmsec epoch ts",
		"timeiso8601 timelocal timestamp time datetime localtime accesstime logtime date",
		"upstreamaddr upstreamaddress upstreamhost upaddr upsaddr uaddr upstreamserver",
		"upstream backend ua",
		"proxyupstreamname upstreamname",
		"status responsestatus statuscode httpstatus responsecode",
		"remoteaddr httpuseragent bodybytessent httpreferer httpxforwardedfor requestlength remoteuser "+
			"upstreamresponsetime upstreamstatus upstreamtime apptime bodybytes",
		"start end starttime endtime arrival departure durationms durationus latencyms elapsedms responsetimems requesttimems",
		methodKeys, targetKeys, "requesturi", idKeys,
	)}
	learnt := false
	for _, line := range head {
		if object := lineObject(line); n.keys.pick(object) {
			n.proxies = n.proxies || lastAddress(n.keys.values[nginxLooseAddress]) != nil
			if !learnt && n.keys.values[nginxStatus] != nil {
				n.learnTimeKeys(object)
				learnt = true
			}
		}
	}
	return n
}

// learnTimeKeys finds $msec and the date by their shapes, where their keys are unusual.
func (n *nginxObjects) learnTimeKeys(object []byte) {
	hasEpoch := n.keys.values[nginxEpoch] != nil
	hasDate := n.keys.values[nginxDate] != nil
	_ = jsonparser.ObjectEach(object, func(key, value []byte, _ jsonparser.ValueType, _ int) error { // the object was read before
		switch name := bytes.ToLower(key); {
		case bytes.Contains(name, []byte("start")), bytes.Contains(name, []byte("arriv")), bytes.Contains(name, []byte("http_")):
		case !hasEpoch && parseMsec(value) >= 0:
			n.keys.prefer(key, nginxEpoch)
			hasEpoch = true
		case !hasDate && parseTimestamp(value).zone.Zoned:
			n.keys.prefer(key, nginxDate)
			hasDate = true
		}
		return nil
	})
}

func (n *nginxObjects) parse(object []byte, e *entry) {
	if !n.keys.pick(object) {
		return
	}
	v := n.keys.values
	requestTime := v[nginxRequestTime]
	looseTime := v[nginxLooseTime]
	epoch := v[nginxEpoch]
	written := v[nginxDate]
	address := v[nginxAddress]
	looseAddress := v[nginxLooseAddress]
	group := v[nginxGroup]
	status := v[nginxStatus]
	namedAfterVariables := v[nginxOwnKey] != nil || v[nginxURI] != nil
	likeTable := v[nginxTableKey] != nil

	e.asked(v[nginxMethod], v[nginxTarget], status)
	if len(v[nginxURI]) > 0 && (v[nginxMethod] != nil || !isRequestLine(v[nginxTarget])) {
		e.request.Text = v[nginxURI]
	}
	e.request.ID = v[nginxID]

	dated := n.dates.read(bytes.Trim(written, "[]"))
	e.stamp = n.epoch.read(epoch)
	if e.stamp.known {
		e.stamp.zone = dated.zone
	} else {
		e.stamp = dated
	}
	// Under a key that other programs use too, only nginx's three decimals show the unit.
	if requestTime != nil {
		requestTime = bytes.TrimSuffix(requestTime, []byte("s"))
		e.duration = parseElapsed(requestTime, times.Seconds)
		shaped := parseTimer(requestTime) >= 0
		e.signed = shaped && (status != nil || epoch != nil || address != nil) || namedAfterVariables && (shaped || bytes.IndexByte(requestTime, '.') > 0)
	} else {
		e.duration = parseTimer(bytes.TrimSuffix(looseTime, []byte("s")))
		e.signed = namedAfterVariables && (e.duration >= 0 || looseTime == nil && e.stamp.known && status != nil)
	}
	e.signed = e.signed && !likeTable
	if e.duration < 0 && status == nil && !namedAfterVariables {
		e.aside = serverMessages
	}
	if address == nil && lastAddress(looseAddress) != nil {
		address = looseAddress
		n.proxies = true
	}
	if address != nil || n.proxies {
		e.nginxUpstream(address, group, status)
	}
}
