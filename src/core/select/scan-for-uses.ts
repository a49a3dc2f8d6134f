import type { ProviderContext } from '../../providers/contract.ts';
import { characterUses, withoutVendorRules, type TextUse } from '../../scan/characters.ts';
import { classScanner, type ClassFindings, type Vocabulary } from '../../scan/classes.ts';
import { scanLigatures, type LigatureFindings } from '../../scan/ligatures.ts';
import { scanNames, type NameFindings } from '../../scan/names.ts';
import { sassUses } from '../../scan/sass-uses.ts';
import { SourceText } from '../../scan/source-text.ts';
import { vendorMarkupIn } from '../../scan/vendor-markup.ts';
import { eachScannedFile } from './scanned-files.ts';

export interface ScanRequest extends Vocabulary {
  /** Also looks for code points, and skips copies of the vendors' own files. */
  vendors: boolean;
  ligatures: boolean;
  namePatterns: RegExp[];
  /** The providers of installed vendors that the build lacks. */
  absentVendors: string[];
}

export interface Findings {
  classes: ClassFindings;
  names: NameFindings;
  characters: TextUse[];
  ligatures: LigatureFindings;
}

export function noFindings(): Findings {
  return {
    classes: { uses: [], dynamic: [], scripted: new Set() },
    names: { uses: [], dynamic: [] },
    characters: [],
    ligatures: {
      uses: [],
      dynamic: [],
      fontClasses: new Set(),
      properties: [],
      words: new Map(),
      namesFamily: false,
    },
  };
}

const VENDOR_COPY =
  /(^|\/)(font-?awesome[^/]*|bootstrap-icons[^/]*|materialdesignicons[^/]*|material-(icons|symbols)[^/]*|@mdi)(\/.*)?\.(s?css|less|js|json|ya?ml|svg)$/i;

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
    // An app's small fontawesome.js is its own set-up; a large one is the vendor's.
    if (
      request.vendors &&
      VENDOR_COPY.test(file) &&
      (text.length > 20_000 || /\/(less|scss|svgs?)\//.test(file))
    )
      return;
    const source = new SourceText(file, request.vendors ? withoutVendorRules(text) : text);
    const sought = /\.(md|json)$/i.test(file) ? [] : [...absent];
    for (const [provider, at] of vendorMarkupIn(source.text, sought)) {
      if (source.isIgnoredAt(at)) continue;
      // Either Material font can be behind that element.
      if (request.ligatures && source.text.startsWith('<mat-icon', at)) continue;
      absent.delete(provider);
      context.warn(
        `${file}:${source.placeAt(at).line}: this markup is of a package that the build lacks. Add { "provider": "${provider}" } to "sources", or keep that package's stylesheet.`,
      );
    }
    scanClasses?.(source);
    scanNames(source, request.namePatterns, findings.names);
    if (scanClasses && /\.(s[ac]ss|less|vue|svelte|astro)$/i.test(file)) {
      for (const use of sassUses(source, request.prefixes)) findings.classes.uses.push(use);
    }
    if (request.vendors) for (const use of characterUses(source)) findings.characters.push(use);
    if (request.ligatures) scanLigatures(source, findings.ligatures);
  });
  return findings;
}
