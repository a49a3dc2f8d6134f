// The studio's script. It draws the local server's state, and sends edits back.
import { byId, setUpPage } from '../dom.ts';
import { showErrorsOf, Client } from './client.ts';
import type { StudioState } from '../../studio/page-data.ts';
import { Inspector } from './inspector.ts';
import { closeNotes, dismissErrors } from './messages.ts';
import * as panels from './panels.ts';
import { Picker } from './picker.ts';
import { isBeingEdited } from './redraw.ts';
import { Chips, showBroken } from './selection.ts';
import { Settings } from './settings.ts';
import { Uploads } from './uploads.ts';

let drawn: StudioState | undefined;

const client: Client = new Client({
  prepare: (state) => picker.load(state.catalogueRevision),
  draw,
});
const inspector = new Inspector(client);
const picker = new Picker(client, (id) => inspector.openById(id));
const chips = new Chips(open);
const settings = new Settings(client);
const uploads = new Uploads(client, (finalName) => {
  if (!isBeingEdited(byId('inspector').querySelector(':focus'))) open(finalName);
});

function draw(state: StudioState): void {
  if (state.revision !== drawn?.revision) {
    panels.useIconStylesheet(state.revision);
    void showErrorsOf('css', panels.showCss());
  }
  drawn = state;
  picker.showSelection(state);
  panels.showTotal(state);
  panels.showProblems(state);
  panels.showChanges(state);
  settings.show(state, picker.sources);
  inspector.show(state);
  chips.show(state.icons, inspector.icon);
  showBroken(state, client);
}

function open(finalName: string): void {
  if (!drawn) return;
  inspector.openByName(finalName, drawn.icons);
  inspector.show(drawn);
  chips.show(drawn.icons, inspector.icon);
}

function onClick(id: string, act: () => unknown): void {
  byId(id).addEventListener('click', act);
}

setUpPage();
uploads.listen();
// The three share one error slot, since any may fix what stopped another, such as a config changed
// on disk.
onClick('save', () => client.save('config'));
for (const action of ['build', 'reload'])
  onClick(action, () => client.act('config', `/api/${action}`));
onClick('save', () => (byId<HTMLDetailsElement>('changes').open ||= Boolean(drawn?.isCode)));
onClick('zip', () => showErrorsOf('zip', client.download('/icons.zip', 'icons.zip')));
onClick('dismiss', dismissErrors);
onClick('close-notes', closeNotes);
byId('css').addEventListener('toggle', () => showErrorsOf('css', panels.showCss()));

// The config may have been edited while the user was away.
window.addEventListener('focus', () => client.refresh());
document.addEventListener('visibilitychange', () => document.hidden || client.refresh());
void client.refresh();
