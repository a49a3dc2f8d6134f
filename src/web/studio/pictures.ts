import { urlWithQuery, request } from './client.ts';

const BATCH = 40;

/**
 * Fills tiles with inline SVG, a batch at a time. One <img> for each tile would make scrolling
 * stutter.
 */
export class Pictures {
  private readonly known = new Map<string, string>();
  private waiting: [id: string, element: HTMLElement][] = [];
  private isLoading = false;

  /** `id` is `source:name:style`. The markup is iconweld's own paths, never a file's. */
  fill(element: HTMLElement, id: string): void {
    const markup = this.known.get(id);
    if (markup === undefined) this.waiting.push([id, element]);
    else element.innerHTML = markup;
    if (this.isLoading || markup !== undefined) return;
    this.isLoading = true;
    window.setTimeout(() => void this.load().finally(() => (this.isLoading = false)));
  }

  forget(): void {
    this.known.clear();
  }

  private async load(): Promise<void> {
    const distance = (element: HTMLElement): number =>
      Math.abs(element.getBoundingClientRect().top - window.innerHeight / 2);
    while ((this.waiting = this.waiting.filter(([, element]) => element.isConnected)).length > 0) {
      this.waiting = this.waiting.toSorted(([, a], [, b]) => distance(a) - distance(b));
      const batch = this.waiting.splice(0, BATCH);
      const pictures = (await (
        await request(urlWithQuery('/api/pictures', { ids: batch.map(([id]) => id).join(' ') }))
      ).json()) as string[];
      batch.forEach(([id, element], index) =>
        this.known.set(id, (element.innerHTML = pictures[index])),
      );
    }
  }
}
