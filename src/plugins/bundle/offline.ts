import { KEPT_RULES } from '../../site/notices/wording.ts';
import { projectTexts } from '../shrink/project-texts.ts';
import { hasWorkerSource } from '../shrink/worker-source.ts';
import type { Session } from './session.ts';

/** Whether a service worker will hold the built stylesheet, which then gets no slices. If so, it says that. */
export async function isHeldOffline(session: Session): Promise<boolean> {
  const isHeld =
    session.hasServiceWorker ||
    hasWorkerSource(await projectTexts(session.root, session.bundlerOutDir));
  if (isHeld)
    session.log(`The rules of unused icons stay, because ${KEPT_RULES.offline}.`, console.info);
  return isHeld;
}
