import { GENERATED_MARK } from '../../../base/disk/manifest.ts';

/**
 * Code is written once for TypeScript and JavaScript. Each piece of type syntax in it goes through
 * this function, which keeps or drops it.
 */
export type Types = (syntax: string) => string;

export const KEEP_TYPES: Types = (syntax) => syntax;
export const DROP_TYPES: Types = () => '';

export const HEADER = `// ${GENERATED_MARK}.`;

/** A JavaScript module and its `.d.ts` file. */
export interface CompiledModule {
  code: string;
  declarations: string;
}
