import { once } from "node:events";
import { mkdtempSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { WebSocketServer } from "ws";
import { writeFiles } from "../../support/home.ts";
import { pageFields } from "../../support/x11/page-fields.ts";

/** No first-run pages, and nothing but our own server is asked. */
const preferences = (port) => ({
  "browser.aboutwelcome.enabled": false,
  "browser.preonboarding.enabled": false,
  "browser.shell.checkDefaultBrowser": false,
  "browser.startup.homepage_override.mstone": "ignore",
  "datareporting.policy.dataSubmissionEnabled": false,
  "termsofuse.bypassNotification": true,
  "network.captive-portal-service.enabled": false,
  "network.connectivity-service.enabled": false,
  "network.dns.disabled": true,
  "network.proxy.type": 1,
  "network.proxy.http": "127.0.0.1",
  "network.proxy.http_port": port,
  "network.proxy.ssl": "127.0.0.1",
  "network.proxy.ssl_port": port,
  "network.proxy.failover_direct": false,
  "network.proxy.allow_bypass": false,
});

const OBEY = `<script>
  const socket = new WebSocket("ws://" + location.host + "/calls");
  socket.onmessage = ({ data }) => {
    const { id, selector, code } = JSON.parse(data);
    socket.send(JSON.stringify({ id, result: eval(code)(document.querySelector(selector)) }));
  };
</script>`;

let opened = 0;

/** Debian's Firefox, which Playwright cannot drive. The page runs what it is sent. */
export async function launchFirefox(screen, { html, env, files } = {}) {
  const title = `Fox ${++opened}`;
  const page = `<!doctype html><meta charset="utf-8"><title>${title}</title>${html}${OBEY}`;
  const server = createServer((request, response) => {
    if (request.url === "/") response.setHeader("Content-Type", "text/html").end(page);
    else response.writeHead(404).end();
  });
  const connected = once(new WebSocketServer({ server, path: "/calls" }), "connection");
  await once(server.listen(0, "127.0.0.1"), "listening");
  screen.onStop(() => server.close().closeAllConnections());
  const { port } = server.address();

  const profile = mkdtempSync(join(screen.folder, "firefox-"));
  const lines = Object.entries(preferences(port)).map(
    ([name, value]) => `user_pref("${name}", ${JSON.stringify(value)});`,
  );
  writeFiles(profile, { "user.js": lines.join("\n"), ...files });
  const args = ["--no-remote", "--profile", profile, `http://127.0.0.1:${port}/`];
  const child = screen.launch("firefox-esr", args, { env });

  const [socket] = await connected;
  const waiting = new Map();
  socket.on("error", () => {});
  socket.on("message", (data) => {
    const { id, result } = JSON.parse(data);
    waiting.get(id)(result);
  });
  const evaluate = (selector, use) =>
    new Promise((resolve) => {
      const id = waiting.size;
      waiting.set(id, resolve);
      socket.send(JSON.stringify({ id, selector, code: String(use) }));
    });
  return { child, title, evaluate };
}

/** The same on X11, with the focus. */
export async function openFirefox(screen, options) {
  const { child, title, evaluate } = await launchFirefox(screen, options);
  const window = await screen.findWindow(`^${title} `);
  await screen.activate(window);
  return { child, ...pageFields(screen, window, evaluate) };
}
