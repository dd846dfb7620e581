package access_test

import (
	"fmt"
	"math"
	"strings"
	"testing"
	"time"

	"github.com/sojourn/sojourn/engine/internal/dev/readtest"
	"github.com/sojourn/sojourn/engine/internal/ingest"
	"github.com/sojourn/sojourn/engine/internal/ingest/access"
	"github.com/sojourn/sojourn/engine/internal/ingest/times"
	"github.com/sojourn/sojourn/engine/internal/trace"
)

const apacheCommon = `%h %l %u %t "%r" %>s %b`

// apacheLines writes jobs as httpd or Tomcat would, with %D in the unit.
func apacheLines(logFormat string, jobs []trace.Row, u times.Unit, side access.StampSide) string {
	var log strings.Builder
	for i, job := range jobs {
		start := time.Unix(1769860800, job.Arrival).UTC()
		end := time.Unix(1769860800, job.Departure).UTC()
		stamp := start
		took := job.Departure - job.Arrival
		size := i * 7919 % 50_000
		if side == access.StampsEnd {
			stamp = end
		}
		log.WriteString(strings.NewReplacer(
			"%h", "192.0.2.1", "%l", "-", "%u", "-", "%r", "GET /a?b=1 HTTP/1.1", "%>s", "200", "%s", "200", "%p", "443", "%v", "shop.example",
			"%{Referer}i", "-", "%{User-Agent}i", "Mozilla/5.0 (X11) 12", "%{BALANCER_WORKER_NAME}e", "http://10.0.0.1:80",
			"%b", fmt.Sprint(size), "%O", fmt.Sprint(size+300), "%I", fmt.Sprint(100+i),
			"%D", fmt.Sprint(took/int64(math.Pow10(int(u)))), "%T", fmt.Sprint(took/1e9), "%{ms}T", fmt.Sprint(took/1e6),
			"%t", stamp.Format("[02/Jan/2006:15:04:05 -0700]"), "%{sec}t", fmt.Sprint(stamp.Unix()),
			"%{usec}t", fmt.Sprint(stamp.UnixMicro()), "%{msec}t", fmt.Sprint(stamp.UnixMilli()), "%{end:usec}t", fmt.Sprint(end.UnixMicro()),
			"%{msec_frac}t", stamp.Format(".000")[1:], "%{%d/%b/%Y %T}t", stamp.Format("02/Jan/2006 15:04:05"), "%{%z}t", "+0000",
			"%{yyyy-MM-dd'T'HH:mm:ss.SSSXXX}t", stamp.In(time.FixedZone("", 3600)).Format("2006-01-02T15:04:05.000Z07:00"),
		).Replace(logFormat) + "\n")
	}
	return log.String()
}

// wantJobsNear compares the mean arrival and the mean response with those of the jobs.
func wantJobsNear(t *testing.T, r *ingest.Result, jobs []trace.Row, arrivalMiss float64) {
	t.Helper()
	if r.Format != "apache" || r.Trace.Tasks() != len(jobs) {
		t.Fatalf("%d tasks in format %s", r.Trace.Tasks(), r.Format)
	}
	var arrival, response float64
	for i, job := range jobs {
		arrival += (r.Trace.Entry(i) + float64(r.Trace.Origin-1769860800) - trace.Seconds(job.Arrival, 0)) / float64(len(jobs))
		response += (r.Trace.Response(i) - trace.Seconds(job.Departure-job.Arrival, 0)) / float64(len(jobs))
	}
	if math.Abs(arrival) > arrivalMiss || math.Abs(response) > 0.001 {
		t.Errorf("arrivals are off by %.4f s and responses by %.4f s; %q", arrival, response, readtest.WarningsOf(r))
	}
}

const wholeSecondMiss, fineMiss = 0.05, 0.002

func TestApacheLayouts(t *testing.T) {
	const agents = ` "%{Referer}i" "%{User-Agent}i"`
	jobs := readtest.OverlappingJobs(400, 0.5)
	for logFormat, miss := range map[string]float64{
		apacheCommon + " %D":                                       wholeSecondMiss,
		apacheCommon + agents + " %D":                              wholeSecondMiss,
		apacheCommon + " %D" + agents:                              wholeSecondMiss,
		apacheCommon + agents + ` "%D"`:                            wholeSecondMiss,
		apacheCommon + agents + " %T %D":                           wholeSecondMiss,
		apacheCommon + agents + " **%T/%D**":                       wholeSecondMiss,
		apacheCommon + agents + " %I %O %D":                        wholeSecondMiss,
		apacheCommon + agents + " %D %I %O":                        wholeSecondMiss,
		apacheCommon + agents + " %D %O %p":                        wholeSecondMiss,
		apacheCommon + agents + " in=%I duration_ms=%{ms}T":        wholeSecondMiss,
		apacheCommon + agents + " %{ms}Tms":                        wholeSecondMiss,
		"%v:%p " + apacheCommon + agents + " %Dus":                 wholeSecondMiss,
		`%h %l %u %t %D "%r" %>s %b`:                               wholeSecondMiss,
		apacheCommon + agents + " %D %{usec}t":                     fineMiss,
		apacheCommon + agents + " %{msec}t %D":                     fineMiss,
		apacheCommon + " %D %{end:usec}t":                          fineMiss,
		apacheCommon + " %D %{sec}t.%{msec_frac}t":                 fineMiss,
		apacheCommon + " %D upstream=%{BALANCER_WORKER_NAME}e %p ": wholeSecondMiss,
	} {
		t.Run(logFormat, func(t *testing.T) {
			log := apacheLines(logFormat, jobs, times.Microseconds, access.StampsStart)
			detected := readtest.MustRead(t, ingest.Options{}, log)
			wantJobsNear(t, detected, jobs, miss)
			if strings.Contains(fmt.Sprint(readtest.WarningsOf(detected)), "--") {
				t.Errorf("needless doubt: %q", readtest.WarningsOf(detected))
			}
			wantJobsAfterNoon(t, readtest.MustRead(t, ingest.Options{LogFormat: logFormat}, log), jobsAfterNoon(detected))
		})
	}
}

func TestApacheOrTomcat(t *testing.T) {
	for _, c := range []struct {
		name        string
		meanSeconds float64
		unit        times.Unit
		side        access.StampSide
		given       string
		warning     string
	}{
		{"Tomcat 9", 0.05, times.Milliseconds, access.StampsEnd, "", "fit milliseconds"},
		{"Tomcat 9, slow", 2, times.Milliseconds, access.StampsEnd, "ms", "request's end"},
		{"Tomcat 10", 2, times.Microseconds, access.StampsEnd, "", "request's end"},
		{"httpd in milliseconds", 2, times.Milliseconds, access.StampsStart, "", "fit milliseconds"},
		{"httpd, quick", 0.001, times.Microseconds, access.StampsStart, "", "--unit ms"},
	} {
		t.Run(c.name, func(t *testing.T) {
			const logFormat = `%h %l %u %t "%r" %s %b %D`
			jobs := readtest.OverlappingJobs(400, c.meanSeconds)
			for _, opts := range []ingest.Options{{Unit: c.given}, {Unit: c.given, LogFormat: logFormat}} {
				r := readtest.MustRead(t, opts, apacheLines(logFormat, jobs, c.unit, c.side))
				wantJobsNear(t, r, jobs, wholeSecondMiss)
				readtest.WantWarning(t, r, c.warning)
			}
		})
	}
}

func TestApacheWithSeveralBareNumbers(t *testing.T) {
	log := apacheLines(apacheCommon+` %I "%{Referer}i" %D`, readtest.OverlappingJobs(50, 0.5), times.Microseconds, access.StampsStart)
	readtest.WantWarning(t, readtest.MustRead(t, ingest.Options{}, log), "several numbers with no labels")
}
