// Works out what the site's Content Security Policies allow its pages to load.
import { Parser } from 'htmlparser2';
import type { NamedText } from '../base/text/source-text.ts';
import { isServerSettings, sentPolicies } from './header-files.ts';
import { FEATURES } from './page-features.ts';
import type { Survey } from './survey.ts';

interface Policy {
  file: string;
  /** Whether the policy is in a page's `<meta>`, and so applies to that page alone. */
  isPageOnly: boolean;
  sources: Map<string, string[]>;
}

/** The directives that govern each kind of resource. The first one that a policy has applies. */
const DIRECTIVES = {
  script: ['script-src-elem', 'script-src', 'default-src'],
  style: ['style-src-elem', 'style-src', 'default-src'],
  font: ['font-src', 'default-src'],
};

export type Loaded = keyof typeof DIRECTIVES;

export class Policies {
  private readonly blockers = {
    script: new Map<string, string>(),
    style: new Map<string, string>(),
    font: new Map<string, string>(),
  };
  /** Whether an Integrity-Policy header blocks scripts that have no hash. */
  readonly needsIntegrity: boolean;
  private readonly ownHosts: string[];

  constructor(survey: Survey, scanned: NamedText[]) {
    const { site, pages, addresses } = survey;
    this.ownHosts = [...addresses.ownHosts];
    const mayHavePolicy = (path: string): boolean =>
      isServerSettings(path) || (pages.has(path) && survey.mayHave(path, 'policy'));
    for (const file of site.texts(mayHavePolicy))
      policiesIn(file, pages.has(file.path)).forEach((policy) => this.add(policy));
    for (const file of scanned) policiesIn(file, false).forEach((policy) => this.add(policy));
    // Code may put its header together, so only the part on scripts is taken, which decides no edit to a font.
    for (const file of scanned.filter(({ path }) => !isServerSettings(path)))
      for (const policy of policiesOf(sentPolicies(file), file.path, false))
        this.add(policy, ['script']);
    this.needsIntegrity = [...site.texts(isServerSettings), ...scanned].some(({ text }) =>
      /Integrity-Policy(?![\w-]).{0,100}script/i.test(text),
    );
  }

  /**
   * The file whose policy blocks the site's own resources of this kind, on `page` or, without
   * `page`, on any page.
   */
  forbidder(kind: Loaded, page?: string): string | undefined {
    const blockers = this.blockers[kind];
    return page === undefined
      ? [...blockers.values()][0]
      : (blockers.get('') ?? blockers.get(page));
  }

  private add(
    { file, isPageOnly, sources }: Policy,
    kinds: Loaded[] = ['script', 'style', 'font'],
  ): void {
    for (const kind of kinds) {
      const allowed = DIRECTIVES[kind].map((name) => sources.get(name)).find(Boolean);
      const allowsOwn =
        !allowed ||
        (allowed.some((source) => this.allowsSite(source)) &&
          !(kind === 'script' && allowed.includes("'strict-dynamic'")));
      if (!allowsOwn) this.blockers[kind].set(isPageOnly ? file : '', file);
    }
  }

  /**
   * Whether a source allows the site: by a keyword, or by a host such as `https://*.example.com`.
   */
  private allowsSite(source: string): boolean {
    const host = source.replace(/^https?:\/\/|\/$/g, '');
    return (
      /^('self'|\*|https?:)$/.test(host) ||
      this.ownHosts.some((own) =>
        host.startsWith('*.') ? own.endsWith(host.slice(1)) : own === host,
      )
    );
  }
}

function policiesIn({ path, text }: NamedText, isPage: boolean): Policy[] {
  if (!FEATURES.policy.test(text)) return [];
  const written: string[] = [];
  new Parser({
    onopentag(name, { 'http-equiv': header = '', content = '' }) {
      if (name === 'meta' && header.toLowerCase() === 'content-security-policy')
        written.push(content);
    },
  }).end(text);
  if (!isPage && isServerSettings(path)) written.push(...sentPolicies({ path, text }));
  return policiesOf(written, path, isPage);
}

function policiesOf(written: string[], path: string, isPage: boolean): Policy[] {
  // A comma separates policies, and all of them apply.
  return written
    .flatMap((list) => list.split(','))
    .map((policy) => ({
      file: path,
      isPageOnly: isPage,
      sources: new Map(
        policy
          .toLowerCase()
          .split(';')
          .map((directive) => directive.trim().split(/\s+/))
          // If a directive is repeated, the first one applies.
          .toReversed()
          .map(([name, ...sources]) => [name, sources]),
      ),
    }));
}
