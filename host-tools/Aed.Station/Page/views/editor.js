// The dialog for one wearer: name, floor, restricted floors and their data.

import { send, wearerPath } from '../core/api.js';
import { byId, html, part } from '../core/dom.js';
import { ask, handler, tell } from '../core/prompts.js';
import { responderName } from './responder.js';

const dialog = byId('editor', HTMLDialogElement);
const nameInput = byId('editor-name', HTMLInputElement);
const floorChoice = byId('editor-floor', HTMLSelectElement);

part('editor-cancel').onclick = () => dialog.close();

/**
 * @param {string} id
 * @param {Station} station
 * @param {Scene} scene
 */
export function openEditor(id, station, scene) {
  const person = scene.people.find((candidate) => candidate.id === id);
  if (!person) {
    return;
  }

  const floors = [scene.site, station.site].find((site) => site?.name === person.site)?.floors ?? [];
  const restrictions = floors.map((floor) => createCheckbox(floor, person.restricted_floors.includes(floor.level)));
  const canRestrict = station.profile === 'care' && floors.length > 0;
  part('editor-title').textContent = person.name;
  part('editor-id').textContent = `Wearable ${id}`;
  part('editor-problem').textContent = '';
  nameInput.value = person.name === id ? '' : person.name;
  floorChoice.replaceChildren(
    // Or the top floor would be on offer for someone whose floor is unknown.
    new Option('Choose', ''),
    ...floors.map((floor) => new Option(floor.label, String(floor.level), false, floor.level === person.floor)).reverse(),
  );
  part('editor-floor-form').hidden = floors.length === 0;
  part('editor-floors').replaceChildren(...restrictions.map((box, index) => html('label', '', box, floors[index].label)));
  part('editor-restricted').hidden = !canRestrict;
  byId('editor-export', HTMLAnchorElement).href = `api/log/export/readings?wearer=${encodeURIComponent(id)}`;

  part('editor-form').onsubmit = closingHandler(() =>
    send('PATCH', wearerPath(id), {
      name: nameInput.value,
      restricted_floors: canRestrict ? restrictions.filter((box) => box.checked).map((box) => Number(box.value)) : undefined,
    }),
  );
  part('editor-floor-form').onsubmit = closingHandler(async () => {
    await send('PUT', `${wearerPath(id)}/floor`, { level: Number(floorChoice.value), by: responderName() });
    tell(`${person.name} is set to floor ${floorChoice.selectedOptions[0].text}.`);
  });
  part('editor-delete').onclick = closingHandler(() => confirmDeletion(person));
  dialog.showModal();
}

/**
 * @param {Floor} floor
 * @param {boolean} checked
 */
function createCheckbox(floor, checked) {
  return Object.assign(html('input'), { type: 'checkbox', value: String(floor.level), checked });
}

/** @param {() => Promise<unknown>} action */
function closingHandler(action) {
  return handler(
    () => action().then(() => dialog.close()),
    (message) => (part('editor-problem').textContent = message),
  );
}

/** @param {Person} person */
async function confirmDeletion(person) {
  const text = 'Their name, readings, recordings and alerts are erased from the log. This cannot be undone.';
  if ((await ask({ title: `Delete all data of ${person.name}?`, text, confirm: 'Delete' })) !== null) {
    await send('DELETE', wearerPath(person.id));
  }
}
