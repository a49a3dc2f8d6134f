type Child = Node | string | false | undefined;

/** Creates an element. Strings become text, never markup. */
export function h<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Record<string, string | undefined> = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (value !== undefined) element.setAttribute(name, value);
  }
  element.append(...children.filter((child) => child !== false && child !== undefined));
  return element;
}

export function byId<Element extends HTMLElement = HTMLElement>(id: string): Element {
  return document.getElementById(id) as Element;
}

export function part(id: string, selector: string): HTMLElement {
  return byId(id).querySelector(selector) as HTMLElement;
}

export function addOptions(
  select: HTMLSelectElement,
  options: [value: string, label: string][],
): void {
  select.append(...options.map(([value, label]) => h('option', { value }, label)));
}

let toastTimer: number | undefined;

export function toast(message: string): void {
  const element = byId('toast');
  element.textContent = message;
  window.clearTimeout(toastTimer);
  toastTimer = window.setTimeout(() => element.replaceChildren(), 4000);
}

const THEME_KEY = 'iconweld-theme';

function withStorage(use: (storage: Storage) => void): void {
  try {
    use(localStorage);
  } catch {
    // A browser may forbid storage. The theme then lasts as long as the page.
  }
}

/** Sets up the theme button, and the key `/`, which focuses the search box. */
export function setUpPage(): void {
  const { dataset } = document.documentElement;
  withStorage((storage) => {
    const theme = storage.getItem(THEME_KEY);
    if (theme) dataset.theme = theme;
  });
  byId('theme').addEventListener('click', () => {
    const isDark = dataset.theme
      ? dataset.theme === 'dark'
      : matchMedia('(prefers-color-scheme: dark)').matches;
    const theme = isDark ? 'light' : 'dark';
    dataset.theme = theme;
    withStorage((storage) => storage.setItem(THEME_KEY, theme));
  });
  document.addEventListener('keydown', (event) => {
    if (event.key !== '/' || event.target instanceof HTMLInputElement) return;
    event.preventDefault();
    byId('search').focus();
  });
}
