package limit

const mb, gb = 1 << 20, 1 << 30

const (
	inParts   = "split the log, and analyse each part"
	saveAsCSV = "save the sheet as CSV"
)

// Files.
var (
	File     = Limit{100 * gb, 8 * gb, true, "the file is too large", inParts}
	Unpacked = Limit{100 * gb, 8 * gb, true, "the file unpacks to too much", inParts}
	// Deflate packs by 1,030 at the very most, and one line of a log over and over by under 450.
	Ratio = Limit{600, 600, false, "the file unpacks to too many times its size", "if it is a log after all, unpack it first"}
	// A log that was truncated under its writer has as many as it had bytes before.
	LeadingNULs = Limit{1 * gb, 256 * mb, true, "the file starts with too many NUL bytes", "if a log follows them, remove them first"}
	Line        = Limit{16 * mb, 16 * mb, true, "the line or object is too long", ""}
	Cells       = Limit{20_000, 20_000, false, "the row has too many cells", ""}
	// Nesting is encoding/json's own.
	Nesting = Limit{10_000, 10_000, false, "the JSON is nested too deeply", ""}

	Workbook  = Limit{512 * mb, 128 * mb, true, "the spreadsheet is too large", saveAsCSV}
	SheetText = Limit{1 * gb, 256 * mb, true, "the spreadsheet holds too much text", saveAsCSV}
	ModelFile = Limit{16 * mb, 16 * mb, true, "the model file is too large", ""}

	// A model, or a line of a saved analysis, is decoded whole, and even an empty object takes some hundred bytes.
	SavedLine = Limit{1 * gb, 128 * mb, true, "a line of the saved analysis is too long", ""}
	Objects   = Limit{10_000_000, 2_000_000, false, "the JSON has too many objects", ""}
	// Each label is a column, and each class has parameters at every queue.
	Labels       = Limit{32, 32, false, "the saved analysis has too many labels", ""}
	SavedClasses = Limit{20_000, 20_000, false, "the saved analysis has too many classes", ""}
)

// RatioFrom is the unpacked size from which [Ratio] applies.
const RatioFrom = 16 * mb

// Traces.
var (
	Jobs      = Limit{50_000_000, 5_000_000, false, "there are too many jobs or spans", inParts}
	Spans     = Limit{1_000_000, 200_000, false, "one request has too many spans or rows", ""}
	Queues    = Limit{10_000, 2_000, false, "there are too many queues", ""}
	Names     = Limit{4 * gb, 256 * mb, true, "the ids and names are too long in all", inParts}
	Name      = Limit{1024, 1024, true, "a queue's name is too long", ""}
	Intervals = Limit{5_000_000, 1_000_000, false, "the counts have too many intervals", "merge them into longer ones"}
	// Count times Intervals fits an int64.
	Count = Limit{1e12, 1e12, false, "an interval counts too many requests", ""}
)

// Models and fits.
var (
	// A chain takes under 200 bytes a job.
	ChainJobs = Limit{4_000_000, 1_000_000, false, "the hidden requests around even one observed request make too many jobs", "check the sampling rate or the counts"}
	RunJobs   = Limit{16_000_000, 4_000_000, false, "the chains together would hold too many jobs", "use fewer --chains"}
	Chains    = Limit{64, 16, false, "there are too many chains", ""}
	Path      = Limit{1000, 1000, false, "the routes loop so often that a task has too many jobs on average", ""}

	ModelClasses = Limit{2000, 2000, false, "the model has too many classes", ""}
)

const (
	// Servers bounds one queue's pool.
	Servers = 100_000
	// Draws bounds sweeps times chains times queues.
	Draws = 8_000_000
)

// Simulations and forecasts.
var (
	Simulated = Limit{Jobs.command, Jobs.browser, false, "the requests make more jobs than can be simulated", ""}
	InFlight  = Limit{200_000, 200_000, false, "at this load too many requests are under way at once to simulate", ""}
	// Schedule keeps some tens of tasks in each interval of a schedule that is cut short.
	Schedule = Limit{10_000, 10_000, false, "the schedule has too many intervals", "merge them into longer ones"}
)

const (
	// Replicas bounds one tier in a forecast.
	Replicas = 1000
	// Speed bounds the factor by which a forecast changes service times, either way.
	Speed = 1e6
	// Load keeps a load or a rate within what a simulation's clock can tell apart.
	Load = 1e9
	// LeastLoad does so from below.
	LeastLoad = 1e-6
	// SimulatedSeconds keeps entries within what a trace table, which counts nanoseconds, can hold.
	SimulatedSeconds = 1e9
)
