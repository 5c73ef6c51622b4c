// Puts the site together, once the engine is built.

import { join } from "node:path";
import { buildManual } from "./manual.ts";
import { buildPlayground } from "./playground.ts";
import { SITE } from "./repository.ts";

// mdBook empties the folder, so it goes first.
await buildManual(SITE);
await buildPlayground(join(SITE, "play"));
