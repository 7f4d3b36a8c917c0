// The incident log, and notes.

import { isoTime, latestAnswer, send } from '../core/api.js';
import { byId, html, part, rebuild } from '../core/dom.js';
import { handler } from '../core/prompts.js';
import { moment } from '../core/words.js';
import { responderName } from './responder.js';

export function setUpJournal() {
  const note = byId('note', HTMLInputElement);
  const journal = latestAnswer(/** @type {JournalEntry[]} */ ([]));
  part('note-form').onsubmit = handler(async () => {
    await send('POST', 'log/notes', { text: note.value, by: responderName() });
    note.value = '';
  });

  return (/** @type {Scene} */ scene) => {
    // The console sends a new board with every new entry.
    const entries = journal(scene.isPast ? `log/journal?to=${isoTime(scene.nowMs)}` : 'log/journal', scene.board);
    const lines = entries.map((entry) => ({ ...entry, text: describeEntry(entry, scene) }));
    rebuild(part('journal'), lines, (data) =>
      data.map(({ at, kind, text }) => html('li', kind, html('time', '', moment(at)), html('span', '', text))),
    );
  };
}

/**
 * @param {JournalEntry} entry
 * @param {Scene} scene
 */
export function describeEntry({ wearer_id: wearerId, text, by }, scene) {
  const name = scene.people.find((person) => person.id === wearerId)?.name ?? wearerId;
  return `${name ? `${name}: ` : ''}${text}${by ? ` (${by})` : ''}`;
}
