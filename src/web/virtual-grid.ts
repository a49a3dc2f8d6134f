export interface GridOptions {
  /** The narrowest column and the row height, in pixels. */
  cellSize(): { width: number; height: number };
  render(index: number): HTMLElement;
  /** Called after the keyboard has moved the focus. */
  onMove?(index: number, event: KeyboardEvent): void;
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
  /** The cell that has the focus, or would get it. */
  current = 0;

  constructor(element: HTMLElement, options: GridOptions) {
    this.element = element;
    this.options = options;
    document.addEventListener('scroll', () => this.update(), { capture: true, passive: true });
    window.addEventListener('resize', () => this.update());
    element.addEventListener('keydown', (event) => this.onKey(event));
    element.addEventListener('focusin', (event) => {
      this.current = this.indexOf(event) ?? this.current;
      this.update();
    });
  }

  /** Shows `count` new cells. */
  reset(count: number, current = 0): void {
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
    const { width, height } = this.options.cellSize();
    const columns = (this.columns = Math.max(1, Math.floor(this.element.clientWidth / width)));
    this.element.style.height = `${Math.ceil(this.count / columns) * height}px`;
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
        top: `${Math.floor(index / columns) * height}px`,
        left: `${(100 * (index % columns)) / columns}%`,
        width: `calc(${100 / columns}% - var(--gap))`,
        height: `calc(${height}px - var(--gap))`,
      });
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
