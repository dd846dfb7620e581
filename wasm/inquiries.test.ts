import assert from "node:assert/strict";
import { test } from "node:test";
import { Inquiries, type Kind } from "./inquiries";
import type { InquiryOptions } from "./types";

/** A worker on which every inquiry answers first at its second step, and is done at its fourth. */
function scripted() {
  const log: string[] = [];
  const names = new Map<number, string>();
  const inquiries = new Inquiries({
    async advance(id) {
      const name = names.get(id) ?? "";
      log.push(name);
      if (name === "bad") throw new Error("refused");
      const steps = log.filter((entry) => entry === name).length;
      return { fraction: steps / 4, answer: steps % 2 ? null : `${name}${steps}`, done: steps === 4 };
    },
    end: async (id) => void log.push(`/${names.get(id)}`),
  });
  const ask = (kind: Kind, name: string, options: InquiryOptions<string> = {}) =>
    inquiries.ask(kind, async (id) => void names.set(id, name), options);
  return { log, ask };
}

test("a forecast goes first until it has answered, and then takes turns", async () => {
  const { log, ask } = scripted();
  const early: string[] = [];
  const answers = [ask("detection", "d"), ask("forecast", "f", { onAnswer: (answer) => early.push(answer) })];
  assert.deepEqual(await Promise.all(answers), ["d4", "f4"]);
  assert.deepEqual(early, ["f2"]);
  assert.equal(log.join(" "), "d f f d f d f /f d /d");
});

test("an aborted or failed inquiry is ended, and costs the next one nothing", async () => {
  const { log, ask } = scripted();
  const controller = new AbortController();
  const { signal } = controller;
  const outcomes = await Promise.all([
    ask("forecast", "old", { signal, onAnswer: () => controller.abort("superseded") }).catch(String),
    ask("forecast", "waiting", { signal }).catch(String),
    ask("forecast", "bad").catch(String),
    ask("forecast", "new"),
  ]);
  assert.deepEqual(outcomes, ["superseded", "superseded", "Error: refused", "new4"]);
  assert.equal(log.join(" "), "old old /old bad /bad new new new new /new");
});

test("a detection does not wait for another to end", async () => {
  const { log, ask } = scripted();
  await Promise.all([ask("detection", "a"), ask("detection", "b")]);
  assert.equal(log.join(" "), "a b a b a b a /a b /b");
});
