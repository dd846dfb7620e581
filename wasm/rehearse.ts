// A browser compiles each WebAssembly function when it is first called, for every instance of the module
// at once. A small fit in an idle worker takes that second of compiling off the user's first analysis.

import { type Calls, type NamedBlob, START } from "./protocol";

/** What ui/rehearse.go publishes. */
declare const sojournRehearsal: (news: object) => void;

const TASKS = 40;
/** Enough for the browser to optimise the sampler's loops, and for a model check. */
const SWEEPS = 130;

const MODEL = {
  queues: [
    { name: "web", discipline: "ps" },
    { name: "db", discipline: "fcfs", servers: 2 },
  ],
};

/** Runs a fit through the calls of one worker. The next read replaces all that it leaves there. */
export function rehearse(calls: Calls): void {
  const log = file(sampledTrace());
  const inspection = calls.read([log], undefined, {});
  calls.peek(log, {});
  calls.start(file(JSON.stringify(MODEL)), { chains: 1, sweeps: SWEEPS });
  while (!calls.advance(START).done);
  calls.end(START);
  calls.openChain(calls.plan(), 0);
  for (let batch = calls.next(); batch; batch = calls.next()) calls.add(batch);
  sojournRehearsal({ inspection, result: calls.snapshot().result });
}

function file(text: string): NamedBlob {
  return { name: "rehearsal", blob: new Blob([text]) };
}

/** Every fourth task of a network with a web tier and a database. */
function sampledTrace(): string {
  const rows = ["task,queue,arrival,departure,counter"];
  for (let task = 1; task <= TASKS; task++) {
    const between = task + 0.1 * (1 + (task % 5));
    const exit = between + 0.15 * (1 + (task % 3));
    rows.push(`${task},web,${task},${between.toFixed(3)},${4 * task}`);
    rows.push(`${task},db,${between.toFixed(3)},${exit.toFixed(3)},${4 * task}`);
  }
  return rows.join("\n");
}
