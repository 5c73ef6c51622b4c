// Runs the engine, off the page's thread.

import start, { Checked, decode, draw, plan, run } from "engine";
import { describeCrash } from "./crashes.ts";
import { bytesOf, folderOf } from "./folder.ts";
import { Offsets } from "./offsets.ts";
import type { Finding, Jobs, Program, Reply, Request, Token } from "./protocol.ts";
import { Transcript } from "./transcript.ts";

const MOST_FINDINGS = 500;
const MOST_TOKENS = 50_000;

let started: Promise<unknown> | undefined;
let latest: { revision: number; checked: Checked; offsets: Offsets } | undefined;

/** One check serves all the questions about a revision. */
function inspect({ text, files, revision }: Program) {
  if (latest?.revision !== revision) {
    latest?.checked.free();
    latest = { revision, checked: new Checked(text, folderOf(files)), offsets: new Offsets(text) };
  }
  return latest;
}

const jobs: Jobs = {
  check(program) {
    const { checked, offsets } = inspect(program);
    const findings: Finding[] = JSON.parse(checked.findings());
    const tokens: Token[] = JSON.parse(checked.tokens(MOST_TOKENS));
    return {
      findings: findings.slice(0, MOST_FINDINGS).map((finding) => ({
        ...offsets.toEditor(finding),
        remedy: finding.remedy && offsets.toEditor(finding.remedy),
      })),
      tokens: tokens.map((token) => offsets.toEditor(token)),
    };
  },
  complete(program, offset) {
    const { checked, offsets } = inspect(program);
    return offsets.toEditor(JSON.parse(checked.offers(offsets.toEngine(offset))));
  },
  describe(program, offset) {
    const { checked, offsets } = inspect(program);
    const found = JSON.parse(checked.describe(offsets.toEngine(offset)));
    return found && offsets.toEditor(found);
  },
  run({ text, files }) {
    const transcript = new Transcript((entry) => send({ kind: "entry", entry }));
    run(text, folderOf(files), transcript);
    return transcript.tally;
  },
  draw: ({ text, files }, line, dual, medium) =>
    JSON.parse(draw(text, folderOf(files), line, dual, medium === "tex")),
  plan: ({ text, files }, line) => JSON.parse(plan(text, folderOf(files), line)),
  decode: (file) => decode(bytesOf(file)),
};

function send(reply: Reply): void {
  postMessage(reply);
}

addEventListener("message", async ({ data }: MessageEvent<Request>) => {
  if (!("job" in data)) {
    started = start({ module_or_path: data });
    return;
  }
  try {
    await started;
    send({ kind: "answer", answer: Reflect.apply(jobs[data.job], jobs, data.input) });
  } catch (error) {
    send({ kind: "crash", message: describeCrash(error) });
  }
});
