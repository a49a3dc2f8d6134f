// Runs in a page, and gives each ligature that a subset lacks its slice of the font. It changes no element:
// a finished animation sets the family. It is the same for every site, and reads all that it needs from
// the marks that marks.ts writes:
//
//   .iw-ligatures-1a2b { content: " home menu <icons<400<61" url(slice-0) url(whole) url(lean subset) }
//
// A page may have this script from one release and a stylesheet from another, so the marks must not change.
// Every visitor downloads it, so it is written for size: a test holds it under 1.5 kB gzipped.
import { sliceOfName } from './name-hash.ts';

type Root = Document | ShadowRoot;
type Mark = [
  /** The subset's names, each between spaces. */
  names: string,
  family: string,
  weight: string,
  slices: string,
  firstSlice: URL,
  whole: URL,
  lean?: URL,
];

/** How many nodes are looked at in one go after an attribute or a text changed. The rest wait for later frames. */
const NODES_AT_ONCE = 500;
const FIRST_RETRY_MS = 2000;

/** Closed ones too. */
const shadowRoots = new WeakMap<Node, ShadowRoot>();

/** Returns a function that looks at a part of the page. Each frame has its own fonts, and so its own guard. */
const guard = (page: Document): ((node: Node) => void) => {
  const marks: Mark[] = [];
  /** The stylesheets that were read, and the selectors of their marks. */
  const known = new Set<unknown>();
  const animations = new WeakMap<Node, Animation>();
  const loads: Record<string, Promise<unknown> | undefined> = {};
  /** A look at the whole page that is spread over frames, and whether another must follow it. */
  let sweep: Generator | undefined;
  let isStale: boolean;

  const faceOf = (family: string, url: URL | string, weight: string): FontFace =>
    new FontFace(family, `url("${url}")`, { weight });

  /** Adds a face once it has arrived, so that icons which are drawn stay drawn. It tries until that works. */
  const load = (
    family: string,
    url: URL | string,
    weight: string,
    delay: number,
  ): Promise<unknown> =>
    faceOf(family, url, weight)
      .load()
      .then(
        (face) => page.fonts.add(face),
        () =>
          new Promise((retry) => setTimeout(retry, delay)).then(() =>
            load(family, url, weight, 2 * delay),
          ),
      );

  /** Gives the element the slice for its text, or takes back a slice that it no longer needs. */
  const mend = (element: Element, text: string): void => {
    const familiesNow = (): string[] =>
      getComputedStyle(element).fontFamily.toLowerCase().replace(/"/g, '').split(', ');
    const animate = (style: Keyframe): Animation | undefined =>
      animations.set(element, element.animate([style, style], { fill: 'forwards' })).get(element);
    const words = text.match(/\S+/g);
    // A slice would blank a kept name that stands beside the missed one.
    const lacks = ([names]: Mark): boolean | undefined =>
      words?.every((word) => !names.includes(` ${word} `));
    animations.get(element)?.cancel();
    if (/[^\w\s-]/.test(text) || !marks.some(lacks)) return;
    // An icon family that comes first may be one that the page does not have.
    const family = familiesNow().find(
      (one) => !/icon|sym/.test(one) || marks.some((mark) => mark[1] === one),
    ) as string;
    const own = marks.filter((mark) => mark[1] === family);
    if (!own.some(lacks)) return;

    const sliceOf = (mark: Mark): number => sliceOfName((words as string[])[0], +mark[3]);
    const sliceFamily = own.map(sliceOf) + family;
    animate({ fontFamily: `"${sliceFamily}",iwbox,iwzero,"${family}"` });
    // An animation loses to `!important`. Then the whole font must serve, and the text is hidden meanwhile.
    const hiding = familiesNow()[0] !== sliceFamily && animate({ opacity: 0 });
    const needed = hiding ? family : sliceFamily;
    const urlOf = (mark: Mark): URL | string =>
      hiding ? mark[5] : `${mark[4]}`.replace('0.woff2', `${sliceOf(mark)}.woff2`);
    void (loads[needed] ??= Promise.all(
      own.map((mark) => load(needed, urlOf(mark), mark[2], FIRST_RETRY_MS)),
    )).then(() => hiding && hiding.cancel());
  };

  const readMarks = (group: CSSStyleSheet | CSSGroupingRule): void => {
    try {
      for (const rule of group.cssRules as Iterable<CSSStyleRule & CSSImportRule>) {
        if (!rule.style) readMarks(rule.styleSheet ?? rule);
        if (!/^.iw-(guard|liga)/.test(rule.selectorText) || known.has(rule.selectorText)) continue;
        known.add(rule.selectorText);
        const [data, ...written] = rule.style.content.split('"').filter((_, index) => index % 2);
        const urls = written.map(
          (url) => new URL(url, rule.parentStyleSheet?.href ?? page.baseURI),
        );
        const mark = [...data.split('<'), ...urls] as unknown as Mark;
        const [, family, weight, , , whole, lean] = mark;
        // Where the browser has asked for the stylesheet's own subset, a leaner one would come too late.
        const isAskedFor = (face: FontFace): boolean =>
          face.status !== 'unloaded' && face.family.toLowerCase().includes(family);
        if (lean && ![...page.fonts].some(isAskedFor)) page.fonts.add(faceOf(family, lean, weight));
        // The marks of an earlier release stand for a file with the rules of classes, or for the whole font.
        if (whole) marks.push(mark);
        else if (urls[0])
          page.head.prepend(
            Object.assign(page.createElement('link'), { rel: 'stylesheet', href: urls[0] }),
          );
        else (group as CSSMediaRule).media = 'all';
      }
    } catch {
      // A stylesheet of another origin cannot be read without CORS, and an at-rule may hold no rules.
    }
  };

  const onLoad = ({ target }: Event): void => {
    const { sheet } = target as HTMLLinkElement;
    // What a stylesheet imports is there only now.
    known.delete(sheet);
    lookAtChange(sheet ? (target as Node).getRootNode() : (target as Node));
  };

  /** Goes through what a browser draws for a node, and pauses after each part. */
  function* walk(node: Node): Generator {
    const { styleSheets, host, contentDocument, shadowRoot } = node as Root &
      ShadowRoot &
      HTMLIFrameElement;
    if (styleSheets) {
      observer.observe(node, {
        subtree: true,
        childList: true,
        characterData: true,
        attributes: true,
      });
      node.addEventListener('load', onLoad, true);
      for (const sheet of [...styleSheets, ...(node as Root).adoptedStyleSheets]) {
        if (!known.has(sheet)) readMarks(sheet);
        known.add(sheet);
      }
    }
    if (contentDocument) start(contentDocument);
    // A host's own children are drawn only through the slots of its shadow root.
    const inner = shadowRoot ?? shadowRoots.get(node);
    if (inner) return yield* walk(inner);
    let text = '';
    for (const child of (node as HTMLSlotElement).assignedNodes?.() ?? node.childNodes) {
      if (child.nodeType === 3) text += (child as Text).data;
      else yield* walk(child);
    }
    // An input shows its value.
    text ||= `${(node as HTMLInputElement).defaultValue ?? ''}`;
    // A link has a `host` too.
    mend((styleSheets ? host : node) as Element, text.toLowerCase());
    yield;
  }

  const lookAt = (node: Node): unknown => [...walk(node)];

  /** Returns whether the walk has more steps. */
  const advance = (steps: Generator): boolean => {
    let left = NODES_AT_ONCE;
    while (left && !steps.next().done) left--;
    return !left;
  };

  const continueSweep = (): void => {
    if (!sweep || !advance(sweep)) {
      sweep = isStale ? walk(page) : undefined;
      isStale = false;
    }
    if (sweep) requestAnimationFrame(continueSweep);
  };

  /** A change may reach all that is in the node. Where that is much, a sweep takes over. */
  const lookAtChange = (node: Node): void => {
    if (advance(walk(node))) isStale = true;
    if (!sweep) continueSweep();
  };

  const observer = new MutationObserver((records) => {
    const changed = new Set<Node>();
    for (const { target, addedNodes } of records)
      for (const node of addedNodes.length ? addedNodes : [target]) {
        if (node.nodeType === 3) changed.add(node.parentNode ?? node);
        else if (node === target) changed.add(node);
        else lookAt(node);
      }
    changed.forEach(lookAtChange);
  });
  lookAt(page);
  return lookAt;
};

/** Once for each document, also where a page loads this script twice. */
const start = (page: Document & { iconweld?: (node: Node) => void }): ((node: Node) => void) =>
  (page.iconweld ??= guard(page));

// A server may import this too.
if (globalThis.document) {
  const lookAt = start(document);
  // No mutation tells of a shadow root that an element gets later.
  const attachShadow = Element.prototype.attachShadow;
  Element.prototype.attachShadow = function (init) {
    const root = attachShadow.call(this, init);
    shadowRoots.set(this, root);
    queueMicrotask(() => lookAt(this));
    return root;
  };
}
