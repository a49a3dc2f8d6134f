import { fontFromSvgs } from 'iconweld/browser';

// A detailed picture can take seconds, which here do not stop the page.
addEventListener('message', async ({ data: svgs, ports: [port] }) => {
  const answer = await fontFromSvgs(svgs, { fontName: 'My Icons' }).catch(({ message }) => ({
    error: message,
  }));
  port.postMessage(answer);
});
