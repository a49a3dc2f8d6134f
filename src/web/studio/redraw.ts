// A reply may come between two keys, or between the press and the release of a click.
// So drawing keeps the elements that did not change, and the text that is being typed.

/**
 * Like `replaceChildren`. If the focused child is removed, its replacement gets the focus, or else
 * `fallback`.
 */
export function updateChildren(
  parent: HTMLElement,
  wanted: HTMLElement[],
  fallback?: HTMLElement,
): void {
  const old = [...parent.children];
  const focused = old.findIndex((child) => child.contains(document.activeElement));
  const unused = new Map(old.map((child) => [child.outerHTML, child]));
  const children = wanted.map((child) => {
    const same = unused.get(child.outerHTML);
    unused.delete(child.outerHTML);
    return same ?? child;
  });
  const kept = new Set(children);
  for (const child of old) if (!kept.has(child)) child.remove();
  let next = parent.firstElementChild;
  for (const child of children) {
    if (child === next) next = child.nextElementSibling;
    else parent.insertBefore(child, next);
  }
  if (focused < 0 || parent.contains(document.activeElement)) return;
  const { id } = old[focused];
  const successor =
    children.find((child) => id && child.id === id) ?? children[focused] ?? children.at(-1);
  (successor instanceof HTMLButtonElement
    ? successor
    : (successor?.querySelector('button') ?? fallback)
  )?.focus();
}

export type Control = HTMLInputElement | HTMLSelectElement;

/** `defaultValue` is the text that was last shown or sent. */
export function isBeingEdited(element: Element | null): boolean {
  return (
    element instanceof HTMLInputElement &&
    element === document.activeElement &&
    (element.value !== element.defaultValue || element.validity.badInput)
  );
}

export function showValue(control: Control, value: string): void {
  if (isBeingEdited(control)) return;
  if (control.value !== value) control.value = value;
  if (control instanceof HTMLInputElement && control.defaultValue !== value)
    control.defaultValue = value;
}

export function onCommit(control: Control, commit: (value: string) => void): void {
  control.addEventListener('change', () => {
    if (control instanceof HTMLInputElement) control.defaultValue = control.value;
    commit(control.value);
  });
}
