// The order to leave, and who has answered it.

import { send } from '../core/api.js';
import { part, setText } from '../core/dom.js';
import { ask, handler } from '../core/prompts.js';
import { clock } from '../core/words.js';

const NAMES_SHOWN = 6;

/** @param {Station} station */
export function setUpEvacuation(station) {
  part('evacuate').onclick = handler(() =>
    confirmOrder(
      true,
      'Order everyone out?',
      'Every wearable sounds the order until its wearer acknowledges it.',
      'Order evacuation',
    ),
  );
  part('withdraw').onclick = handler(() =>
    confirmOrder(false, 'Withdraw the order?', 'The wearables stop sounding it.', 'Withdraw'),
  );

  return (/** @type {Scene} */ live) => {
    const orderedAt = live.board.evacuation_ordered_at;
    part('evacuate').hidden = station.profile !== 'fire' || orderedAt !== null;
    part('evacuation').hidden = orderedAt === null;
    if (orderedAt !== null) {
      const waiting = live.people.filter((person) => person.evacuation !== 'acknowledged').map((person) => person.name);
      const tally = `At ${clock(orderedAt)}. ${live.people.length - waiting.length} of ${live.people.length} acknowledged.`;
      const names = waiting.slice(0, NAMES_SHOWN).join(', ') + (waiting.length > NAMES_SHOWN ? ' and others' : '');
      setText(part('evacuation-detail'), waiting.length > 0 ? `${tally} Waiting for ${names}.` : tally);
    }
  };
}

/**
 * @param {boolean} isOrdered
 * @param {string} title
 * @param {string} text
 * @param {string} confirm
 */
async function confirmOrder(isOrdered, title, text, confirm) {
  if ((await ask({ title, text, confirm })) !== null) {
    await send('PUT', 'evacuation', { is_ordered: isOrdered });
  }
}
