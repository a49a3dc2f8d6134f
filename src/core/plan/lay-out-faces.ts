import type { Face, PlannedIcon, PlannedSource, Settings, Variant } from '../emit/plan.ts';
import { ensure } from '../../base/timing/compute-once.ts';
import type { FontGlyph } from '../../providers/contract.ts';
import { numbered } from '../../base/text/safe-name.ts';
import type { SourceGroup } from '../select/open-sources.ts';

export interface Member {
  icon: PlannedIcon;
  variants: Variant[];
}

/** A face before its fonts are made. */
export interface FaceLayout extends Omit<Face, 'fonts' | 'unhinted'> {
  fileStem: string;
  members: Member[];
  overrides: SourceGroup['overrides'];
}

/** Sorts glyphs into faces: one for each style of each source, or one for all when merged. */
export function layOutFaces(
  icons: PlannedIcon[],
  groups: SourceGroup[],
  styles: string[],
  settings: Settings,
): FaceLayout[] {
  const plain = (name: string, overrides: SourceGroup['overrides']): FaceLayout => ({
    sheet: `${name}-font-face`,
    fileStem: name,
    family: settings.fontName,
    style: 'normal',
    weight: 400,
    members: [],
    overrides,
  });
  const styled = ({ stem, overrides }: SourceGroup, style: string): FaceLayout => {
    const weight = style === 'solid' ? 900 : 400;
    return {
      sheet: `${stem}-${style}`,
      fileStem: `${stem}-${style}-${weight}`,
      family: `${settings.fontName} ${style[0].toUpperCase()}${style.slice(1)}`,
      style,
      weight,
      members: [],
      overrides,
    };
  };

  const groupOf = new Map<PlannedSource, SourceGroup>(groups.map((group) => [group, group]));
  const faces = new Map<string, FaceLayout>();
  const variableFace = (group: SourceGroup, style: string, { axes }: FontGlyph): FaceLayout => {
    const face = styled(group, style);
    const others = [...faces.values()];
    const { wght } = axes ?? {};
    return {
      ...face,
      // Browsers join the faces of a family only where their weights are equal.
      family: numbered(`${face.family} Variable`, (name) =>
        others.some(({ family }) => family === name),
      ),
      sheet: numbered(face.sheet, (name) => others.some(({ sheet }) => sheet === name)),
      fileStem: numbered(face.fileStem, (name) => others.some(({ fileStem }) => fileStem === name)),
      weightRange: typeof wght === 'object' ? [wght.min, wght.max] : undefined,
    };
  };
  const faceOf = (group: SourceGroup, { style, variable }: Variant): FaceLayout => {
    if (variable) {
      return ensure(
        faces,
        `${group.id}/${style} ${variable.font} ${JSON.stringify(variable.axes)}`,
        () => variableFace(group, style, variable),
      );
    }
    if (settings.merge) return ensure(faces, '', () => plain(settings.fontFileName, {}));
    return ensure(faces, `${group.id}/${style}`, () =>
      style === 'normal' ? plain(group.fontFileName, group.overrides) : styled(group, style),
    );
  };
  // Lay out static faces first, so that they get the file names with no number.
  const isVariable = ({ variants }: PlannedIcon): number =>
    Number(variants.some(({ variable }) => variable));
  for (const icon of icons.toSorted((a, b) => isVariable(a) - isVariable(b))) {
    for (const variant of icon.variants) {
      const { members } = faceOf(
        groupOf.get(variant.origin?.group ?? icon.source) as SourceGroup,
        variant,
      );
      if (members.at(-1)?.icon !== icon) members.push({ icon, variants: [] });
      members[members.length - 1].variants.push(variant);
    }
  }
  return [...faces.values()].toSorted((a, b) => styles.indexOf(a.style) - styles.indexOf(b.style));
}
