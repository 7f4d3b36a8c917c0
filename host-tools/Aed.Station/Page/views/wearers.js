// The list of wearers. It says in words everything that the drawings show.

import { html, icon, keyedList, part, rebuild, setAttribute, setText } from '../core/dom.js';
import { select } from '../core/scene.js';
import {
  activityOf,
  badgeOf,
  duration,
  floorCaveat,
  floorFigure,
  isWordy,
  signedMetres,
  stateClasses,
  uncertainty,
} from '../core/words.js';
import { openEditor } from './editor.js';

const EVACUATION_WORDS = { sending: 'Order not delivered', delivered: 'Order unanswered', acknowledged: 'Order acknowledged' };
const STILL_SHOWN_FROM_S = 5;

/** @param {Station} station */
export function setUpWearers(station) {
  /** @type {Scene} */
  let shown;
  const showList = keyedList(part('wearers'), (id) => createRow(id, station, () => shown));
  return (/** @type {Scene} */ scene) => {
    shown = scene;
    showList(scene.people);
    setText(part('wearers-title'), scene.people.length === 1 ? '1 wearer' : `${scene.people.length} wearers`);
    part('no-wearers').hidden = scene.people.length > 0;
  };
}

/**
 * @param {string} id
 * @param {Station} station
 * @param {() => Scene} currentScene
 */
function createRow(id, station, currentScene) {
  const [badge, name, status] = [html('span', 'badge'), html('button', 'name'), html('div', 'status')];
  const [floor, height, battery, heard] = [
    createCell('floor', 'Floor'),
    createCell('height', 'Height'),
    createCell('battery', 'Battery'),
    createCell('heard', 'Heard'),
  ];
  const edit = html('button', 'edit', icon('edit'));
  const element = html(
    'li',
    '',
    badge,
    html('div', 'who', name, status),
    floor.element,
    height.element,
    battery.element,
    heard.element,
    edit,
  );
  element.onclick = () => select(id);
  edit.onclick = () => openEditor(id, station, currentScene());

  /** @param {Person} person */
  function update(person) {
    setAttribute(element, 'class', `wearer ${stateClasses(person)}`);
    setText(badge, badgeOf(person));
    setText(name, person.name);
    setAttribute(name, 'aria-pressed', String(person.isSelected));
    setAttribute(edit, 'aria-label', `Edit ${person.name}`);
    edit.disabled = currentScene().isPast;
    rebuild(status, statusOf(person, currentScene()), (tags) =>
      tags.map((tag) => html('span', tag.style, ...(tag.icon ? [icon(tag.icon)] : []), `${tag.text} `)),
    );
    floor.show(floorFigure(person), floorCaveat(person));
    floor.element.classList.toggle('wordy', isWordy(floorFigure(person)));
    height.show(signedMetres(person.height_m), uncertainty(person.sigma_m));
    battery.show(person.battery_percent === null ? '–' : `${person.battery_percent}%`, '');
    heard.show(duration(person.ageS), 'ago');
  }

  return { element, update };
}

/**
 * @param {string} className
 * @param {string} label
 */
function createCell(className, label) {
  const [figure, note] = [html('strong'), html('small')];
  return {
    element: html('div', `cell ${className}`, html('span', 'label', `${label} `), figure, ' ', note),
    /**
     * @param {string} figureText
     * @param {string} noteText
     */
    show(figureText, noteText) {
      setText(figure, figureText);
      setText(note, noteText);
    },
  };
}

/**
 * @param {Person} person
 * @param {Scene} scene
 * @returns {{ text: string, style: string, icon?: string }[]}
 */
function statusOf(person, scene) {
  const alerts = person.alerts
    .filter((alert) => alert.kind !== 'no_signal')
    .map((alert) => ({
      text: alert.title,
      style: alert.is_alarm ? 'tag urgent' : 'tag notice',
      icon: alert.is_alarm ? 'alarm' : 'notice',
    }));
  return [
    ...alerts,
    motionOf(person),
    ...orderOf(person),
    ...(person.is_recording ? [{ text: 'Recording', style: 'tag' }] : []),
    ...(person.site && person.site !== scene.site?.name ? [{ text: person.site, style: 'tag' }] : []),
  ];
}

/**
 * A wearable may also be sounding another console's order, or one whose withdrawal never reached it.
 * @param {Person} person
 */
function orderOf({ evacuation, conditions }) {
  if (evacuation) {
    return [{ text: EVACUATION_WORDS[evacuation], style: evacuation === 'acknowledged' ? 'tag' : 'tag notice' }];
  }
  const isSounding = conditions.includes('evacuation_ordered') && !conditions.includes('evacuation_acknowledged');
  return isSounding ? [{ text: 'Sounding an order to leave', style: 'tag notice' }] : [];
}

/**
 * Without a fresh reading nothing is said about movement: silence is not stillness.
 * @param {Person} person
 */
function motionOf(person) {
  if (person.signal !== 'live') {
    const silence = person.conditions.includes('sleeping') ? 'Asleep' : 'No signal';
    return { text: person.signal === 'old' ? 'Old reading' : silence, style: 'tag silent', icon: 'no-signal' };
  }
  if (person.conditions.includes('imu_missing')) {
    return { text: 'Movement unknown', style: '', icon: 'notice' };
  }
  const activity = activityOf(person);
  const posture = person.conditions.includes('lying') ? 'Lying' : activity.text;
  const isLong = person.activity === 'still' && person.motionless_s >= STILL_SHOWN_FROM_S;
  return { text: isLong ? `${posture} ${duration(person.motionless_s)}` : posture, style: '', icon: activity.icon };
}
