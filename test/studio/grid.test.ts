import { expect, test } from 'vitest';
import { namesInSight, scrollToMiddle, turn } from '../support/grid.ts';
import { project } from '../support/project.ts';
import { openStudio } from '../support/studio.ts';

test('the grid keeps the place on Tab, when a tablet turns, and as a list', async () => {
  project({}, ['bootstrap-icons']);
  const page = await openStudio({ viewport: { width: 1180, height: 820 } });
  const name = await scrollToMiddle(page);
  await page.focus('#view');
  await page.keyboard.press('Tab');
  expect(await page.textContent(':focus ._name')).toBe(name);
  // Upright, the grid scrolls in a box of its own.
  for (const posture of ['upright', 'on its side']) {
    await turn(page);
    expect(await namesInSight(page), posture).toContain(name);
  }
  await page.selectOption('#view', 'list');
  expect(await namesInSight(page)).toContain(name);
});
