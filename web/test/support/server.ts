import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import sirv from "sirv";
import { SITE } from "../../site/repository.ts";

const FOLDER = "/some/folder";

/** Serves the site from a subfolder, and leaves its address in `$SITE_URL` for the tests. */
export default async function serve() {
  const files = sirv(SITE, { extensions: [] });
  const server = createServer((request, response) => {
    if (!request.url?.startsWith(`${FOLDER}/`)) return response.writeHead(404).end();
    request.url = request.url.slice(FOLDER.length).replace(/\/(\?|$)/, "/index.html$1");
    return files(request, response);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  process.env.SITE_URL = `http://127.0.0.1:${(server.address() as AddressInfo).port}${FOLDER}/`;
  return () => void server.close();
}
