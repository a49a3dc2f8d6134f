import { expect, test } from 'vitest';
import {
  addBuiltLigatures,
  addLabelledClasses,
  addPossibleClasses,
  builtWithin,
  splitStemsIn,
} from '../../../src/site/uses/built-names.ts';
import { Sightings } from '../../../src/site/uses/sightings.ts';
import { wordsIn } from '../../../src/site/uses/words.ts';
import { knowing } from '../../support/vocabulary.ts';

const spares = Array.from({ length: 12 }, (_, index) => `spare${index}`);
const { sets, vocabulary } = knowing(
  ['bell', 'bell-fill', 'battery-low', 'battery-full', 'file-pdf-o', ...spares],
  ['star', 'star_border', 'wifi_on', 'wifi_off'],
);

function namesIn(files, mayMiss) {
  const seen = new Sightings();
  for (const text of files) {
    const words = wordsIn(text, vocabulary).concat(mayMiss ? [] : splitStemsIn(text, vocabulary));
    for (const { kind, word } of [...words, ...builtWithin(words, vocabulary)])
      seen.add(kind, word, new Set(), () => ({ file: text, line: 1 }));
  }
  addLabelledClasses(seen, vocabulary);
  if (!mayMiss) addPossibleClasses(seen, vocabulary, sets);
  addBuiltLigatures(seen, vocabulary);
  return [...seen.of('token').keys(), ...seen.of('ligature').keys()].toSorted().join(' ');
}

test.for([
  [[`'fa-' + pick('bell')`], 'fa-bell', 'fa-bell'],
  [[`'fa-' + name`, `pick('bell')`], '', 'fa-bell'],
  [[`'fa-' + name`, `{ name: 'bell' }`], 'fa-bell', 'fa-bell'],
  [[`{ name: 'bell' }`], '', ''],
  [['`fa-battery-${level}`'], '', 'fa-battery-full fa-battery-low'],
  [[`'fa-bell'`, `name + '-fill'`], 'fa-bell', 'fa-bell fa-bell-fill'],
  [[`['fa', name].join('-')`, `pick('bell')`], '', 'fa-bell'],
  [["prefix = 'fa'; `${prefix}-${name}`", `pick('bell')`], '', 'fa-bell'],
  [['<i class="fa"> `${a}-${b}`', `pick('bell')`], '', ''],
  [[`locale = 'fa'`, `pick('bell')`], '', ''],
  [[`'fa-' + name + '-o'`, `pick('file-pdf')`], '', 'fa-file-pdf-o'],
  [[`'fa-' + name`, `pick('file-pdf')`], '', ''],
  [[`'star'`, `name + '_border'`], 'star star_border', 'star star_border'],
  [[`'wifi_' + state`], 'wifi_off wifi_on', 'wifi_off wifi_on'],
])('the files %j, with a fallback and without', ([files, ...names]) => {
  expect([namesIn(files, true), namesIn(files, false)]).toEqual(names);
});
