import type { OutputFile, Plan } from './plan.ts';

export function emitWebfonts({ faces }: Plan): OutputFile[] {
  return faces
    .flatMap(({ fonts }) => fonts)
    .flatMap(({ files, embedded }) => (embedded ? [] : files))
    .map(({ name, data }) => ({ name, data }));
}
