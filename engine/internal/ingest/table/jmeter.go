package table

import (
	"bytes"
	"slices"
	"strings"

	"github.com/sojourn/sojourn/engine/internal/fault"
	"github.com/sojourn/sojourn/engine/internal/ingest/classify"
	"github.com/sojourn/sojourn/engine/internal/ingest/collect"
	"github.com/sojourn/sojourn/engine/internal/ingest/lex"
	"github.com/sojourn/sojourn/engine/internal/ingest/source"
	"github.com/sojourn/sojourn/engine/internal/ingest/times"
	"github.com/sojourn/sojourn/engine/internal/trace"
)

// JMeter is the results of a JMeter test as CSV, with or without a header.
var JMeter = collect.Format{Name: "jmeter", Recognises: isJMeter, Read: readJMeter}

// Latency is not among these: it ends at the first byte of the response. Nor is
// Hostname a server: it is the machine that made the load.
type jmeterColumns struct{ stamp, elapsed, label, message, thread, url, idle, generator, code, success int }

func isJMeter(s *source.Source) bool {
	if s.IsJSON() {
		return false
	}
	g := newGrid(s, nil)
	c, named := namedJMeterColumns(g)
	if named {
		return g.column("responsecode threadname allthreads grpthreads") != lex.Absent || g.names[c.stamp] == "timeStamp" && c.label != lex.Absent
	}
	c, ok := placedJMeterColumns(g)
	return ok && c.thread != lex.Absent || isJMeterXML(s)
}

func isJMeterXML(s *source.Source) bool {
	return slices.ContainsFunc(s.Head[:min(len(s.Head), 3)], func(line []byte) bool { return bytes.Contains(line, []byte("<testResults")) })
}

func namedJMeterColumns(g *grid) (c jmeterColumns, ok bool) {
	c = jmeterColumns{
		stamp: g.column("timestamp"), elapsed: g.column("elapsed"), label: g.column("label"), message: g.column("responsemessage"),
		thread: g.column("threadname"), url: g.column("url"), idle: g.column("idletime"), generator: g.column("hostname"),
		code: g.column("responsecode"), success: g.column("success"),
	}
	return c, c.stamp != lex.Absent && c.elapsed != lex.Absent
}

// placedJMeterColumns makes a grid of a file with no header. Any field may be
// switched off, but their order is fixed, and some show what they are.
func placedJMeterColumns(g *grid) (c jmeterColumns, ok bool) {
	head := source.CellReader{Source: g.Replay(0)}
	head.SplitWidest(g.Head[0])
	if first := head.Cells; len(first) < 3 || !isDateOrEpoch(first[0]) || lex.ParseDigits(first[1]) < 0 {
		return c, false
	}
	g.names = make([]string, len(head.Cells))
	g.above = 0
	g.Delimiter = head.Delimiter
	copy(g.names, []string{"timeStamp", "elapsed"})
	c = jmeterColumns{
		stamp: 0, elapsed: 1, label: 2, message: lex.Absent, thread: lex.Absent, url: lex.Absent, idle: lex.Absent, generator: lex.Absent,
		code: lex.Absent, success: lex.Absent,
	}
	for rows := 0; rows < sampleRows && head.NextRow(); rows++ {
		success := slices.IndexFunc(head.Cells, func(cell []byte) bool { return lex.HasWord("true false", strings.ToLower(string(cell))) })
		c.success = max(c.success, success)
		for i, cell := range head.Cells {
			switch {
			case i == c.label+1 && i < success && classify.OutcomeOfHTTP(lex.ParseDigits(cell)) != "":
				c.code = i
			case i > c.label && i < success && isJMeterThread(cell):
				c.thread = i
			case i > c.label && bytes.HasPrefix(cell, []byte(transactionMessage)):
				c.message = i
			case i > success+1 && success > 0 && (bytes.HasPrefix(cell, []byte("http://")) || bytes.HasPrefix(cell, []byte("https://"))):
				c.url = i
			}
		}
	}
	return c, true
}

// isJMeterThread recognises a name that ends like "Thread Group 1-12".
func isJMeterThread(name []byte) bool {
	group, thread, ok := bytes.Cut(name[bytes.LastIndexByte(name, ' ')+1:], []byte("-"))
	return ok && lex.ParseDigits(group) >= 0 && lex.ParseDigits(thread) >= 0
}

func readJMeter(s *source.Source, out *collect.Collector) error {
	if isJMeterXML(s) {
		return s.ErrorAt(0, fault.UnknownFormat, "these JMeter results are XML: run the test with -Jjmeter.save.saveservice.output_format=csv")
	}
	g := newGrid(s, nil)
	c, ok := namedJMeterColumns(g)
	if !ok {
		c, ok = placedJMeterColumns(g)
	}
	g.skipHeader(out)
	if !ok {
		return s.ErrorAt(max(1, s.Number), fault.BadColumns, "JMeter's results need the columns timeStamp and elapsed")
	}
	run := newLoadRun(g, out, c.stamp, c.elapsed, c.describe)
	results := jmeterResults{labels: map[string]int32{}}
	threads := map[string]int32{}
	var thread []byte
	err := run.scan(nil, c.url, func(row record, job trace.Row) {
		thread = append(append(thread[:0], row.cell(c.generator)...), row.cell(c.thread)...)
		results.jobs = append(results.jobs, job)
		results.samples = append(results.samples, jmeterSample{
			label: numberOf(out, results.labels, row.cell(c.label)), thread: numberOf(out, threads, thread),
			idle:        min(max(0, lex.ParseDigits(row.cell(c.idle))), times.Day/times.Millisecond) * times.Millisecond,
			transaction: bytes.HasPrefix(row.cell(c.message), []byte(transactionMessage)),
		})
	})
	if err != nil || len(results.jobs) == 0 {
		return err
	}
	results.threads = len(threads)
	results.hasThreads = c.thread != lex.Absent
	atEnd := results.settleStamps(out, s.Name)
	results.dropSubSamples(out)
	nested := out.Queue([]byte("transactions"), nil)
	results.dropTransactions(out, nested)
	run.nameHosts(results.jobs, nested)
	run.addJobs(stampedJobs{jobs: results.jobs, atEnd: atEnd}, " Run JMeter with -Jjmeter.save.saveservice.timestamp_format=ms.")
	return nil
}

// describe lets the test plan judge: a sample failed if it says so, whatever the status.
func (c jmeterColumns) describe(row record) collect.Request {
	r := collect.Request{Subject: classify.Subject{Text: row.label(c.label), Origin: classify.Program}, Status: row.cell(c.code)}
	switch success := row.cell(c.success); {
	case bytes.EqualFold(success, []byte("true")):
		r.Outcome = trace.OK
	case bytes.EqualFold(success, []byte("false")):
		r.Outcome = classify.OutcomeOfFailure(r.Status, row.cell(c.message))
	}
	return r
}

// numberOf numbers names from 0, in the order in which they occur.
func numberOf(out *collect.Collector, numbers map[string]int32, name []byte) int32 {
	n, ok := numbers[string(name)]
	if !ok {
		n = int32(len(numbers))
		numbers[string(name)] = n
		out.TextBytes += len(name)
	}
	return n
}
