// A section through the building, with each wearer on their floor, in the stairwell or in the elevator shaft.

import { html, icon, part, rebuild, svg } from '../core/dom.js';
import { isInBuilding, select } from '../core/scene.js';
import { activityOf, badgeOf, isWordy, signedMetres, stateClasses } from '../core/words.js';

/** Beyond these, empty floors fold away and chips drop their names. */
const FLOORS_DRAWN = 9;
const NAMES_PER_FLOOR = 3;
const CHIPS_PER_ROOM = 8;
const CHIPS_PER_SHAFT = 2;

/** @typedef {ReturnType<typeof chipOf>} Chip */
/** @typedef {{ label: string, note: string, level: number, isFolded: boolean, chips: Chip[] }} Storey */

export function setUpBuilding() {
  for (const id of ['building', 'unplaced']) {
    // On pointerdown, because a chip may be redrawn before the finger lifts.
    part(id).onpointerdown = ({ target }) => {
      const wearerId = target instanceof Element ? target.closest('[data-wearer]')?.getAttribute('data-wearer') : null;
      if (wearerId) {
        select(wearerId);
      }
    };
  }

  return (/** @type {Scene} */ scene) => {
    const inside = scene.people.filter((person) => isInBuilding(person, scene));
    const storeys = foldEmpty(floorsOf(scene.site, inside).map((floor) => storeyOf(floor, inside)));
    part('building').classList.toggle('wide-signs', scene.site?.floors.some((floor) => isWordy(floor.label)) ?? false);
    rebuild(part('building'), storeys, drawSection);

    const elsewhere = scene.people.filter((person) => !isInBuilding(person, scene)).map(chipOf);
    part('unplaced').hidden = elsewhere.length === 0;
    rebuild(part('unplaced-wearers'), elsewhere, (chips) => drawChips(chips, true));
  };
}

/**
 * The site's floors and any others that wearers report, highest first.
 * @param {Site | null} site
 * @param {Person[]} people
 */
function floorsOf(site, people) {
  const floors = new Map(site?.floors.map((floor) => [floor.level, floor]));
  for (const { floor: level } of people) {
    if (level !== null && !floors.has(level)) {
      floors.set(level, { level, label: String(level), height_m: null, has_plan: false });
    }
  }
  return [...floors.values()].sort((a, b) => b.level - a.level);
}

/**
 * @param {Floor} floor
 * @param {Person[]} people
 * @returns {Storey}
 */
function storeyOf({ label, level, height_m: heightM }, people) {
  const chips = people.filter((person) => person.floor === level).map(chipOf);
  return { label, level, note: heightM === null ? '' : signedMetres(heightM), isFolded: false, chips };
}

/**
 * In a tall building, each run of empty floors becomes one row.
 * @param {Storey[]} storeys
 */
function foldEmpty(storeys) {
  if (storeys.length <= FLOORS_DRAWN) {
    return storeys;
  }

  /** @type {Storey[]} */
  const rows = [];
  let runTop = '';
  for (const storey of storeys) {
    const above = rows.at(-1);
    if (above && above.chips.length + storey.chips.length === 0 && above.level < 0 === storey.level < 0) {
      rows[rows.length - 1] = { ...storey, label: '', note: `${storey.label} to ${runTop}`, isFolded: true };
    } else {
      runTop = storey.label;
      rows.push(storey);
    }
  }
  return rows;
}

/** @param {Person} person */
function chipOf(person) {
  const way = person.activity.split('_')[0];
  const space = { stairs: 'stairs', escalator: 'stairs', elevator: 'shaft' }[way] ?? 'room';
  let symbol = space === 'room' ? '' : activityOf(person).icon;
  if (person.isAlarmed || person.signal !== 'live') {
    symbol = person.isAlarmed ? 'alarm' : 'no-signal';
  }
  const isDoubtful = person.floor !== null && !person.is_floor_certain;
  return { id: person.id, number: person.number, name: person.name, classes: stateClasses(person), space, symbol, isDoubtful };
}

/** @param {Storey[]} storeys */
function drawSection(storeys) {
  if (storeys.length === 0) {
    return [html('p', 'empty', 'Floors need a site: start the console with --site.')];
  }
  const roof = html('div', 'roof', html('small', 'over-stairs', 'Stairs'), html('small', 'over-shaft', 'Elevator'));
  return [roof, ...storeys.map(drawStorey)];
}

/** @param {Storey} storey */
function drawStorey({ label, note, level, isFolded, chips }) {
  const chipsIn = (/** @type {string} */ space) =>
    drawChips(
      chips.filter((chip) => chip.space === space),
      space === 'room',
    );
  const flight = svg(
    'svg',
    { viewBox: '0 0 12 12', preserveAspectRatio: 'none', class: 'flight' },
    svg('path', { d: 'M0 12h2v-2h2v-2h2v-2h2v-2h2v-2h2v-2' }),
  );
  return html(
    'div',
    ['storey', level < 0 && 'underground', isFolded && 'folded'].filter(Boolean).join(' '),
    html('div', 'sign', html('strong', isWordy(label) ? 'wordy' : '', label), html('small', '', note)),
    html('div', 'room', ...chipsIn('room')),
    html('div', 'stairs', flight, ...chipsIn('stairs')),
    html('div', 'shaft', ...chipsIn('shaft')),
  );
}

/**
 * @param {Chip[]} chips Those with alarms first, so they are never the ones left out.
 * @param {boolean} isWide
 */
function drawChips(chips, isWide) {
  const isNamed = isWide && chips.length <= NAMES_PER_FLOOR;
  const drawn = chips.slice(0, isWide ? CHIPS_PER_ROOM : CHIPS_PER_SHAFT).map((chip) => {
    const element = html('span', `chip ${chip.classes}`, html('span', 'badge', badgeOf(chip)));
    element.dataset.wearer = chip.id;
    element.title = chip.name;
    element.append(
      ...(isNamed ? [html('span', 'chip-name', chip.name)] : []),
      ...(chip.symbol ? [icon(chip.symbol)] : []),
      chip.isDoubtful ? '?' : '',
    );
    return element;
  });
  return chips.length > drawn.length ? [...drawn, html('small', '', `${chips.length - drawn.length} more`)] : drawn;
}
