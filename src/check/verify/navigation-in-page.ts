// Keeps a page in place. Both functions run in the page, so they cannot refer to anything outside
// themselves.

interface Held {
  navigation?: EventTarget;
  iconweldHold?(): void;
}

type NavigateEvent = Event & { destination: { url: string; sameDocument: boolean } };

/**
 * Cancels form submissions and navigation to other sites. Blocking only the request would be too
 * late, since the page would already have stopped loading. Must run before the page's own scripts.
 */
export function stayOnSite(): void {
  const { navigation } = globalThis as Held;
  let isHeld = false;
  let isLeaving = false;
  navigation?.addEventListener('navigate', (event) => {
    const { url, sameDocument } = (event as NavigateEvent).destination;
    if (sameDocument) return;
    const isOtherSite = location.origin !== 'null' && new URL(url).origin !== location.origin;
    if (isHeld || isOtherSite) event.preventDefault();
    else isLeaving = true;
  });
  (globalThis as Held).iconweldHold = () => {
    isHeld = true;
    if (isLeaving) stop();
  };
  HTMLFormElement.prototype.submit = () => {};
  addEventListener('submit', (event) => event.preventDefault(), true);
}

/** From now on the page goes nowhere and does not reload, so that it can be inspected. */
export function holdInPage(): void {
  (globalThis as Held).iconweldHold?.();
}
