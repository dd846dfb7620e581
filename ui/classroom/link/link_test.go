package link

import (
	"os"
	"reflect"
	"strings"
	"testing"

	"github.com/sojourn/sojourn/engine"
	"github.com/sojourn/sojourn/ui/classroom/exercise"
	"github.com/sojourn/sojourn/ui/classroom/network"
)

// The files in testdata/v1 are a promise to teachers, and are never edited.
func fixture(t testing.TB, name string) string {
	t.Helper()
	data, err := os.ReadFile("../testdata/v1/" + name)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

func parsed(t *testing.T, fragment string) Place {
	t.Helper()
	p, err := Parse(fragment)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func TestLinksAndFilesOfVersion1StillOpen(t *testing.T) {
	links := strings.Fields(fixture(t, "links.txt"))
	want := &network.Setup{Rate: 9, Tasks: 150, Hide: 0.5, Seed: 42, Model: network.New(
		[]network.Queue{
			{Name: "web", Discipline: "ps", Servers: 2, Service: "exponential", Mean: 0.08},
			{Name: "db", Discipline: "fcfs", Servers: 1, Service: "gamma", Mean: 0.06, CV: 0.5},
		},
		map[string]engine.ModelWays{"start": {"web": 1}, "web": {"db": 1}, "db": {"web": 0.1, "end": 0.9}},
	)}
	if got := parsed(t, links[0]).Sandbox; !reflect.DeepEqual(got, want) || !reflect.DeepEqual(parsed(t, ToSandbox(got)).Sandbox, want) {
		t.Errorf("the sandbox is %+v with %+v", got, got.Model)
	}
	if p := parsed(t, links[1]); p.Name != "utilisation" || p.Exercise.Seed != 7 {
		t.Errorf("the exercise is %q with seed %d", p.Name, p.Exercise.Seed)
	}
	file, err := exercise.Parse([]byte(fixture(t, "exercise.json")))
	if err != nil {
		t.Fatal(err)
	}
	if linked := parsed(t, links[2]).Exercise; linked.Seed != 3 || linked.Title != file.Title || !reflect.DeepEqual(linked.Questions, file.Questions) {
		t.Errorf("the linked exercise is %+v, and its file %+v", linked, file)
	}
	for _, name := range strings.Fields("utilisation disciplines sampling convergence extrapolation bottleneck") {
		parsed(t, "v1/exercise/"+name)
	}
}

func TestACraftedLinkIsRefusedWithItsCause(t *testing.T) {
	sandbox := func(json string) string { return "v1/sandbox/" + encoding.EncodeToString([]byte(json)) }
	const queue = `{"name":"q","discipline":"fcfs","mean":0.1}`
	const model = `"model":{"queues":[` + queue + `]}`
	routed := func(onward string) string {
		return sandbox(`{"rate":1,"tasks":2000,"model":{"queues":[` + queue + `],"routes":{"start":["q"],"q":` + onward + `}}}`)
	}
	for fragment, want := range map[string]string{
		"top":                                   "not a link to a sandbox or an exercise",
		"v2/sandbox/e30":                        "version 2",
		"v1/sandbox/!":                          "damaged",
		"v1/exercise/nothing":                   "only utilisation, disciplines",
		"v1/exercise/sampling/-1":               "seed must be",
		"v1/file/" + strings.Repeat("A", 1<<21): "limit of 32 KB",
		sandbox(`{` + model + `,"rate":1,"tasks":100}`)[:43]:         "ends too early",
		sandbox(`{` + model + `,"rate":1,"tasks":2000000000}`):       "tasks must be from 20 to 2000",
		sandbox(`{` + model + `,"rate":NaN,"tasks":100}`):            "not valid JSON",
		sandbox(`{` + model + `,"rate":1e999,"tasks":100}`):          "rate cannot be a JSON number",
		sandbox(`{` + model + `,"rate":1,"tasks":100,"hide":1}`):     "hide must be from 0 to 0.95",
		sandbox(`{` + model + `,"rate":1,"tasks":100,"log":"x"}`):    `unknown field "log"`,
		sandbox(`{` + model + `,` + model + `}`):                     `"model" is given twice`,
		sandbox(`{"model":null}`):                                    `no "model"`,
		sandbox(`{"model":` + strings.Repeat("[", 20_000)):           "deeper than the limit of 10",
		sandbox(`{"model":{"queues":[{},{},{},{},{},{},{},{},{}]}}`): "limit is 8",
		routed(`["q"]`):                 "end",
		routed(`{"q":0.99,"end":0.01}`): "about 200000 jobs, and the limit here is 20000",
	} {
		if _, err := Parse(fragment); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.60s: got %v, want %q", fragment, err, want)
		}
	}
}

func FuzzWhatALinkHolds(f *testing.F) {
	sandbox, _ := decode(strings.TrimPrefix(strings.Fields(fixture(f, "links.txt"))[0], "v1/sandbox/"))
	f.Add(sandbox)
	for _, name := range exercise.Names {
		file, _ := exercise.File(name)
		f.Add(file)
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		if p, err := Parse("v1/sandbox/" + encoding.EncodeToString(data)); err == nil {
			parsed(t, ToSandbox(p.Sandbox))
		}
		if p, err := Parse(ToFile(data)); err == nil {
			parsed(t, p.WithSeed(network.MaxSeed))
		}
	})
}
