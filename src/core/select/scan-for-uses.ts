import type { ProviderContext } from '../../providers/contract.ts';
import {
  classScanner,
  type ClassFindings,
  type ClassUse,
  type ClassesToFind,
} from '../scan/classes.ts';
import { propUses } from '../scan/component-props.ts';
import { scanLigatures, type LigatureFindings } from '../scan/ligatures.ts';
import { scanNames, type NameFindings } from '../scan/names.ts';
import { sassUses } from '../scan/sass-uses.ts';
import { SourceText } from '../../base/text/source-text.ts';
import { isVendorCopy, withoutVendorRules } from '../../site/vendor-copies.ts';
import { vendorMarkupIn } from '../scan/vendor-markup.ts';
import { eachScannedFile } from '../../base/disk/scanned-files.ts';

export interface ScanRequest extends ClassesToFind {
  /** Keep each file's text for `vendorClasses`, except copies of the vendors' own files. */
  vendors: boolean;
  /** The prefixes of the vendors that name icons by class. */
  classPrefixes: string[];
  ligatures: boolean;
  namePatterns: RegExp[];
  /** The providers of installed vendors that the build lacks. */
  absentVendors: string[];
}

export interface Findings {
  classes: ClassFindings;
  names: NameFindings;
  /** This field and those below are filled only for `vendorClasses`. */
  ligatures: LigatureFindings;
  /** Vendor classes that are never written in full, but follow from a prop or a Sass variable. */
  implied: ClassUse[];
  texts: SourceText[];
}

export function noFindings(): Findings {
  return {
    classes: { uses: [], dynamic: [], scripted: new Set() },
    names: { uses: [], dynamic: [] },
    ligatures: { words: [], dynamic: [], fontClasses: new Set() },
    implied: [],
    texts: [],
  };
}

export async function scan(
  globs: string[],
  request: ScanRequest,
  context: ProviderContext,
): Promise<Findings> {
  const findings = noFindings();
  const scanClasses =
    request.prefixes.length > 0 ? classScanner(request, findings.classes) : undefined;
  const absent = new Set(request.absentVendors);
  await eachScannedFile(globs, context, (file, text) => {
    if (request.vendors && isVendorCopy(file, text)) return;
    const source = new SourceText(file, request.vendors ? withoutVendorRules(text) : text);
    const sought = /\.(md|json)$/i.test(file) ? [] : [...absent];
    for (const [provider, at] of vendorMarkupIn(source.text, sought)) {
      if (source.isIgnoredAt(at)) continue;
      // `<mat-icon>` can use either Material font, so it does not show that one is missing.
      if (request.ligatures && source.text.startsWith('<mat-icon', at)) continue;
      absent.delete(provider);
      context.warn(
        `${file}:${source.placeAt(at).line}: this markup is of a package that the build lacks. Add { "provider": "${provider}" } to "sources", or keep that package's stylesheet.`,
      );
    }
    scanClasses?.(source);
    scanNames(source, request.namePatterns, findings.names);
    if (scanClasses && /\.(s[ac]ss|less|vue|svelte|astro)$/i.test(file)) {
      for (const use of sassUses(source, request.prefixes)) {
        findings.classes.uses.push(use);
        if (request.vendors) findings.implied.push(use);
      }
    }
    if (request.vendors) findings.texts.push(source);
    for (const use of propUses(source, request.classPrefixes)) findings.implied.push(use);
    if (request.ligatures) scanLigatures(source, findings.ligatures);
  });
  return findings;
}
