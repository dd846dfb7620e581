package spans_test

import (
	"fmt"
	"testing"

	"github.com/sojourn/sojourn/engine/internal/dev/readtest"
	"github.com/sojourn/sojourn/engine/internal/ingest"
)

func TestARootSpanGivesTheClassAndTheOutcome(t *testing.T) {
	// The child comes first, starts earlier by its own clock, and has failed.
	zipkin := func(name, tags string) string {
		return fmt.Sprintf(`[{"traceId":"a1","id":"2","parentId":"1","name":"child","timestamp":1769860800000000,"duration":5,"localEndpoint":{"serviceName":"db"},"tags":{"error":"x"}},
			{"traceId":"a1","id":"1","name":%q,"kind":"SERVER","timestamp":1769860800000001,"duration":900,"localEndpoint":{"serviceName":"web"},"tags":{%s}}]`, name, tags)
	}
	for name, c := range map[string]struct{ text, field, want string }{
		"a route":            {text: zipkin("get", `"http.method":"GET","http.route":"/users/:login/repos","http.path":"/users/ann/repos"`), want: "GET /users/:login/repos|ok|"},
		"a route of Django":  {text: zipkin("get", `"http.method":"GET","http.route":"shelves/<int:pk>/"`), want: "GET /shelves/<int:pk>/|ok|"},
		"a route for a name": {text: zipkin("get /shelves/{shelf}", `"http.path":"/shelves/oak"`), want: "GET /shelves/{shelf}|ok|"},
		"a URL":              {text: zipkin("HTTP GET", `"http.method":"GET","http.url":"http://ann:pw@shop.test/items/7?q=x","http.status_code":"504"`), want: "GET /items/{id}|timeout|504"},
		"a client's mistake": {text: zipkin("checkout", `"http.status_code":"404","error":"404"`), want: "checkout|ok|404"},
		"a failure":          {text: zipkin("checkout", `"error":"context deadline exceeded"`), want: "checkout|timeout|"},
		"a code of gRPC":     {text: zipkin("shop.Cart/Add", `"rpc.grpc.status_code":"8"`), want: "shop.Cart/Add|rejected|8"},
		"a query":            {text: zipkin("query", `"db.statement":"select * from t where mail = 'a@b.test'"`), want: "select * from t where mail = ?|ok|"},
		"a command of Redis": {text: zipkin("set", `"db.system":"redis","db.statement":"SET greeting hello=1"`), want: "set|ok|"},
		"an attribute":       {text: zipkin("checkout", `"plan":"pro"`), field: "plan", want: "pro|ok|"},
		"the name":           {text: zipkin("checkout", `"http.route":"/pay"`), field: "name", want: "checkout|ok|"},
		"OTLP": {
			text: `{"resourceSpans":[{"scopeSpans":[{"spans":[{"traceId":"a1","spanId":"1","name":"POST","startTimeUnixNano":"1","endTimeUnixNano":"9","status":{"code":2},
				"attributes":[{"key":"http.request.method","value":{"stringValue":"POST"}},{"key":"url.path","value":{"stringValue":"/cart/7"}}]}]}]}]}`,
			want: "POST /cart/{id}|error|",
		},
		"Jaeger": {
			text: `{"data":[{"traceID":"a1","spans":[{"traceID":"a1","spanID":"1","operationName":"HTTP GET /search","startTime":1,"duration":9,"tags":[{"key":"error","value":true}]}]}]}`,
			want: "GET /search|error|",
		},
		"a table":                {text: "trace_id,span_id,parent_id,name,start_time,end_time,status_code\na1,1,,checkout,1769860800.5,1769860801,STATUS_CODE_ERROR\n", want: "checkout|error|"},
		"a table with no status": {text: "trace_id,span_id,parent_id,name,start_time,end_time\na1,1,,checkout,1769860800.5,1769860801\n", want: "checkout||"},
	} {
		t.Run(name, func(t *testing.T) {
			readtest.WantLabels(t, readtest.MustRead(t, ingest.Options{ClassBy: c.field}, c.text), "a1|"+c.want)
		})
	}
}
