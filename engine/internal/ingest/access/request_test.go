package access_test

import (
	"strings"
	"testing"

	"github.com/sojourn/sojourn/engine/internal/dev/readtest"
	"github.com/sojourn/sojourn/engine/internal/ingest"
)

func TestEveryLogGivesItsClassOutcomeAndID(t *testing.T) {
	const (
		date    = "[31/Jan/2026:12:00:00 +0000]"
		common  = "10.0.0.9 - - " + date + ` "POST /orders/17/pay?card=4242 HTTP/1.1" 503 5 "https://shop.test/cart" "c"`
		aws     = `10.0.0.9:2817 10.0.1.1:80 0.000 0.049 0.000 503 503 34 366 "POST https://shop.test:443/orders/17/pay?card=4242 HTTP/1.1" "c" - -`
		class   = "|POST /orders/{id}/pay|"
		refused = class + "rejected|503"
		hexID   = "0123456789abcdef0123456789abcdef"
	)
	for name, c := range map[string]struct{ line, layout, want string }{
		"nginx":              {line: common + " rt=0.250 request_id=r7", want: "r7" + refused},
		"nginx, date quoted": {line: `"31/Jan/2026:12:00:00 +0000" client=10.0.0.9 request="POST /orders/17/pay HTTP/1.1" status=503 request_time=0.250`, want: "1" + refused},
		"nginx, in parts":    {line: date + " 10.0.0.9 POST /orders/17/pay?card=4242 503 rt=0.250", want: "1" + refused},
		"nginx, no status":   {line: date + ` "POST /orders/17/pay HTTP/1.1" 784 rt=0.250`, want: "1" + class + "|"},
		"nginx, LTSV":        {line: "time:" + date + "\tmethod:POST\turi:/orders/17/pay\tstatus:503\treqtime:0.250\treqid:r7", want: "r7" + refused},
		"nginx, JSON": {
			line: `{"msec":"1769860800.250","request_time":"0.250","status":503,"request_method":"POST","request_uri":"/orders/17/pay?card=4242","uri":"/index.php","request_id":"r7"}`,
			want: "r7" + refused,
		},
		"nginx, JSON with a request line": {line: `{"msec":"1769860800.250","request_time":"0.250","status":"503","request":"POST /orders/17/pay HTTP/1.1"}`, want: "1" + refused},
		"nginx's log_format": {
			layout: `$msec $request_id $request_method $scheme://$host$request_uri $status $request_time`,
			line:   "1769860800.250 r7 POST https://intranet/orders/17/pay?card=4242 503 0.250", want: "r7" + refused,
		},
		"Apache's LogFormat": {layout: `%{usec}t %{UNIQUE_ID}e %m %U%q %>s %D`, line: "1769860800250000 r7 POST /orders/17/pay?card=4242 503 250000", want: "r7" + refused},
		"apache":             {line: common + " 250000", want: "1" + refused},
		"ingress-nginx":      {line: common + " 120 0.250 [shop-80] [] 10.0.1.1:80 5 0.250 503 " + hexID, want: hexID + refused},
		"traefik":            {line: common + ` 7 "shop@docker" "http://10.0.1.1:80" 250ms`, want: "1" + refused},
		"traefik, JSON": {
			line: `{"StartUTC":"2026-01-31T12:00:00.25Z","Duration":250000000,"OriginStatus":0,"DownstreamStatus":503,"RequestMethod":"POST","RequestPath":"/orders/17/pay?card=4242","request_X-Request-Id":"r7"}`,
			want: "r7" + refused,
		},
		"haproxy": {
			line: `10.0.0.9:4 [31/Jan/2026:12:00:00.250] web app/a 0/0/0/27/27 503 128 - - ---- 1/1/0/0/0 0/0 {shop.test|a b} "POST /orders/17/pay?card=42`, want: "1" + refused,
		},
		"haproxy, timed out in line": {
			line: `10.0.0.9:4 [31/Jan/2026:12:00:00.250] web app/<NOSRV> 0/500/-1/-1/500 503 128 - - sQ-- 1/1/0/0/0 0/0 "POST /orders/17/pay HTTP/1.1"`, want: "1" + class + "timeout|503",
		},
		"haproxy, clf": {line: strings.TrimSuffix(common, ` "https://shop.test/cart" "c"`) + ` "" "" 4 250 "web" "app" "a" 0 0 0 27 27 ---- 1 1 0 0 0 0 0 "" ""`, want: "1" + refused},
		"alb": {
			line: "https 2026-01-31T12:00:00.050000Z app/lb/50dc " + aws + ` arn:aws:x:targetgroup/web/73e2 "Root=1-5" "-" "-" 0 2026-01-31T12:00:00.000000Z`, want: "Root=1-5" + refused,
		},
		"elb": {line: "2026-01-31T12:00:00.050000Z lb " + aws, want: "1" + refused},
		"envoy, the client left": {
			line: `[2026-01-31T12:00:00.250Z] "POST /orders/17/pay?card=4242 HTTP/1.1" 0 DC 0 0 250 - "-" "c" "r7" "shop.test" "10.0.1.1:80"`, want: "r7" + class + "timeout|0",
		},
		"envoy, JSON": {
			line: `{"start_time":"2026-01-31T12:00:00.250Z","duration":250,"response_flags":"UO","response_code":503,"method":"POST","path":"/orders/17/pay","request_id":"r7"}`, want: "r7" + refused,
		},
		"caddy": {
			line: `{"ts":1769860800.25,"logger":"http.log.access","request":{"method":"POST","host":"shop.test","uri":"/orders/17/pay?card=4242"},"duration":0.25,"status":503}`, want: "1" + refused,
		},
		"heroku, H12": {
			line: `2026-01-31T12:00:00.25+00:00 heroku[router]: at=error code=H12 method=POST path="/orders/17/pay" request_id=r7 dyno=web.1 connect=0ms service=30000ms status=503`,
			want: "r7" + class + "timeout|503",
		},
		"iis":            {line: "#Fields: date time cs-method cs-uri-stem cs-uri-query sc-status time-taken\n2026-01-31 12:00:00 POST /orders/17/pay card=4242 503 250", want: "1" + refused},
		"iis, no header": {line: "2026-01-31 12:00:00 10.0.1.1 POST /orders/17/pay card=4242 80 - 10.0.0.9 c - 503 0 0 250", want: "1" + refused},
	} {
		t.Run(name, func(t *testing.T) {
			readtest.WantLabels(t, readtest.MustRead(t, ingest.Options{LogFormat: c.layout}, c.line+"\n"), c.want)
		})
	}
}

func TestIDsNameRequestsOnlyIfMostAreDistinct(t *testing.T) {
	for ids, want := range map[string]string{
		"a b - a c": "a b 1:3 1:4 c",
		"- - a b c": "1:1 1:2 a b c",
		"u u u v v": "1 2 3 4 5", // of users
	} {
		var log strings.Builder
		for i, id := range strings.Fields(ids) {
			log.WriteString(`"GET / HTTP/1.1" 200 rt=0.100 msec=176986080` + "12345"[i:i+1] + ".000 id=" + id + "\n")
		}
		var got []string
		data := readtest.MustRead(t, ingest.Options{}, log.String()).Trace
		for task := range data.Tasks() {
			got = append(got, data.ID(task))
		}
		if strings.Join(got, " ") != want {
			t.Errorf("%s became %v, want %s", ids, got, want)
		}
	}
}

func TestClassByTakesAnyFieldOfALog(t *testing.T) {
	const text = `"GET /items/7 HTTP/1.1" 200 rt=0.100 msec=1769860800.000 cache=MISS` + "\n"
	const object = `{"msec":"1769860800.250","request_time":"0.250","status":200,"geo":{"region":"eu-west"}}` + "\n"
	for _, c := range []struct{ field, layout, log, want string }{
		{"cache", "", text, "MISS"},
		{"method", "", text, "GET"},
		{"status", "", text, "200"},
		{"outcome", "", text, "ok"},
		{"path", "", text, "/items/{id}"},
		{"none", "", text, ""},
		{"geo.region", "", object, "eu-west"},
		{"upstream_cache_status", `"$request" $status rt=$request_time msec=$msec cache=$upstream_cache_status`, text, "MISS"},
		{"s-sitename", "", "#Fields: date time s-sitename sc-status time-taken\n2026-01-31 12:00:00 Shop 200 250\n", "Shop"},
	} {
		readtest.WantLabels(t, readtest.MustRead(t, ingest.Options{ClassBy: c.field, LogFormat: c.layout}, c.log), "1|"+c.want+"|ok|200")
	}
	_, err := readtest.Read(ingest.Options{ClassBy: "tenant"}, text)
	readtest.WantInputError(t, err, 0, `no request has a field "tenant"`)
}
