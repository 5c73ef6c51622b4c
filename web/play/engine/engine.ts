import type { Code } from "./load.ts";
import type { Entry, Jobs, Reply, Request } from "./protocol.ts";

/** The seconds allowed to any work that the user has not asked for with Run. */
export const TIME_LIMIT = 10;

/** Why a question got no answer. */
export class Interruption {
  constructor(
    readonly cause: "replaced" | "stopped" | "time" | "crash",
    readonly message: string,
  ) {}
}

export const REPLACED = new Interruption("replaced", "");
export const STOPPED = new Interruption("stopped", "Stopped.");
const OUT_OF_TIME = new Interruption("time", `Stopped at the limit of ${TIME_LIMIT} seconds.`);

interface Question {
  settle(answer: unknown): void;
  timer: number | undefined;
}

/** A worker that answers questions in turn. To stop it is to end it; the next question starts another. */
export class Engine {
  private worker: Worker | undefined;
  private readonly waiting: Question[] = [];

  constructor(
    private readonly code: Code,
    private readonly onEntry: (entry: Entry) => void = () => {},
  ) {}

  /** Asks under the time limit. */
  ask<Job extends keyof Jobs>(job: Job, ...input: Parameters<Jobs[Job]>) {
    const timer = window.setTimeout(() => this.stop(OUT_OF_TIME), 1000 * TIME_LIMIT);
    return this.send(job, input, timer);
  }

  askWithoutLimit<Job extends keyof Jobs>(job: Job, ...input: Parameters<Jobs[Job]>) {
    return this.send(job, input, undefined);
  }

  /** Ends the work under way, if there is any. Each open question gets `reason` for its answer. */
  stop(reason: Interruption): void {
    if (this.waiting.length === 0) return;
    this.worker?.terminate();
    this.worker = undefined;
    while (this.waiting.length > 0) this.answer(reason);
  }

  private send<Job extends keyof Jobs>(job: Job, input: unknown[], timer: number | undefined) {
    this.worker ??= this.start();
    this.worker.postMessage({ job, input } satisfies Request);
    return new Promise<ReturnType<Jobs[Job]> | Interruption>((settle) => {
      this.waiting.push({ settle, timer });
    });
  }

  private start(): Worker {
    const worker = new Worker(this.code.script, { type: "module" });
    const receive = (reply: Reply) => {
      // A worker that was ended may still have messages on their way.
      if (worker === this.worker) this.receive(reply);
    };
    worker.addEventListener("message", (event) => receive(event.data));
    worker.addEventListener("error", () => {
      receive({ kind: "crash", message: "The engine could not start. Reload the page." });
    });
    worker.postMessage(this.code.engine satisfies Request);
    return worker;
  }

  private receive(reply: Reply): void {
    if (reply.kind === "entry") this.onEntry(reply.entry);
    else if (reply.kind === "answer") this.answer(reply.answer);
    else this.stop(new Interruption("crash", reply.message));
  }

  private answer(answer: unknown): void {
    const question = this.waiting.shift();
    window.clearTimeout(question?.timer);
    question?.settle(answer);
  }
}
