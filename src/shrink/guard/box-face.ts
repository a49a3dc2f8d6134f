import { boxFont } from '../../font/blank-font.ts';
import { encodeWoff2 } from '../../font/woff2.ts';

/** The face that shows a missed name as one empty box of 1 em, until its slice arrives. */
export async function boxFace(): Promise<string> {
  const data = (await encodeWoff2(boxFont())).toString('base64');
  return `@font-face{font-family:iwbox;src:url(data:font/woff2;base64,${data})}`;
}
