// A detailed picture can take seconds, which here do not stop the page.
import { fontFromSvgs, nameSvgFile } from 'iconweld/browser';

const JOBS = {
  /** The icon is drawn alone, so that a fault costs only this file. */
  async makeIcon(path, svg) {
    const { name, spelling = name, codePoint: pin } = nameSvgFile(path);
    const codepoints = pin === undefined ? {} : { [spelling]: pin };
    await fontFromSvgs({ [spelling]: svg }, { formats: ['ttf'], codepoints });
    return { svg, name, spelling, pin };
  },
  makeFont(icons, lock) {
    const svgs = Object.fromEntries(icons.map(({ spelling, svg }) => [spelling, svg]));
    return fontFromSvgs(svgs, { fontName: 'My Icons', lock });
  },
};

addEventListener('message', async ({ data: [job, ...values], ports: [port] }) => {
  try {
    port.postMessage({ result: await JOBS[job](...values) });
  } catch ({ message }) {
    port.postMessage({ fault: message });
  }
});
