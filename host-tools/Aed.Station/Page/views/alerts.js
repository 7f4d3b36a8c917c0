// The open alerts. These are always the live ones, even during playback.

import { send } from '../core/api.js';
import { html, icon, keyedList, part, rebuild, setAttribute, setText } from '../core/dom.js';
import { handler } from '../core/prompts.js';
import { select } from '../core/scene.js';
import { clock, duration, whereabouts } from '../core/words.js';
import { identifyResponder } from './responder.js';

/** @typedef {Alert & { person: Person, nowMs: number }} ShownAlert */

/** A second tap that was meant for Acknowledge must not land on Clear. */
const CLEAR_DELAY_MS = 1000;

/** From this many, some alerts may be scrolled out of sight. */
const COUNTED_FROM = 3;

/** @param {Station} station */
export function setUpAlerts(station) {
  const labels = station.profile === 'care' ? ['Respond', 'Resolved'] : ['Acknowledge', 'Clear'];
  const showList = keyedList(part('alerts'), (id) => createRow(id, labels));
  let knownIds = new Set();

  return (/** @type {Scene} */ live) => {
    const people = new Map(live.people.map((person) => [person.id, person]));
    const alerts = live.board.alerts.flatMap((alert) => {
      const person = people.get(alert.wearer_id);
      return person && needsBanner(alert) ? [{ ...alert, person, nowMs: live.nowMs }] : [];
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
      setText(part('announcement'), `${fresh.title}: ${fresh.person.name}. ${whereabouts(fresh.person)}.`);
    }
    if (fresh?.is_alarm && fresh === alerts.find((alert) => !alert.acknowledged_at)) {
      select(fresh.wearer_id);
      const list = part('alerts');
      list.scrollTop += list.children[alerts.indexOf(fresh)].getBoundingClientRect().top - list.getBoundingClientRect().top;
    }
  };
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
    html('span', 'who'),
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
    setText(where, whereabouts(alert.person));
    setText(history, historyOf(alert));

    const label = isAnswered ? clearLabel : acknowledgeLabel;
    const isResting = alert.acknowledged_at !== null && alert.nowMs - Date.parse(alert.acknowledged_at) < CLEAR_DELAY_MS;
    setText(button, label);
    setAttribute(button, 'aria-label', `${label}: ${alert.title}, ${alert.person.name}`);
    setAttribute(button, 'aria-disabled', String(isResting));
    element.onclick = () => select(alert.wearer_id);
    button.onclick = handler(async () => {
      const responder = isResting ? null : await identifyResponder();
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
  const raised = `Raised ${duration((alert.nowMs - raisedMs) / 1000)} ago.`;
  if (alert.acknowledged_at) {
    const responder = alert.acknowledged_by ? `${alert.acknowledged_by} responded` : 'Acknowledged';
    const wait = duration((Date.parse(alert.acknowledged_at) - raisedMs) / 1000);
    return `${raised} ${responder} at ${clock(alert.acknowledged_at)}, after ${wait}.`;
  }
  return alert.escalated_at ? `${raised} Escalated: nobody has answered.` : raised;
}
