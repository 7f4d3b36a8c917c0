// Turns what the console sent into what the views draw.

import { latestAnswer } from './api.js';

/** @type {string | undefined} */
let selectedId;

/** @type {(path: string, version?: unknown) => Site | null} */
const enteredSite = latestAnswer(/** @type {Site | null} */ (null));

/**
 * Chooses whom the plan, the chart and the raw plots follow.
 * @param {string} id
 */
export function select(id) {
  selectedId = id;
  document.dispatchEvent(new Event('redraw'));
}

/**
 * @param {Station} station
 * @param {Iterable<Wearer>} wearers
 * @param {Board} board
 * @param {number} nowMs
 * @param {boolean} isPast
 * @returns {Scene}
 */
export function compose(station, wearers, board, nowMs, isPast) {
  const people = [...wearers].map((wearer) => assess(wearer, station, board, nowMs));
  people.sort((a, b) => urgencyOf(b) - urgencyOf(a) || a.number - b.number);
  const selected = people.find((person) => person.id === selectedId) ?? people[0];
  if (selected) {
    selected.isSelected = true;
  }
  return { nowMs, isPast, people, selected, site: siteOf(selected, station), board };
}

/**
 * @param {Wearer} wearer
 * @param {Station} station
 * @param {Board} board
 * @param {number} nowMs
 * @returns {Person}
 */
function assess(wearer, station, board, nowMs) {
  const ageS = Math.max(0, nowMs - Date.parse(wearer.measured_at)) / 1000;
  const alerts = board.alerts.filter((alert) => alert.wearer_id === wearer.id);
  /** @type {Person['signal']} */
  let signal = 'live';
  if (ageS >= station.old_after_s) {
    signal = ageS >= station.no_signal_after_s ? 'lost' : 'old';
  }
  return { ...wearer, ageS, signal, alerts, isAlarmed: alerts.some((alert) => alert.is_alarm), isSelected: false };
}

/**
 * Alarms come first, then those who have not answered an order to leave.
 * @param {Person} person
 */
function urgencyOf({ isAlarmed, evacuation }) {
  const isAwaited = evacuation !== null && evacuation !== 'acknowledged';
  return 2 * Number(isAlarmed) + Number(isAwaited);
}

/**
 * The building directory can put a wearer in another building than the console's own.
 * @param {Person | undefined} person
 * @param {Station} station
 */
function siteOf(person, station) {
  if (!person?.site || person.site === station.site?.name) {
    return station.site;
  }
  const site = enteredSite(`site?wearer=${encodeURIComponent(person.id)}`, person.site);
  return site?.name === person.site ? site : station.site;
}

/**
 * @param {Person} person
 * @param {Scene} scene
 */
export const isInBuilding = (person, scene) => person.floor !== null && person.site === (scene.site?.name ?? null);
