import { isInSight, scrollerOf, topInScroller } from './scrolling.ts';

export interface GridOptions {
  /** The narrowest column and the row height, in pixels. */
  cellSize(): { width: number; height: number };
  render(index: number): HTMLElement;
  /** Called after the keyboard has moved the focus. */
  onMove?(index: number, event: KeyboardEvent): void;
}

/** Where the user has scrolled to. */
interface Place {
  /** A cell of the first row in sight. */
  index: number;
  /** From the top of the scroller to that cell, in pixels. */
  offset: number;
  scroller: Element;
}

/** Pixels drawn beyond the window's edges. */
const OVERSCAN = 600;

/** A grid that keeps only the cells near the screen in the document. It is one tab stop. */
export class VirtualGrid {
  private readonly element: HTMLElement;
  private readonly options: GridOptions;
  private readonly cells = new Map<number, HTMLElement>();
  private count = 0;
  private columns = 1;
  private width = 0;
  private rowHeight = 1;
  /** Absent while the first row is in sight. */
  private place?: Place;
  /** The grid's top in its scroller when `place` was last right. */
  private placedTop?: number;
  /** The cell that has the focus, or would get it. */
  current = 0;

  constructor(element: HTMLElement, options: GridOptions) {
    this.element = element;
    this.options = options;
    document.addEventListener('scroll', () => this.update(), { capture: true, passive: true });
    window.addEventListener('resize', () => this.update());
    document.addEventListener('keydown', (event) => this.onTab(event));
    element.addEventListener('keydown', (event) => this.onKey(event));
    element.addEventListener('focusin', (event) => {
      this.current = this.indexOf(event) ?? this.current;
      this.update();
    });
  }

  /** Shows `count` new cells. */
  reset(count: number, current = 0): void {
    if (count !== this.count) this.forgetPlace();
    this.count = count;
    this.current = current;
    this.redraw();
  }

  /** Draws the same cells anew, and keeps the focus. */
  redraw(): void {
    const hadFocus = this.element.contains(document.activeElement);
    this.cells.clear();
    this.element.replaceChildren();
    this.update();
    if (hadFocus) this.cells.get(this.current)?.focus({ preventScroll: true });
  }

  /** Lets the next change of the cells' size leave the scroll position alone. */
  forgetPlace(): void {
    this.place = undefined;
    this.placedTop = undefined;
  }

  /** Moves the focus into the grid, where the user is looking. */
  focusInSight(): void {
    this.focus(this.place?.index ?? 0);
  }

  /** The cell that an event happened in. */
  indexOf({ target }: Event): number | undefined {
    return [...this.cells].find(([, cell]) => cell.contains(target as Node))?.[0];
  }

  focus(index: number): void {
    this.current = Math.max(0, Math.min(index, this.count - 1));
    this.update();
    this.cells.get(this.current)?.focus({ preventScroll: true });
    this.cells.get(this.current)?.scrollIntoView({ block: 'nearest' });
  }

  private update(): void {
    const hasReflowed = this.layOut();
    if (hasReflowed && this.place) this.returnTo(this.place);
    this.drawCells();
    this.notePlace();
  }

  /** Returns true if the cells have moved. */
  private layOut(): boolean {
    const { width, height } = this.options.cellSize();
    const { clientWidth } = this.element;
    const columns = Math.max(1, Math.floor(clientWidth / width));
    const isSame =
      clientWidth === this.width && columns === this.columns && height === this.rowHeight;
    this.width = clientWidth;
    this.columns = columns;
    this.rowHeight = height;
    this.element.style.height = `${Math.ceil(this.count / columns) * height}px`;
    return !isSame;
  }

  private topOf(index: number): number {
    return Math.floor(index / this.columns) * this.rowHeight;
  }

  private returnTo(place: Place): void {
    const scroller = scrollerOf(this.element);
    if (scroller !== place.scroller) scroller.scrollIntoView();
    place.scroller = scroller;
    scroller.scrollTop += topInScroller(this.element) + this.topOf(place.index) - place.offset;
    this.placedTop = topInScroller(this.element);
  }

  /** Only scrolling changes the place. Otherwise it would slip by part of a row at each reflow. */
  private notePlace(): void {
    const top = topInScroller(this.element);
    const cell = this.element.firstElementChild;
    if (top === this.placedTop || !cell) return;
    this.placedTop = top;
    // A cell's scroll margin is the room that the sticky bars take.
    const covered = parseFloat(getComputedStyle(cell).scrollMarginTop);
    const row = Math.round((covered - top) / this.rowHeight);
    const index = Math.min(row * this.columns, this.count - 1);
    const offset = top + this.topOf(index);
    this.place = row > 0 ? { index, offset, scroller: scrollerOf(this.element) } : undefined;
  }

  private drawCells(): void {
    const { columns, rowHeight: height } = this;
    const { top } = this.element.getBoundingClientRect();
    const first = Math.max(0, Math.floor((-top - OVERSCAN) / height)) * columns;
    const end = Math.ceil((window.innerHeight - top + OVERSCAN) / height) * columns;
    const wanted = new Set(this.count > 0 ? [this.current] : []);
    for (let index = first; index < Math.min(end, this.count); index++) wanted.add(index);

    for (const [index, cell] of this.cells) {
      if (wanted.has(index)) continue;
      cell.remove();
      this.cells.delete(index);
    }
    // From the end, so that the document's order stays the grid's.
    let next: HTMLElement | null = null;
    for (const index of [...wanted].toSorted((a, b) => b - a)) {
      const cell: HTMLElement =
        this.cells.get(index) ?? this.element.insertBefore(this.options.render(index), next);
      this.cells.set(index, (next = cell));
      cell.tabIndex = index === this.current ? 0 : -1;
      Object.assign(cell.style, {
        top: `${this.topOf(index)}px`,
        left: `${(100 * (index % columns)) / columns}%`,
        width: `calc(${100 / columns}% - var(--gap))`,
        height: `calc(${height}px - var(--gap))`,
      });
    }
  }

  /** Left alone, Tab would scroll back to wherever the focus or the tab stop last was. */
  private onTab(event: KeyboardEvent): void {
    if (event.key !== 'Tab') return;
    const isCellInSight = (index: number): boolean => {
      const cell = this.cells.get(index);
      return cell !== undefined && isInSight(cell);
    };
    const first = this.place?.index ?? 0;
    if (!isCellInSight(first)) return;
    const focused = document.activeElement ?? document.body;
    // The studio's side panel scrolls by itself.
    const isScrolledAway = scrollerOf(focused) === scrollerOf(this.element) && !isInSight(focused);
    const isBefore =
      this.element.compareDocumentPosition(focused) === Node.DOCUMENT_POSITION_PRECEDING;
    if (focused === document.body ? this.place : isScrolledAway) {
      event.preventDefault();
      this.focus(first);
    } else if (isBefore && !isCellInSight(this.current)) {
      this.current = first;
      this.update();
    }
  }

  private onKey(event: KeyboardEvent): void {
    const steps: Record<string, number | undefined> = {
      ArrowLeft: -1,
      ArrowRight: 1,
      ArrowUp: -this.columns,
      ArrowDown: this.columns,
      PageUp: -4 * this.columns,
      PageDown: 4 * this.columns,
      Home: -this.count,
      End: this.count,
    };
    const step = steps[event.key];
    if (step === undefined) return;
    event.preventDefault();
    this.focus(this.current + step);
    this.options.onMove?.(this.current, event);
  }
}
