// Who is at this screen. Care records name whoever answered an alert.

import { part } from '../core/dom.js';
import { ask, handler } from '../core/prompts.js';

const STORAGE_KEY = 'aed-responder';

let isRequired = false;

/** @param {Station} station */
export function setUpResponder(station) {
  isRequired = station.profile === 'care';
  part('responder').hidden = !isRequired;
  part('responder').onclick = handler(askName);
  showName();
}

export const responderName = () => (isRequired ? localStorage.getItem(STORAGE_KEY) : null);

/** @returns {Promise<{ by: string | null } | null>} Null if a name is needed and the user gave none. */
export async function identifyResponder() {
  const by = responderName() ?? (isRequired ? await askName() : null);
  return isRequired && !by ? null : { by };
}

async function askName() {
  const name = await ask({
    title: 'Who is on duty?',
    text: 'This name is recorded with each alert that is answered from this screen.',
    confirm: 'Continue',
    input: { type: 'text', value: responderName() ?? '' },
  });
  if (name) {
    localStorage.setItem(STORAGE_KEY, name);
    showName();
  }
  return name;
}

function showName() {
  part('responder').textContent = `On duty: ${responderName() ?? 'not set'}`;
}
