package ingest

import (
	"bytes"
	"slices"
	"strings"

	"github.com/sojourn/sojourn/engine/internal/fault"
	"github.com/sojourn/sojourn/engine/internal/trace"
)

var jmeterFormat = format{name: "jmeter", recognises: isJMeter, read: readJMeter}

// Latency is not among these: it ends at the first byte of the response. Nor is
// Hostname a server: it is the machine that made the load.
type jmeterColumns struct{ stamp, elapsed, label, message, thread, url, idle, generator int }

func isJMeter(s *source) bool {
	if s.isJSON() {
		return false
	}
	g := newGrid(s, nil)
	c, named := namedJMeterColumns(g)
	if named {
		return g.column("responsecode threadname allthreads grpthreads") != absent || g.names[c.stamp] == "timeStamp" && c.label != absent
	}
	c, ok := placedJMeterColumns(g)
	return ok && c.thread != absent || isJMeterXML(s)
}

func isJMeterXML(s *source) bool {
	return slices.ContainsFunc(s.head[:min(len(s.head), 3)], func(line []byte) bool { return bytes.Contains(line, []byte("<testResults")) })
}

func namedJMeterColumns(g *grid) (c jmeterColumns, ok bool) {
	c = jmeterColumns{
		stamp: g.column("timestamp"), elapsed: g.column("elapsed"), label: g.column("label"), message: g.column("responsemessage"),
		thread: g.column("threadname"), url: g.column("url"), idle: g.column("idletime"), generator: g.column("hostname"),
	}
	return c, c.stamp != absent && c.elapsed != absent
}

// placedJMeterColumns makes a grid of a file with no header. Any field may be
// switched off, but their order is fixed, and some show what they are.
func placedJMeterColumns(g *grid) (c jmeterColumns, ok bool) {
	head := cellReader{source: g.replay(0)}
	head.splitWidest(g.head[0])
	if first := head.cells; len(first) < 3 || !isDateOrEpoch(first[0]) || parseDigits(first[1]) < 0 {
		return c, false
	}
	g.names = make([]string, len(head.cells))
	g.above = 0
	g.delimiter = head.delimiter
	copy(g.names, []string{"timeStamp", "elapsed"})
	c = jmeterColumns{stamp: 0, elapsed: 1, label: 2, message: absent, thread: absent, url: absent, idle: absent, generator: absent}
	for rows := 0; rows < sampleRows && head.nextRow(); rows++ {
		success := slices.IndexFunc(head.cells, func(cell []byte) bool { return hasWord("true false", strings.ToLower(string(cell))) })
		for i, cell := range head.cells {
			switch {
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
	return ok && parseDigits(group) >= 0 && parseDigits(thread) >= 0
}

func readJMeter(s *source, out *collector) error {
	if isJMeterXML(s) {
		return s.errorAt(0, fault.UnknownFormat, "these JMeter results are XML: run the test with -Jjmeter.save.saveservice.output_format=csv")
	}
	g := newGrid(s, nil)
	c, ok := namedJMeterColumns(g)
	if !ok {
		c, ok = placedJMeterColumns(g)
	}
	g.skipHeader(out)
	if !ok {
		return s.errorAt(max(1, s.number), fault.BadColumns, "JMeter's results need the columns timeStamp and elapsed")
	}
	run := newLoadRun(g, out, c.stamp, c.elapsed)
	results := jmeterResults{labels: map[string]int32{}}
	threads := map[string]int32{}
	var thread []byte
	err := run.scan(nil, c.url, func(row record, job trace.Row) {
		thread = append(append(thread[:0], row.cell(c.generator)...), row.cell(c.thread)...)
		results.jobs = append(results.jobs, job)
		results.samples = append(results.samples, jmeterSample{
			label: numberOf(out, results.labels, row.cell(c.label)), thread: numberOf(out, threads, thread),
			idle:        min(max(0, parseDigits(row.cell(c.idle))), oneDay/millisecond) * millisecond,
			transaction: bytes.HasPrefix(row.cell(c.message), []byte(transactionMessage)),
		})
	})
	if err != nil || len(results.jobs) == 0 {
		return err
	}
	results.threads = len(threads)
	results.hasThreads = c.thread != absent
	atEnd := results.settleStamps(out, s.name)
	results.dropSubSamples(out)
	nested := out.Queue([]byte("transactions"), nil)
	results.dropTransactions(out, nested)
	run.nameHosts(results.jobs, nested)
	run.addJobs(stampedJobs{jobs: results.jobs, atEnd: atEnd}, " Run JMeter with -Jjmeter.save.saveservice.timestamp_format=ms.")
	return nil
}

// numberOf numbers names from 0, in the order in which they occur.
func numberOf(out *collector, numbers map[string]int32, name []byte) int32 {
	n, ok := numbers[string(name)]
	if !ok {
		n = int32(len(numbers))
		numbers[string(name)] = n
		out.TextBytes += len(name)
	}
	return n
}
