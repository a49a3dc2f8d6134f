const BATCH_CHARACTERS = 4000;

/**
 * Collects a large text outside the JavaScript heap. Strings that live until a file is complete
 * make the heap grow to several times their size.
 */
export class TextBuffer {
  private readonly batches: Buffer[] = [];
  private pending = '';

  add(text: string): void {
    this.pending += text;
    if (this.pending.length < BATCH_CHARACTERS) return;
    this.batches.push(Buffer.from(this.pending));
    this.pending = '';
  }

  toBuffer(): Buffer {
    return Buffer.concat([...this.batches, Buffer.from(this.pending)]);
  }
}

export function joined(...parts: Iterable<string>[]): Buffer {
  const text = new TextBuffer();
  for (const part of parts) for (const piece of part) text.add(piece);
  return text.toBuffer();
}

/** A lazy `Array.map`, which makes each piece of text only when it is needed. */
export function* each<Item>(
  items: Iterable<Item>,
  toText: (item: Item, index: number) => string,
): Generator<string> {
  let index = 0;
  for (const item of items) yield toText(item, index++);
}
