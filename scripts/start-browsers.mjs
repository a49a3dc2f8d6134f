// Opens an address on 127.0.0.1 in Firefox or WebKit, which Playwright cannot drive as Debian ships
// them. Each function takes the address and gives a function that stops the browser.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { onPath } from './find-tools.mjs';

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

async function firefox(url) {
  const program = need('firefox-esr', 'firefox-esr', 'firefox');
  const proxy = await deadEnd();
  const home = newHome();
  const preferences = {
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
  const stop = start(program, ['--headless', '--no-remote', '--profile', home, url], home);
  return () => stop().finally(proxy.close);
}

async function webkit(url) {
  const xvfb = need('xvfb', 'xvfb-run');
  const driver = need('webkit2gtk-driver', 'WebKitWebDriver');
  const proxy = await deadEnd();
  const spare = await deadEnd();
  spare.close();
  const stopDriver = start(xvfb, ['--auto-servernum', driver, `--port=${spare.port}`], newHome());
  const stop = () => stopDriver().finally(proxy.close);
  const ask = async (path, body) => {
    const response = await fetch(`http://127.0.0.1:${spare.port}${path}`, {
      ...(body && { method: 'POST', body: JSON.stringify(body) }),
      signal: AbortSignal.timeout(60_000),
    });
    const { value } = await response.json();
    if (!response.ok) throw new Error(`WebKitWebDriver refused ${path}: ${value.message}`);
    return value;
  };
  try {
    for (let tries = 0; tries < 100 && !(await ask('/status').catch(() => false)); tries++) {
      await sleep(200);
    }
    const address = `127.0.0.1:${proxy.port}`;
    const alwaysMatch = {
      proxy: { proxyType: 'manual', httpProxy: address, sslProxy: address, noProxy: ['127.0.0.1'] },
    };
    const { sessionId } = await ask('/session', { capabilities: { alwaysMatch } });
    await ask(`/session/${sessionId}/url`, { url });
  } catch (error) {
    await stop();
    throw error;
  }
  return stop;
}

export const BROWSERS = { Firefox: firefox, WebKit: webkit };
