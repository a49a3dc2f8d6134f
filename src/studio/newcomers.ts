// A build gives a suffix to both icons that ask for one name. Markup may already use the icon that
// had the name first, so in the studio only the newcomer gets one.
import type { Named } from '../core/plan/names.ts';
import type { Draft } from '../project/draft.ts';
import { listNote } from '../project/init/tools/imported.ts';
import type { Preview } from './broken.ts';
import { bySource, DraftEditor } from './draft-editor.ts';
import { identityOf } from './pins.ts';

/** Tells apart both the icons that ask for one name, and the names that one icon asks for. */
const claimOf = (icon: Named): string => `${icon.name} ${identityOf(icon)}`;

/** Writes the newcomers' suffixes into `rename`. Returns a note if there are any. */
export function renameNewcomers(draft: Draft, before: Preview, after: Preview): string[] {
  const old = before.built?.named ?? [];
  const oldClaims = new Set(old.map(claimOf));
  const hadPlainName = new Set(old.filter((icon) => icon.finalName === icon.name).map(claimOf));
  const suffixed = (after.built?.named ?? []).filter(
    (icon) => icon.finalName !== icon.name && !icon.places?.length,
  );
  const lostNames = new Set(
    suffixed.filter((icon) => hadPlainName.has(claimOf(icon))).map(({ name }) => name),
  );
  const canRename = ({ source }: Named): boolean =>
    'provider' in draft.config.sources[source.index] &&
    typeof source.rename !== 'function' &&
    !(draft.config.vendorClasses && source.catalogue.vendor);
  const newcomers = suffixed.filter(
    (icon) =>
      lostNames.has(icon.name) && !oldClaims.has(claimOf(icon)) && bySource(icon).every(canRename),
  );
  const editor = new DraftEditor(draft);
  for (const part of newcomers.flatMap(bySource)) editor.rename(part, part.finalName);
  return listNote(
    'Another icon has the name already, so the newcomer gets a suffix',
    newcomers.map(({ finalName }) => `"${finalName}"`),
  );
}
