import { download } from "../network.ts";

/** What a worker is made from. It is fetched once, so that a new worker needs no network. */
export interface Code {
  script: string;
  engine: WebAssembly.Module;
}

export async function loadCode(): Promise<Code> {
  const [script, packed] = await Promise.all([download("worker.js"), download("engine.gzip")]);
  // The page unpacks the engine itself, since not every server compresses what it sends.
  const bytes = new Response(packed.stream().pipeThrough(new DecompressionStream("gzip")));
  return {
    script: URL.createObjectURL(new Blob([script], { type: "text/javascript" })),
    engine: await WebAssembly.compile(await bytes.arrayBuffer()),
  };
}
