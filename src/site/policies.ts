// The Content Security Policies that a site's files show, which say what its pages may load.
import { Parser } from 'htmlparser2';
import type { NamedText } from '../base/text/source-text.ts';
import { isServerSettings, sentPolicies } from './header-files.ts';
import { FEATURES } from './page-features.ts';
import type { Survey } from './survey.ts';

interface Policy {
  holder: string;
  /** It stands in a page's own `<meta>`, and so holds for that page alone. */
  isOfPage: boolean;
  sources: Map<string, string[]>;
}

/** The directives that decide, of which the first that a policy has counts. */
const DIRECTIVES = {
  script: ['script-src-elem', 'script-src', 'default-src'],
  style: ['style-src-elem', 'style-src', 'default-src'],
  font: ['font-src', 'default-src'],
};

export type Loaded = keyof typeof DIRECTIVES;

export class Policies {
  private readonly forbidding = {
    script: new Map<string, string>(),
    style: new Map<string, string>(),
    font: new Map<string, string>(),
  };
  private readonly ownHosts: string[];

  constructor(survey: Survey, scanned: NamedText[]) {
    const { site, pages, addresses } = survey;
    this.ownHosts = [...addresses.ownHosts];
    const mayHavePolicy = (path: string): boolean =>
      isServerSettings(path) || (pages.has(path) && survey.mayHave(path, 'policy'));
    for (const file of site.texts(mayHavePolicy))
      policiesIn(file, pages.has(file.path)).forEach((policy) => this.add(policy));
    for (const file of scanned) policiesIn(file, false).forEach((policy) => this.add(policy));
  }

  /** The file whose policy keeps this page, or else any page, from loading such a file of the site. */
  forbidder(kind: Loaded, page?: string): string | undefined {
    const holders = this.forbidding[kind];
    return page === undefined ? [...holders.values()][0] : (holders.get('') ?? holders.get(page));
  }

  private add({ holder, isOfPage, sources }: Policy): void {
    for (const kind of ['script', 'style', 'font'] as const) {
      const allowed = DIRECTIVES[kind].map((name) => sources.get(name)).find(Boolean);
      const allowsOwn =
        !allowed ||
        (allowed.some((source) => this.namesSite(source)) &&
          !(kind === 'script' && allowed.includes("'strict-dynamic'")));
      if (!allowsOwn) this.forbidding[kind].set(isOfPage ? holder : '', holder);
    }
  }

  /** By a keyword, or by a host that a page gives as its own: `https://*.example.com`. */
  private namesSite(source: string): boolean {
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
  // A comma starts another policy, which holds as well.
  return written
    .flatMap((list) => list.split(','))
    .map((policy) => ({
      holder: path,
      isOfPage: isPage,
      sources: new Map(
        policy
          .toLowerCase()
          .split(';')
          .map((directive) => directive.trim().split(/\s+/))
          // Of two by one name, the first counts.
          .toReversed()
          .map(([name, ...sources]) => [name, sources]),
      ),
    }));
}
