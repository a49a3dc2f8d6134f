// Runs in a page, and brings back what `shrink` took out of its stylesheets when an icon needs it.
// It is the same for every site: all that it knows, it reads from the marks in those stylesheets.
//
//   .iw-guard-0 { content: "0< mdi-(?!(home|spin) )" url(rules.css) }
//     When an element's classes match, the rule of that number in that file takes the mark's place.
//   @media iw-guard { @font-face { … } .iw-guard-1 { content: "icons< (?!(home) |$)" } }
//     When a text in that family matches, the media rule is switched on.
//
// A mark is one declaration, so that no minifier can split it.
// A page may have this script from one release and a stylesheet from another, so the marks must not change.

type Root = Document | ShadowRoot;
type Group = CSSStyleSheet | CSSGroupingRule;
type Mark = [missing: RegExp, indexOrFamily: string, rulesUrl: string | undefined];

/** The marks that are not yet mended. */
const waiting = new Map<CSSStyleRule, Mark>();
/** The stylesheets that were read, and the roots that are watched. */
const known = new WeakSet<CSSStyleSheet | Root>();
const files: Record<string, Promise<CSSRuleList> | undefined> = {};
/** What this frame has to look at, and the lists of classes that it has looked at. */
const changed = new Set<Node>();
const classLists = new Set<string>();
let foreign: HTMLLinkElement[] = [];
/** The addresses of the stylesheets that have marks. */
let marked = '';
let hasTexts: boolean | undefined;

/** Through a link and not `fetch`, since any policy that allows a stylesheet allows one beside it. */
const load = (href: string, original?: HTMLLinkElement): Promise<CSSRuleList> =>
  (files[href] ??= new Promise((resolve) => {
    const link = document.createElement('link');
    link.rel = 'stylesheet';
    link.crossOrigin = '';
    link.href = href;
    link.media = 'iw-guard';
    link.addEventListener('load', () => {
      const { cssRules, media } = link.sheet as CSSStyleSheet;
      // A copy with no marks stays off, since the app may yet remove its original.
      if (original && [...cssRules].some((rule) => /iw-guard/.test(rule.cssText)))
        media.mediaText = original.media;
      resolve(cssRules);
    });
    if (original) original.after(link);
    else document.head.append(link);
  }));

/** `text` is a list of classes, or else the text of `element`. */
const mend = (text: string, element?: Element): void =>
  waiting.forEach(([missing, key, url], mark) => {
    if (!url === !element || !missing.test(` ${text} `.replace(/\s+/g, ' '))) return;
    const group = (mark.parentRule ?? mark.parentStyleSheet) as CSSMediaRule;
    if (url) {
      const { href } = new URL(url, mark.parentStyleSheet?.href ?? document.baseURI);
      // In the mark's own place, so that the cascade is the original one.
      void load(href).then((rules) =>
        group.insertRule(
          rules[+key].cssText.replace(/url\("(.*?)"/g, (_, to) => `url("${new URL(to, href)}"`),
          [...group.cssRules].indexOf(mark),
        ),
      );
    } else if (
      getComputedStyle(element as Element)
        .fontFamily.replace(/["\\]/g, '')
        .toLowerCase()
        .split(', ')
        .includes(key)
    )
      group.media.mediaText = 'all';
    else return;
    waiting.delete(mark);
  });

const read = (group: Group): void => {
  let missing: RegExp | undefined;
  try {
    for (const rule of group.cssRules as Iterable<CSSStyleRule & CSSImportRule>) {
      if (/^.iw-guard/.test(rule.selectorText)) {
        const [, key, pattern, , url] = rule.style.content.split(/["<]/);
        // A mark with no pattern shares that of the one before it.
        if (pattern) missing = RegExp(pattern);
        waiting.set(rule, [missing as RegExp, key, url]);
        marked += rule.parentStyleSheet?.href;
        if (!url) hasTexts = true;
      } else if (rule.styleSheet) read(rule.styleSheet);
      else if (!rule.style && rule.cssRules) read(rule);
    }
  } catch {
    foreign.push((group as CSSStyleSheet).ownerNode as HTMLLinkElement);
  }
};

const lookAt = (element: Element): void => {
  const list = element.getAttribute('class');
  if (list && !classLists.has(list)) {
    classLists.add(list);
    mend(list);
  }
  if (element.shadowRoot) changed.add(element.shadowRoot);
  for (let node = hasTexts && element.firstChild; node; node = node.nextSibling)
    if (/^[\w\s-]+$/.test((node as Text).data ?? '') && node.nodeType === 3)
      mend((node as Text).data, element);
};

const watch = (root: Root): void => {
  for (const sheet of [...root.styleSheets, ...(root.adoptedStyleSheets ?? [])])
    if (!known.has(sheet)) {
      known.add(sheet);
      classLists.clear();
      read(sheet);
    }
  if (known.has(root)) return;
  known.add(root);
  new MutationObserver((records) => {
    for (const { target, addedNodes, type } of records)
      for (const node of type === 'childList' ? addedNodes : [target])
        notice(node.nodeType === 1 ? node : (node.parentNode ?? node));
  }).observe(root, {
    subtree: true,
    childList: true,
    characterData: true,
    attributeFilter: ['class'],
  });
  // What a stylesheet imports is there only once it has loaded.
  root.addEventListener(
    'load',
    ({ target }) => {
      const { sheet } = target as HTMLLinkElement;
      if (!sheet) return;
      known.delete(sheet);
      notice(root);
    },
    true,
  );
};

const lookAtChanges = (): void => {
  for (const node of changed as Set<Node & Partial<Root & Element>>) {
    if (node.styleSheets) watch(node as Root);
    if (node.getAttribute) lookAt(node as Element);
    if (node.firstElementChild) node.querySelectorAll?.('*').forEach(lookAt);
  }
  // A stylesheet of another origin can be read only as a copy with CORS. Those of third parties are spared.
  for (const link of foreign)
    if (link?.href && (!marked || marked.includes(new URL(link.href).origin)))
      void load(`${link.href}?`, link);
  foreign = [];
  changed.clear();
  classLists.clear();
};

/** It looks once a frame, after the painting: the styles are then known, and a miss waits for a download anyway. */
const notice = (node: Node): void => {
  if (!changed.size) requestAnimationFrame(() => setTimeout(lookAtChanges));
  changed.add(node);
};

// A server may import this too.
if (globalThis.document) {
  // No mutation tells of a shadow root that an element gets later.
  const { attachShadow } = Element.prototype;
  Element.prototype.attachShadow = function (init) {
    const root = attachShadow.call(this, init);
    notice(root);
    return root;
  };
  notice(document);
}
