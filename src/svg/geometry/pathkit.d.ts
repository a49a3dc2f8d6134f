declare module 'pathkit-wasm/bin/pathkit.js' {
  export interface SkPath {
    setFillType(type: unknown): void;
    getFillTypeString(): string;
    simplify(): SkPath | null;
    stroke(options: {
      width: number;
      cap: unknown;
      join: unknown;
      miter_limit: number;
    }): SkPath | null;
    getBounds(): { fLeft: number; fTop: number; fRight: number; fBottom: number };
    toCmds(): number[][];
    delete(): void;
  }

  export interface PathKit {
    FromCmds(commands: number[][]): SkPath;
    MakeFromOp(a: SkPath, b: SkPath, operation: unknown): SkPath | null;
    FillType: Record<string, unknown>;
    PathOp: Record<string, unknown>;
    StrokeCap: Record<string, unknown>;
    StrokeJoin: Record<string, unknown>;
  }

  export default function init(options: { wasmBinary: Uint8Array }): Promise<PathKit>;
}
