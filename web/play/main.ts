import { find, notify } from "./dom.ts";
import { loadCode } from "./engine/load.ts";
import { download } from "./network.ts";
import { Playground } from "./playground.ts";

try {
  const [code, catalogue] = await Promise.all([loadCode(), download("examples.json")]);
  await new Playground(code, JSON.parse(await catalogue.text())).start();
} catch (error) {
  find("p", "status").textContent = "";
  notify(`The playground could not start. Reload it, or try a newer browser. (${error})`);
}
