// Opens an address on 127.0.0.1 in a browser. Playwright cannot drive Firefox and WebKit as Debian ships
// them. Each function takes the address, and gives a tab with `visit`, `evaluate`, `screenshot` and `stop`.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { chromium } from 'playwright-core';
import { findChromium, onPath } from './find-tools.mjs';

/** Each tab shows at least this much. */
export const VIEWPORT = { width: 2400, height: 2000 };

/** With room for the toolbar. */
const WINDOW = { width: VIEWPORT.width + 50, height: VIEWPORT.height + 150 };
const TIMEOUT_MS = 180_000;

const callOf = (run, argument) => ({ script: `return (${run})(arguments[0])`, args: [argument] });

/** A proxy that hangs up, for all that a browser asks of other hosts. */
async function deadEnd() {
  const server = createServer((socket) => socket.destroy()).listen(0, '127.0.0.1');
  await once(server, 'listening');
  return { port: server.address().port, close: () => server.close() };
}

function need(aptPackage, ...names) {
  const path = onPath(...names);
  if (!path) throw new Error(`${names[0]} is not on the PATH. Install the package ${aptPackage}.`);
  return path;
}

/** Starts a program with a home of its own, in a process group that is stopped as one. */
function start(program, args, home) {
  const env = { PATH: process.env.PATH, HOME: home, TMPDIR: home };
  const child = spawn(program, args, { env, stdio: 'ignore', detached: true });
  const exited = once(child, 'exit');
  return async () => {
    if (child.exitCode === null && child.signalCode === null) process.kill(-child.pid);
    await exited;
    rmSync(home, { recursive: true, force: true, maxRetries: 10 });
  };
}

const newHome = () => mkdtempSync(join(tmpdir(), 'iconweld-browser-'));

async function freePort() {
  const { port, close } = await deadEnd();
  close();
  return port;
}

/** Tries again while a browser starts. */
async function whenReady(attempt) {
  for (let tries = 0; tries < 300; tries++) {
    const result = await attempt().catch(() => undefined);
    if (result) return result;
    await sleep(200);
  }
  return attempt();
}

/** Each message of Firefox's Marionette protocol is its length in bytes, a colon and JSON. */
async function* messagesFrom(socket) {
  let received = Buffer.alloc(0);
  for await (const chunk of socket) {
    received = Buffer.concat([received, chunk]);
    const offset = received.indexOf(':') + 1;
    if (
      offset === 0 ||
      received.length < offset + Number.parseInt(received.toString('latin1', 0, offset), 10)
    )
      continue;
    yield JSON.parse(received.subarray(offset));
    received = Buffer.alloc(0);
  }
}

/** Gives a function that sends Firefox one command, and waits for its result. */
async function connectMarionette(port) {
  const socket = connect(port, '127.0.0.1').unref();
  const messages = messagesFrom(socket);
  // The first message is a greeting.
  await messages.next();
  return async (command, parameters) => {
    const message = JSON.stringify([0, 1, `WebDriver:${command}`, parameters]);
    socket.write(`${Buffer.byteLength(message)}:${message}`);
    const [, , error, result] = (await messages.next()).value;
    if (error) throw new Error(`Firefox refused ${command}: ${error.message}`);
    return result?.value;
  };
}

async function firefox(url) {
  const program = need('firefox-esr', 'firefox-esr', 'firefox');
  const proxy = await deadEnd();
  const home = newHome();
  const port = await freePort();
  const preferences = {
    'marionette.port': port,
    // Firefox goes round the proxy for 127.0.0.1 alone.
    'network.proxy.type': 1,
    'network.proxy.http': '127.0.0.1',
    'network.proxy.http_port': proxy.port,
    'network.proxy.ssl': '127.0.0.1',
    'network.proxy.ssl_port': proxy.port,
    'network.proxy.failover_direct': false,
    'network.proxy.allow_bypass': false,
    'network.dns.disabled': true,
    'network.trr.mode': 5,
    'network.captive-portal-service.enabled': false,
    'network.connectivity-service.enabled': false,
  };
  const lines = Object.entries(preferences).map(
    ([name, value]) => `user_pref("${name}", ${JSON.stringify(value)});\n`,
  );
  writeFileSync(join(home, 'user.js'), lines.join(''));
  const args = ['--headless', '--no-remote', '--marionette', '--profile', home];
  const stopProgram = start(program, args, home);
  const stop = () => stopProgram().finally(proxy.close);
  try {
    const ask = await whenReady(() => connectMarionette(port));
    await ask('NewSession', { timeouts: { script: TIMEOUT_MS } });
    await ask('SetWindowRect', WINDOW);
    const visit = (to) => ask('Navigate', { url: to });
    const evaluate = (run, argument) => ask('ExecuteScript', callOf(run, argument));
    const screenshot = async () =>
      Buffer.from(await ask('TakeScreenshot', { full: false }), 'base64');
    await visit(url);
    return { visit, evaluate, screenshot, stop };
  } catch (error) {
    await stop();
    throw error;
  }
}

async function webkit(url) {
  const xvfb = need('xvfb', 'xvfb-run');
  const driver = need('webkit2gtk-driver', 'WebKitWebDriver');
  const proxy = await deadEnd();
  const port = await freePort();
  const screen = `--server-args=-screen 0 ${WINDOW.width}x${WINDOW.height}x24`;
  const stopDriver = start(xvfb, ['--auto-servernum', screen, driver, `--port=${port}`], newHome());
  const stop = () => stopDriver().finally(proxy.close);
  const ask = async (path, body) => {
    const response = await fetch(`http://127.0.0.1:${port}${path}`, {
      ...(body && { method: 'POST', body: JSON.stringify(body) }),
      signal: AbortSignal.timeout(TIMEOUT_MS),
    });
    const { value } = await response.json();
    if (!response.ok) throw new Error(`WebKitWebDriver refused ${path}: ${value.message}`);
    return value;
  };
  try {
    await whenReady(() => ask('/status'));
    const address = `127.0.0.1:${proxy.port}`;
    const alwaysMatch = {
      timeouts: { script: TIMEOUT_MS },
      proxy: { proxyType: 'manual', httpProxy: address, sslProxy: address, noProxy: ['127.0.0.1'] },
    };
    const { sessionId } = await ask('/session', { capabilities: { alwaysMatch } });
    const session = `/session/${sessionId}`;
    await ask(`${session}/window/rect`, WINDOW);
    const visit = (to) => ask(`${session}/url`, { url: to });
    const evaluate = (run, argument) => ask(`${session}/execute/sync`, callOf(run, argument));
    const screenshot = async () => Buffer.from(await ask(`${session}/screenshot`), 'base64');
    await visit(url);
    return { visit, evaluate, screenshot, stop };
  } catch (error) {
    await stop();
    throw error;
  }
}

export async function openChromium(url) {
  const args = [
    '--disable-lcd-text',
    // As a desktop hints text. The headless shell would hint it fully.
    '--font-render-hinting=slight',
    '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
  ];
  const browser = await chromium.launch({ executablePath: findChromium(), args });
  const page = await browser.newPage({ viewport: VIEWPORT });
  page.setDefaultTimeout(TIMEOUT_MS);
  await page.goto(url);
  return {
    visit: (to) => page.goto(to),
    evaluate: (run, argument) => page.evaluate(run, argument),
    screenshot: () => page.screenshot(),
    stop: () => browser.close(),
  };
}

export const BROWSERS = { Firefox: firefox, WebKit: webkit };
