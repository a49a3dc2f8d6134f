// Notes stay until they are closed, so that a later change does not hide a refused file.
const list = document.querySelector('#notes');
const closeButton = document.querySelector('#close-notes');

/** The list's items, by subject. */
const items = new Map();

/** A subject has one note, and none without a `text`. The newest note comes first. */
export function setNote(subject, text) {
  items.get(subject)?.remove();
  items.delete(subject);
  if (text !== undefined) {
    items.set(subject, Object.assign(document.createElement('li'), { textContent: text }));
    list.prepend(items.get(subject));
    list.parentElement.scrollTop = 0;
  }
  closeButton.hidden = items.size === 0;
}

export const note = (text) => setNote(text, text);

closeButton.addEventListener('click', () => {
  for (const subject of items.keys()) setNote(subject, undefined);
});
