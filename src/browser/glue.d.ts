// These libraries fetch their WebAssembly on import. scripts/browser-glue.mjs wraps them to load it
// on demand.

declare module 'glue:brotli' {
  export default function init(wasm: Uint8Array): Promise<unknown>;
  export function compress(data: Uint8Array, options: { quality: number }): Uint8Array;
}

declare module 'glue:harfbuzz' {
  export * from 'harfbuzzjs';
  export function start(options: { wasmBinary: Uint8Array }): Promise<void>;
}

declare module 'glue:woff2' {
  export default function init(
    wasm: Uint8Array,
  ): Promise<{ decompress(woff2: Uint8Array): Uint8Array | false }>;
}
