import { eachScannedFile } from '../../../base/disk/scanned-files.ts';
import { readAsset } from '../../../base/runtime/own-package.ts';
import { contentHash } from '../../../base/text/content-hash.ts';
import type { Session } from '../../bundle/session.ts';
import { projectTexts } from '../project-texts.ts';
import { serverTexts } from '../server-modules.ts';

/** A hash of everything outside the bundle that decides a cut. */
export async function hashOfInputs({ root, bundlerOutDir, shrink }: Session): Promise<string> {
  const texts = [...(await projectTexts(root, bundlerOutDir)), ...serverTexts(root)];
  if (shrink?.scan) {
    const context = { cwd: root, warn() {}, watch() {} };
    await eachScannedFile(shrink.scan, context, (path, text) => texts.push({ path, text }));
  }
  const hashes = texts.map(({ text }) => contentHash(text)).toSorted();
  return contentHash(JSON.stringify([readAsset('package.json'), shrink, hashes]));
}
