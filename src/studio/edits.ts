import { isUsableCodePoint } from '../core/config/font-options.ts';
import type { Named } from '../core/plan/names.ts';
import { IconweldError } from '../base/errors/errors.ts';
import { withPrefix } from '../project/edit/base-selector.ts';
import { unicodeLabel } from '../base/text/code-points.ts';
import { safeName } from '../base/text/safe-name.ts';
import { bySource, DraftEditor } from './draft-editor.ts';
import { parseEdit, type WholeEdit } from './edit-schema.ts';
import type { StudioReply } from './page-data.ts';
import { completeEdit, type PartialEdit } from './partial-edits.ts';
import { identityOf, pinsOf } from './pins.ts';
import type { Workbench } from './workbench.ts';

export type Edit = WholeEdit | PartialEdit;

type ParsedEdit = ReturnType<typeof parseEdit>;

function find(all: Named[], finalName: string): Named {
  const found = all.find((one) => one.finalName === finalName);
  if (!found) throw new IconweldError(`"${finalName}" is not in the selection. Select it first.`);
  return found;
}

/** Icons of different sources get a suffix each, but those of one source cannot be told apart. */
function throwIfNameTaken(all: Named[], icon: Named, name: string): void {
  const isTaken = all.some(
    (other) =>
      other.name === name &&
      other.name !== icon.name &&
      other.source.group === icon.source.group &&
      other.variants.some(({ style }) => icon.variants.some((own) => own.style === style)),
  );
  if (isTaken)
    throw new IconweldError(
      `Another icon of ${icon.source.catalogue.fontName} is named "${name}". Choose another name.`,
    );
}

function throwIfCodePointTaken(workbench: Workbench, icon: Named, codePoint: number): void {
  const pins = pinsOf(workbench.draft.config);
  const holder = workbench.named.find(
    (other) =>
      (pins.get(other.finalName) ?? other.icon.pinned) === codePoint &&
      other.variants[0].key !== icon.variants[0].key,
  );
  if (holder)
    throw new IconweldError(
      `"${holder.finalName}" is pinned to ${unicodeLabel(codePoint)}. Choose another code point, or change that icon's first.`,
    );
}

function changeDraft(workbench: Workbench, edit: ParsedEdit): void {
  const { draft, library, built, broken, named: all } = workbench;
  const editor = new DraftEditor(draft);
  if (edit.kind === 'select' && edit.on) {
    for (const [source, name] of edit.icons)
      editor.select(library.find(source, name).available, name);
  } else if (edit.kind === 'select') {
    const ids = new Set(edit.icons.map((pair) => pair.join(':')));
    editor.deselect(
      [...all.flatMap(bySource), ...broken].filter(({ source, icon, asked }) =>
        ids.has(`${workbench.keyAt(source.index)}:${icon?.name ?? asked}`),
      ),
    );
  } else if (edit.kind === 'rename') {
    const icon = find(all, edit.icon);
    const name = safeName(edit.name.trim());
    throwIfNameTaken(all, icon, name);
    for (const part of bySource(icon)) editor.rename(part, name);
  } else if (edit.kind === 'layout') {
    for (const part of bySource(find(all, edit.icon))) editor.layOut(part, edit.layout);
  } else if (edit.kind === 'pin') {
    const icon = find(all, edit.icon);
    if (edit.codePoint !== undefined) throwIfCodePointTaken(workbench, icon, edit.codePoint);
    editor.pin(icon.finalName, edit.codePoint);
  } else if (edit.kind === 'reindex') {
    const own = built?.plan.icons.filter(({ variants }) => !variants[0].markup) ?? [];
    if (!own.every((_, index) => isUsableCodePoint(edit.first + index)))
      throw new IconweldError(
        `Some code points after ${unicodeLabel(edit.first)} do not draw. Start at another, such as U+E000.`,
      );
    editor.reindex(
      own.map(({ name }) => name),
      edit.first,
    );
  } else if (edit.kind === 'styles') {
    const available = library.availableSources.find(({ handle }) => handle === edit.source);
    if (available)
      editor.entryOf(available).styles =
        edit.styles.length < available.catalogue.styles.length ? edit.styles : undefined;
  } else {
    const { kind: _, outputs, ...settings } = edit;
    const { config } = draft;
    if (settings.outDir !== undefined) draft.resolveInside(settings.outDir);
    if (settings.prefix !== undefined && typeof config.baseSelector === 'string')
      config.baseSelector = withPrefix(config.baseSelector, workbench.prefix, settings.prefix);
    Object.assign(config, settings, outputs && { writeOutFiles: outputs });
  }
}

/** Names the icons that came along with those picked, as MDI's `-outline` ones do. */
function companionsMessage(addedIcons: Named[], picked: [string, string][]): string | undefined {
  const names = new Set(picked.map(([, name]) => name));
  const companions = addedIcons
    .flatMap(({ source, asked }) =>
      names.has(asked) ? (source.catalogue.companions?.(asked) ?? []) : [],
    )
    .filter(
      (companion) => !names.has(companion) && addedIcons.some(({ asked }) => asked === companion),
    );
  if (companions.length === 0) return undefined;
  return companions.length === 1
    ? `Its outline version, ${companions[0]}, was added too. Remove it if you do not need it.`
    : `Their ${companions.length} outline versions were added too. Remove those that you do not need.`;
}

/** Makes one change that the page asks for. */
export async function applyEdit(
  workbench: Workbench,
  given: unknown,
): Promise<Pick<StudioReply, 'show' | 'message' | 'notes'>> {
  const edit = parseEdit(completeEdit(workbench, given));
  const before = workbench.named;
  const { notes } = await workbench.change(() => changeDraft(workbench, edit));
  if (edit.kind === 'rename') {
    const identity = identityOf(find(before, edit.icon));
    const renamed = workbench.named.find((one) =>
      bySource(one).some((part) => identityOf(part) === identity),
    );
    return { show: renamed?.finalName, notes };
  }
  if (edit.kind !== 'select' || !edit.on) return { notes };
  const known = new Set(before.map(identityOf));
  const addedIcons = workbench.named.filter((one) => !known.has(identityOf(one)));
  return { message: companionsMessage(addedIcons, edit.icons), notes };
}
