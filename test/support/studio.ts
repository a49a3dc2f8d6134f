import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { resolve } from 'node:path';
import { onTestFinished } from 'vitest';
import { newPage } from './browser.ts';
import { cli } from './project.ts';

/** Starts the command in the current project, and returns the URL that it prints. */
export async function startStudio(whenDone = onTestFinished, port = '0') {
  const child = spawn(process.execPath, [cli, 'studio', '--port', port, '--no-open']);
  whenDone(async () => {
    if (child.kill()) await once(child, 'exit');
  });
  const [output] = await Promise.race([
    once(child.stdout, 'data'),
    once(child, 'exit').then(() => [String(child.stderr.read())]),
  ]);
  const url = /http:\S+/.exec(String(output))?.[0];
  if (!url) throw new Error(`The studio did not start: ${output}`);
  return url;
}

export const settled = (page) => page.waitForSelector('body[aria-busy=false]');

export async function openStudio(options, whenDone) {
  const page = await newPage({ viewport: { width: 1280, height: 800 }, ...options });
  page.setDefaultTimeout(20_000);
  await page.goto(await startStudio(whenDone));
  await settled(page);
  return page;
}

export const chips = (page) =>
  page.$$eval('#selection button', (all) => all.map(({ id }) => id.replace('chip-', '')));

export async function press(page, name) {
  await page.getByRole('button', { name, exact: true }).click();
  await settled(page);
}

export async function startDrop(page, files) {
  const entries = Object.entries(files).map(([name, content]) => [name, [...Buffer.from(content)]]);
  await page.evaluate((all) => {
    const dataTransfer = new DataTransfer();
    for (const [name, bytes] of all)
      dataTransfer.items.add(new File([new Uint8Array(bytes)], name));
    document.body.dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true }));
  }, entries);
}

export async function drop(page, files) {
  await startDrop(page, files);
  await settled(page);
}

/** Drags files or folders from the disk onto a page. */
export async function dragFromDisk(page, ...paths) {
  const session = await page.context().newCDPSession(page);
  const data = { items: [], files: paths.map((path) => resolve(path)), dragOperationsMask: 1 };
  for (const type of ['dragEnter', 'dragOver', 'drop'])
    await session.send('Input.dispatchDragEvent', { type, x: 300, y: 300, data });
}
