// Libraries that would fetch their WebAssembly as they are imported. scripts/browser-glue.mjs makes them wait.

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
