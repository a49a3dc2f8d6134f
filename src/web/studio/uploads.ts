import { plural } from '../../base/text/figures.ts';
import { byId, h, part, toast } from '../dom.ts';
import { urlWithQuery, showErrorsOf, type Client } from './client.ts';
import { attachStylesheets, droppedFiles, pendingFile, type PendingFile } from './dropped-files.ts';
import { busyWhile, showProgress } from './messages.ts';
import type { StudioReply } from '../../studio/page-data.ts';

type OnClash = 'ask' | 'replace' | 'keep';
type Sent = StudioReply & { file: PendingFile };

/** Asks once about all the files of a batch that would overwrite others. */
function askAboutOverwriting(clashes: Sent[]): Promise<OnClash | ''> {
  const dialog = byId<HTMLDialogElement>('clash');
  byId('clash-title').textContent = `Replace the old version of ${plural(clashes.length, 'file')}?`;
  part('clash', 'ul').replaceChildren(
    ...clashes.map(({ file, replaces }) => h('li', {}, `${file.name} differs from ${replaces}`)),
  );
  dialog.returnValue = '';
  dialog.showModal();
  return new Promise((resolve) =>
    dialog.addEventListener('close', () => resolve(dialog.returnValue as OnClash | ''), {
      once: true,
    }),
  );
}

/** Two files of one batch are two icons, and not an old and a new version. */
function choicesKeepingDuplicates(keys: (string | undefined)[], onClash: OnClash): OnClash[] {
  return keys.map((key, index) => (keys.indexOf(key) < index ? 'keep' : onClash));
}

function bytesOf({ name, read }: PendingFile): Promise<ArrayBuffer> {
  return read().catch(() => {
    throw new Error(`The browser cannot read ${name}. Choose it again with "Add files".`);
  });
}

/** Adds the files that are dropped or chosen, one batch after another. */
export class Uploads {
  private last: Promise<void> = Promise.resolve();
  private readonly client: Client;
  private readonly onAdded: (finalName: string) => void;

  constructor(client: Client, onAdded: Uploads['onAdded']) {
    this.client = client;
    this.onAdded = onAdded;
  }

  listen(): void {
    const chooser = byId<HTMLInputElement>('files');
    byId('add').addEventListener('click', () => chooser.click());
    chooser.addEventListener('change', () => {
      this.enqueue(Promise.resolve([...(chooser.files ?? [])].map(pendingFile)));
      // Reset it, or choosing the same file again would fire no event.
      chooser.value = '';
    });
    for (const button of byId('clash').querySelectorAll('button'))
      button.addEventListener('click', () => byId<HTMLDialogElement>('clash').close(button.value));
    for (const type of ['dragover', 'dragleave', 'drop'] as const) {
      document.addEventListener(type, (event) => {
        if (!event.dataTransfer?.types.includes('Files')) return;
        event.preventDefault();
        document.body.classList.toggle('_dropping', type === 'dragover');
        if (type === 'drop') this.enqueue(droppedFiles(event.dataTransfer));
      });
    }
  }

  private enqueue(files: Promise<PendingFile[]>): void {
    this.last = busyWhile(this.last.then(async () => this.add(await files)));
  }

  private async add(given: PendingFile[]): Promise<void> {
    // Fontello's config needs the font that came with it.
    const rank = ({ name }: PendingFile): number => Number(/\.json$/i.test(name));
    const files = attachStylesheets(given).toSorted((a, b) => rank(a) - rank(b));
    const sent = await this.send(
      files,
      choicesKeepingDuplicates(
        files.map(({ name }) => name),
        'ask',
      ),
    );
    const clashes = sent.filter(({ replaces }) => replaces);
    const answer = clashes.length > 0 && (await askAboutOverwriting(clashes));
    if (answer) {
      const answers = choicesKeepingDuplicates(
        clashes.map(({ replaces }) => replaces),
        answer,
      );
      sent.push(
        ...(await this.send(
          clashes.map(({ file }) => file),
          answers,
        )),
      );
    }
    const added = sent.filter(({ replaces }) => !replaces);
    const message = added.length > 1 ? `Added ${plural(added.length, 'file')}` : added[0]?.message;
    if (message) toast(message);
    const shown = added.findLast(({ show }) => show)?.show;
    if (shown) this.onAdded(shown);
  }

  private async send(files: PendingFile[], onClash: OnClash[]): Promise<Sent[]> {
    let done = 0;
    showProgress(done, files.length);
    // All are queued at once, so that the page is drawn once.
    const replies = files.map(async (file, index) => {
      const sending = this.sendFile(file, onClash[index]);
      await showErrorsOf(`file ${file.path}`, sending);
      showProgress(++done, files.length);
      return sending.then(
        (reply) => [{ ...reply, file }],
        () => [],
      );
    });
    return (await Promise.all(replies)).flat();
  }

  private async sendFile(file: PendingFile, onClash: OnClash): Promise<StudioReply> {
    const stylesheet = file.stylesheet ? await bytesOf(file.stylesheet) : new ArrayBuffer(0);
    return this.client.send(
      urlWithQuery('/api/upload', {
        name: file.name,
        onClash,
        stylesheetBytes: stylesheet.byteLength,
      }),
      async () => new Blob([stylesheet, await bytesOf(file)]),
    );
  }
}
