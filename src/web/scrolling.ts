/** The box that scrolls this element. In the studio, that depends on the window's width. */
export function scrollerOf({ parentElement: parent }: Element): Element {
  if (!parent) return document.documentElement;
  return getComputedStyle(parent).overflowY === 'auto' ? parent : scrollerOf(parent);
}

/** The distance from the top of what the element's scroller shows down to the element's top. */
export function topInScroller(element: Element): number {
  const scroller = scrollerOf(element);
  const start = scroller === document.documentElement ? 0 : scroller.getBoundingClientRect().top;
  return element.getBoundingClientRect().top - start;
}

export function isInSight(element: Element): boolean {
  const { top, bottom, height } = element.getBoundingClientRect();
  const inScroller = topInScroller(element);
  const isInWindow = bottom > 0 && top < window.innerHeight;
  return isInWindow && inScroller + height > 0 && inScroller < scrollerOf(element).clientHeight;
}
