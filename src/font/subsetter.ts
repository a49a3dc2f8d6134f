import { onceLoaded } from '../base/timing/compute-once.ts';
import { platform } from '../base/runtime/platform.ts';

export type Subsetter = Record<string, (...values: number[]) => number> & {
  memory: WebAssembly.Memory;
};

const PAGE_BYTES = 0x10000;
/** The most that a module can declare in two bytes. */
const MAX_PAGES = 0x3fff;
export const MAX_MEMORY = MAX_PAGES * PAGE_BYTES;

const MEMORY_SECTION = 5;

const compiled = onceLoaded(async () => {
  const wasm = await platform.readWasm('harfbuzz-subset');
  return WebAssembly.compile(
    withRoomToGrow(
      ArrayBuffer.isView(wasm)
        ? new Uint8Array(wasm.buffer, wasm.byteOffset, wasm.byteLength).slice()
        : new Uint8Array(wasm).slice(),
    ),
  );
});

/** An instance that did its work without a fault, and its memory below the heap as that was at its start. */
let spare: WeakRef<{ hb: Subsetter; start: Uint8Array }> | undefined;

/**
 * Each call finds the subsetter as new: nothing needs freeing, and a damaged font harms no later call.
 * An instance is used again with its start put back, since making one for each slice took 5 s on MDI.
 */
export async function withSubsetter<Result>(
  memoryBytes: number,
  work: (hb: Subsetter) => Result,
): Promise<Result> {
  let instance = spare?.deref();
  spare = undefined;
  if (instance) new Uint8Array(instance.hb.memory.buffer).set(instance.start);
  else {
    const hb = (await WebAssembly.instantiate(await compiled())).exports as Subsetter;
    hb._initialize();
    const heap = hb.malloc(1);
    instance = { hb, start: new Uint8Array(hb.memory.buffer).slice(0, heap + PAGE_BYTES) };
  }
  const { hb } = instance;
  const lacking = Math.min(memoryBytes, MAX_MEMORY) - hb.memory.buffer.byteLength;
  // It never asks for more itself. Pages that it does not touch cost nothing.
  if (lacking > 0) hb.memory.grow(Math.ceil(lacking / PAGE_BYTES));
  const result = work(hb);
  spare = new WeakRef(instance);
  return result;
}

/** harfbuzzjs limits its subsetter to 65 MB, too little for half of Material Symbols. This raises the limit. */
function withRoomToGrow(wasm: Uint8Array<ArrayBuffer>): Uint8Array<ArrayBuffer> {
  let at = 8;
  const readLeb128 = (): number => {
    const byte = wasm[at++];
    return byte >= 0x80 ? (byte & 0x7f) + 0x80 * readLeb128() : byte;
  };
  while (at < wasm.length) {
    const id = readLeb128();
    const length = readLeb128();
    const end = at + length;
    if (id === MEMORY_SECTION) {
      const [, hasMaximum] = [readLeb128(), readLeb128(), readLeb128()];
      if (hasMaximum && end - at === 2) wasm.set([0x80 | (MAX_PAGES & 0x7f), MAX_PAGES >> 7], at);
    }
    at = end;
  }
  return wasm;
}
