// The open alerts. These are always the live ones, even during playback.

import { send } from '../core/api.js';
import { html, icon, keyedList, part, rebuild, setAttribute, setText } from '../core/dom.js';
import { handler } from '../core/prompts.js';
import { select } from '../core/scene.js';
import { clock, duration, whereabouts } from '../core/words.js';
import { identifyResponder } from './responder.js';

/** @typedef {Alert & { person: Person, where: string, nowMs: number }} ShownAlert */

/** A second tap that was meant for Acknowledge must not land on Clear. */
const CLEAR_DELAY_MS = 1000;

/** From this many, some alerts may be scrolled out of sight. */
const COUNTED_FROM = 3;

/** An alert that was raised this long after its cause began was found in back-filled readings. */
const LATE_AFTER_MS = 10_000;

/** @param {Station} station */
export function setUpAlerts(station) {
  const labels = station.profile === 'care' ? ['Respond', 'Resolved'] : ['Acknowledge', 'Clear'];
  const showList = keyedList(part('alerts'), (id) => createRow(id, labels));
  let knownIds = new Set();
  /** @type {string | undefined} */
  let mostPressingId;

  return (/** @type {Scene} */ live) => {
    const people = new Map(live.people.map((person) => [person.id, person]));
    const alerts = live.board.alerts.flatMap((alert) => {
      const person = people.get(alert.wearer_id);
      return person && needsBanner(alert) ? [{ ...alert, person, where: locate(person, station), nowMs: live.nowMs }] : [];
    });
    showList(alerts);
    setText(
      part('alert-count'),
      `${alerts.length} open alerts, ${alerts.filter((alert) => !alert.acknowledged_at).length} unanswered`,
    );
    part('alert-count').hidden = alerts.length < COUNTED_FROM;

    const fresh = alerts.find((alert) => !knownIds.has(alert.id));
    knownIds = new Set(alerts.map((alert) => alert.id));
    if (fresh) {
      setText(part('announcement'), `${fresh.title}: ${fresh.person.name}. ${fresh.where}.`);
    }

    const mostPressing = alerts.find((alert) => !alert.acknowledged_at);
    if (mostPressing && mostPressing.id !== mostPressingId) {
      bringIntoView(part('alerts').children[alerts.indexOf(mostPressing)]);
    }
    if (mostPressing?.is_alarm && fresh === mostPressing) {
      select(mostPressing.wearer_id);
    }
    mostPressingId = mostPressing?.id;
  };
}

/**
 * Scrolls the list alone, and no further than it takes, so that answered alerts cannot hide one that is waiting.
 * @param {Element} row
 */
function bringIntoView(row) {
  const list = part('alerts');
  const [frame, box] = [list.getBoundingClientRect(), row.getBoundingClientRect()];
  list.scrollTop += Math.min(box.top - frame.top, Math.max(0, box.bottom - frame.bottom));
}

/**
 * Names the building too, if it is not the console's own.
 * @param {Person} person
 * @param {Station} station
 */
function locate(person, station) {
  return person.site && person.site !== station.site?.name ? `${person.site}: ${whereabouts(person)}` : whereabouts(person);
}

/**
 * Once acknowledged, a low battery and its like are left to the wearer's own row.
 * @param {Alert} alert
 */
function needsBanner(alert) {
  return alert.is_alarm || alert.kind === 'no_signal' || !alert.acknowledged_at;
}

/**
 * @param {string} id
 * @param {string[]} labels For acknowledging and for clearing.
 */
function createRow(id, [acknowledgeLabel, clearLabel]) {
  const [symbol, title, who, where, history] = [
    html('span'),
    html('strong', 'what'),
    html('bdi', 'who'),
    html('strong', 'where'),
    html('span', 'history'),
  ];
  const button = html('button');
  const element = html('li', '', symbol, html('p', '', title, ' ', who, ' ', where, ' ', history), button);

  /** @param {ShownAlert} alert */
  function update(alert) {
    const isAnswered = alert.acknowledged_at !== null;
    const isUrgent = alert.is_alarm || alert.escalated_at !== null;
    const classes = ['banner alert', isUrgent ? 'urgent' : 'notice', isAnswered && 'answered', alert.escalated_at && 'escalated'];
    setAttribute(element, 'class', classes.filter(Boolean).join(' '));
    rebuild(symbol, iconOf(alert), (name) => [icon(name)]);
    setText(title, alert.title);
    setText(who, alert.person.name);
    setText(where, alert.where);
    setText(history, historyOf(alert));

    const label = isAnswered ? clearLabel : acknowledgeLabel;
    const isResting = alert.acknowledged_at !== null && alert.nowMs - Date.parse(alert.acknowledged_at) < CLEAR_DELAY_MS;
    setText(button, label);
    setAttribute(button, 'aria-label', `${label}: ${alert.title}, ${alert.person.name}`);
    setAttribute(button, 'aria-disabled', String(isResting));
    element.onclick = () => select(alert.wearer_id);
    button.onclick = handler(async (event) => {
      // The first click of two may have brought another alert under the pointer.
      const isRepeat = event instanceof MouseEvent && event.detail > 1;
      const responder = isResting || isRepeat ? null : await identifyResponder();
      if (responder) {
        await send('POST', `alerts/${id}/${isAnswered ? 'clear' : 'acknowledge'}`, responder);
      }
    });
  }

  return { element, update };
}

/** @param {Alert} alert */
function iconOf(alert) {
  if (alert.kind === 'no_signal') {
    return 'no-signal';
  }
  return alert.is_alarm ? 'alarm' : 'notice';
}

/** @param {ShownAlert} alert */
function historyOf(alert) {
  const raisedMs = Date.parse(alert.raised_at);
  const ago = (/** @type {number} */ timeMs) => `${duration((alert.nowMs - timeMs) / 1000)} ago`;
  const beganMs = Date.parse(alert.began_at);
  const late = raisedMs - beganMs >= LATE_AFTER_MS ? `Happened ${ago(beganMs)}, out of reach. ` : '';
  const raised = `${late}Raised ${ago(raisedMs)}.`;
  if (alert.acknowledged_at) {
    const responder = alert.acknowledged_by ? `${alert.acknowledged_by} responded` : 'Acknowledged';
    const wait = duration((Date.parse(alert.acknowledged_at) - raisedMs) / 1000);
    return `${raised} ${responder} at ${clock(alert.acknowledged_at)}, after ${wait}.`;
  }
  return alert.escalated_at ? `${raised} Escalated: nobody has answered.` : raised;
}
