import { unreadableFont } from '../font/decode.ts';
import { FontFile } from '../font/font-file.ts';
import { inventoryOf, type Inventory } from '../font/inventory.ts';
import type { FontReader } from '../font/reader.ts';
import type { ProviderContext } from './contract.ts';

const inventories = new WeakMap<FontReader, Inventory>();

/**
 * Lists a font's glyphs. The list is cached, since decoding a large font takes most of a small
 * build's time.
 */
export function fontInventory(path: string, context: ProviderContext): Promise<Inventory> {
  const file = new FontFile(path);
  return context.cached(`inventory ${file.hash}`, async () => {
    const reader = await file.reader();
    try {
      const inventory = inventories.get(reader) ?? inventoryOf(reader);
      inventories.set(reader, inventory);
      return inventory;
    } catch (error) {
      throw unreadableFont(path, error);
    }
  });
}
