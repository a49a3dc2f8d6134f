import { beforeAll, expect, test } from 'vitest';
import { rankedSearch } from '../../src/base/search/ranking.ts';
import { openAvailableSources } from '../../src/project/sources/available-sources.ts';
import { searcher } from '../../src/project/sources/search.ts';
import { project } from '../support/project.ts';

const HANDLES = ['mdi', 'fa', 'bi', 'ms'];
let search;
const searchAlone = {};

beforeAll(async () => {
  const packages = ['@mdi/font', '@mdi/svg', '@fortawesome/fontawesome-free', 'bootstrap-icons'];
  const dir = project({}, [...packages, 'material-symbols']);
  const sources = await openAvailableSources({}, dir, expect.unreachable);
  search = searcher(sources);
  for (const source of sources) searchAlone[source.handle] = searcher([source]);
});

const firstNames = (entries, count) => entries.slice(0, count).map(({ name }) => name);

// The word, and the icon that people mean by it in each of `HANDLES`. Bootstrap Icons and Material
// Symbols have no keywords. A dash stands where no package has a word for that icon.
const EVERYDAY = `
  add       plus             plus                  plus        add
  edit      pencil           pen-to-square         pencil      edit
  search    magnify          magnifying-glass      search      search
  delete    delete           trash                 trash       delete
  trash     delete           trash                 trash       delete
  settings  cog              gear                  gear        settings
  home      home             house                 house       home
  user      account          user                  person      -
  close     close            xmark                 x           close
  save      content-save     floppy-disk           save        save
  email     email            envelope              envelope    email
  menu      menu             bars                  -           menu
  warning   alert            triangle-exclamation  -           warning
  logout    logout           right-from-bracket    -           logout
  refresh   refresh          arrows-rotate         repeat      refresh
  copy      content-copy     copy                  copy        content-copy
  location  map-marker       location-dot          -           location-on
  cart      cart             cart-shopping         cart        shopping-cart
  password  lock             lock                  lock        password
  attach    paperclip        paperclip             paperclip   attach-file
  car       car              car                   car-front   -
  calen     calendar         calendar              calendar    -`
  .trim()
  .split('\n')
  .map((line) => line.trim().split(/ +/));

test.for(EVERYDAY)('"%s" has the usual icon among the first five', ([word, ...names]) => {
  const found = search(word);
  const meant = HANDLES.map((handle, at) => [handle, names[at]]).filter(([, name]) => name !== '-');
  for (const [handle, name] of meant) {
    const ofSource = found.filter(({ source }) => source === handle);
    expect(firstNames(ofSource, 5), handle).toContain(name);
  }
  // The first two have words of their own, and need borrow none.
  for (const [handle, name] of meant.slice(0, 2))
    expect(firstNames(searchAlone[handle](word), 5), `${handle} alone`).toContain(name);
});

test.for([
  ['fas fa-clock', 'fa:clock'],
  ['fa-solid fa-home', 'fa:house'],
  ['.fa-regular.fa-bell', 'fa:bell'],
  ['<i className="me-1 fas fa-fw fa-clock" />', 'fa:clock'],
  ['mdi mdi-plus', 'mdi:plus'],
  ['bi-x', 'bi:x'],
  ['bi:bell', 'bi:bell'],
  ['<span class="material-symbols-outlined">thumb_up</span>', 'ms:thumb-up'],
  ['Magnifying Glass', 'fa:magnifying-glass'],
  ['kabadi', 'mdi:kabaddi'],
  ['?!', undefined],
])('%s finds %s first', ([query, id]) => {
  expect(search(query)[0]?.id).toBe(id);
});

test('the order is name, alias, whole words, and then parts of words', () => {
  const best = [
    { names: ['pin'] },
    { names: ['thumbtack'], aliases: ['pin'] },
    { names: ['map-pin'] },
    { names: ['needle'], keywords: ['Pin'] },
    { names: ['tack'], aliases: ['push-pin'] },
    { names: ['bowl'], keywords: ['ten pin'] },
    { names: ['pine'] },
    { names: ['rose'], keywords: ['pink'] },
    { names: ['spin'] },
  ];
  const icons = [...best, { names: ['bag'], keywords: ['shopping'] }].toReversed();
  const blank = { aliases: [], keywords: [], prefixes: [], styles: [] };
  expect(rankedSearch(icons, (icon) => ({ ...blank, ...icon }))('pin')).toEqual(best);
});
