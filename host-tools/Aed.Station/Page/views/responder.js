// Who is at this screen. Care records name whoever answered an alert.

import { part, setText } from '../core/dom.js';
import { ask, handler } from '../core/prompts.js';

const NAME_KEY = 'aed-responder';
const SINCE_KEY = 'aed-responder-since';
const LONGEST_NAME = 60;

/** After a shift the name is asked for again, so that one nurse's answers are not put down to another. */
const SHIFT_MS = 12 * 3600_000;

let isRequired = false;

/** @param {Station} station */
export function setUpResponder(station) {
  isRequired = station.profile === 'care';
  part('responder').hidden = !isRequired;
  part('responder').onclick = handler(askName);
  return () => setText(part('responder'), `On duty: ${responderName() ?? 'not set'}`);
}

export function responderName() {
  const isOnDuty = Date.now() - Number(localStorage.getItem(SINCE_KEY)) < SHIFT_MS;
  return isRequired && isOnDuty ? localStorage.getItem(NAME_KEY) : null;
}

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
    input: { type: 'text', value: responderName() ?? '', maxLength: LONGEST_NAME },
  });
  if (name) {
    localStorage.setItem(NAME_KEY, name);
    localStorage.setItem(SINCE_KEY, String(Date.now()));
  }
  return name;
}
