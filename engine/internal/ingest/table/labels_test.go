package table_test

import (
	"testing"

	"github.com/sojourn/sojourn/engine/internal/dev/readtest"
	"github.com/sojourn/sojourn/engine/internal/ingest"
)

func TestTablesGiveClassesAndOutcomes(t *testing.T) {
	const jobs = "queue,job_type,plan,arrival,departure,state\nlow,Mailer::Welcome,free,1,2,done\nhigh,billing.tasks.charge,pro,2,3,Timed out\n"
	for name, c := range map[string]struct {
		opts ingest.Options
		text string
		want []string
	}{
		"a job's type":    {text: jobs, want: []string{"1|Mailer::Welcome|ok|done", "2|billing.tasks.charge|timeout|Timed out"}},
		"its named queue": {opts: ingest.Options{ClassBy: "queue"}, text: jobs, want: []string{"1|low|ok|done", "2|high|timeout|Timed out"}},
		"roles":           {opts: ingest.Options{Columns: map[string]string{"class": "plan", "outcome": "-"}}, text: jobs, want: []string{"1|free||", "2|pro||"}},
		"a method and a URL": {
			text: "start,end,type,method,url,status\n1,2,access,get,https://shop.test/items/7?q=x,200\n2,3,access,PUT,/items/8,500\n3,4,access,,,\n",
			want: []string{"1|GET /items/{id}|ok|200", "2|PUT /items/{id}|error|500", "3|other||"},
		},
		"nested keys": {text: `{"start":1,"end":2,"req":{"method":"GET","url":"/cart"},"res":{"statusCode":429}}` + "\n", want: []string{"1|GET /cart|rejected|429"}},
		"queries": {
			text: "start,end,query,success\n1,2,\"SELECT * FROM t WHERE a IN (1, 2) AND b = 'x'\",true\n2,3,SELECT * FROM t WHERE a IN (3) AND b = 'y',false\n",
			want: []string{"1|SELECT * FROM t WHERE a IN (?) AND b = ?|ok|", "2|SELECT * FROM t WHERE a IN (?) AND b = ?|error|"},
		},
		"a data frame's statuses": {text: "start,end,status\n1,2,503.0\n2,3,\n", want: []string{"1||rejected|503", "2|||"}},
		"exit codes":              {text: "start,end,exit_code\n1,2,0\n2,3,137\n", want: []string{"1||ok|0", "2||error|137"}},
		"the first class and the first failure of a task": {
			text: "task,queue,arrival,departure,class,outcome\ny,db,5,6,later,ok\nx,web,1,2,,ok\ny,web,3,4,buy,error\nx,db,2,3,look,\n",
			want: []string{"x|look|ok|ok", "y|buy|error|error"},
		},
		"ids are no classes, and free text no outcome": {text: "start,end,request,status\n1,2,8f14e45f,with Ann\n2,3,c9f0f895,with Bob\n", want: []string{"1|||", "2|||"}},
		"jmeter": {
			text: "timeStamp,elapsed,label,responseCode,responseMessage,threadName,success\n" +
				"1769860800000,5,S01_T02_Login,200,OK,T 1-1,false\n1769860801000,5,Missing page,404,Not Found,T 1-1,true\n" +
				"1769860802000,5,Order 12345,Non HTTP response code: java.net.SocketTimeoutException,Read timed out,T 1-1,false\n",
			want: []string{"1|S01_T02_Login|error|200", "2|Missing page|ok|404", "3|Order {id}|timeout|"},
		},
		"jmeter with no header": {text: "1769860800000,5,Home,503,Busy,T 1-1,text,false,,9\n", want: []string{"1|Home|rejected|503"}},
		"k6": {
			text: "metric_name,timestamp,metric_value,error,expected_response,method,name,status,url\n" +
				"http_req_duration,1769860800123456,20,,true,GET,http://a.test/posts/7,200,http://a.test/posts/7\n" +
				"http_req_duration,1769860801123456,20,,false,GET,${}/posts/${},404,${}/posts/${}\n" +
				"http_req_duration,1769860802123456,20,request timeout,false,POST,Checkout,0,Checkout\n" +
				"grpc_req_duration,1769860803123456,20,,,,a.test:9000/shop.Orders/Get,14,a.test:9000/shop.Orders/Get\n",
			want: []string{"1|GET /posts/{id}|ok|200", "2|GET /posts/{id}|error|404", "3|Checkout|timeout|0", "4|/shop.Orders/Get|rejected|14"},
		},
		"k6's JSON, by a tag": {
			opts: ingest.Options{ClassBy: "scenario"},
			text: `{"metric":"http_req_duration","type":"Point","data":{"time":"2026-01-31T12:00:00.5Z","value":20,"tags":{"scenario":"rush","name":"Home","status":"200"}}}` + "\n",
			want: []string{"1|rush|ok|200"},
		},
	} {
		t.Run(name, func(t *testing.T) { readtest.WantLabels(t, readtest.MustRead(t, c.opts, c.text), c.want...) })
	}
}

func TestLabelsThatCannotBeReadAreNamed(t *testing.T) {
	const text = "start,end,outcome\n1,2,ok\n2,3,escalated\n"
	readtest.WantWarning(t, readtest.MustRead(t, ingest.Options{}, text), "Gave no outcome to 1 line")
	_, err := readtest.Read(ingest.Options{ClassBy: "plan"}, text)
	readtest.WantInputError(t, err, 1, `there is no column "plan"; the columns are "start", "end", "outcome"`)
}
