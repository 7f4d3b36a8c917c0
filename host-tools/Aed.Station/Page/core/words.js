// How quantities and states are put to the user.

/** @type {Record<string, { text: string, icon: string }>} */
const ACTIVITIES = {
  still: { text: 'Still', icon: 'still' },
  level: { text: 'Walking', icon: 'level' },
  stairs_up: { text: 'Stairs up', icon: 'up' },
  stairs_down: { text: 'Stairs down', icon: 'down' },
  elevator_up: { text: 'Elevator up', icon: 'up' },
  elevator_down: { text: 'Elevator down', icon: 'down' },
  escalator_up: { text: 'Escalator up', icon: 'up' },
  escalator_down: { text: 'Escalator down', icon: 'down' },
};

const CIRCLE_SIGMAS = 2.45;
const ROOM_NAMED_WITHIN_M = 6;
const LONGEST_FIGURE = 3;

const clockFormat = new Intl.DateTimeFormat(undefined, { timeStyle: 'medium', hourCycle: 'h23' });
const dayFormat = new Intl.DateTimeFormat(undefined, { month: 'short', day: 'numeric' });

/** @param {number | string} time Unix milliseconds or ISO 8601. */
export const clock = (time) => clockFormat.format(new Date(time));

/**
 * The time of day, with the date unless that is today.
 * @param {number | string} time
 */
export function moment(time) {
  const date = new Date(time);
  return date.toDateString() === new Date().toDateString() ? clock(time) : `${dayFormat.format(date)}, ${clock(time)}`;
}

/** @param {number} seconds */
export function duration(seconds) {
  const whole = Math.max(0, Math.floor(seconds));
  if (whole < 100) {
    return `${whole} s`;
  }
  return whole < 100 * 60 ? `${Math.round(whole / 60)} min` : `${Math.round(whole / 3600)} h`;
}

/** @param {number} metres */
export function signedMetres(metres) {
  const size = Math.abs(metres).toFixed(1);
  return size === '0.0' ? '0.0 m' : `${metres < 0 ? '−' : '+'}${size} m`;
}

/**
 * Never rounds down to nothing: no height is exact.
 * @param {number} sigmaM
 */
export const uncertainty = (sigmaM) => `± ${Math.max(0.1, sigmaM).toFixed(1)} m`;

/** @param {Person} person */
export const activityOf = (person) => ACTIVITIES[person.activity] ?? { text: person.activity, icon: 'notice' };

/**
 * What is wrong with the floor as an answer to "where are they now?", if anything.
 * @param {Person} person
 */
export function floorCaveat(person) {
  if (person.floor === null) {
    return 'unknown';
  }
  if (person.signal !== 'live') {
    return 'last known';
  }
  return person.is_floor_certain ? '' : 'uncertain';
}

/** @param {Person} person */
export function floorFigure(person) {
  return person.floor_label === null ? '–' : person.floor_label + (person.is_floor_certain ? '' : '?');
}

/**
 * Whether a floor's label must be set small to be shown whole: "Level 1" and "Level 12" may not both become "Le…".
 * @param {string} label
 */
export const isWordy = (label) => label.length > LONGEST_FIGURE;

/** @param {Person} person */
export function whereabouts(person) {
  if (person.floor === null) {
    return `Floor unknown, ${signedMetres(person.height_m)} from start`;
  }
  const caveat = floorCaveat(person);
  const age = person.signal === 'live' ? '' : `, ${duration(person.ageS)} ago`;
  const room = nearRoom(person);
  return `Floor ${floorFigure(person)}${room && `, ${room}`}${caveat && ` (${caveat}${age})`}`;
}

/**
 * The radius of the circle that holds the wearer 95 times in 100.
 * @param {NonNullable<Wearer['position']>} position
 */
export const spreadM = (position) => CIRCLE_SIGMAS * position.sigma_m;

/**
 * Names a room only where the circle is not much larger than one.
 * @param {Person} person
 */
const nearRoom = ({ position }) =>
  position?.room && spreadM(position) <= ROOM_NAMED_WITHIN_M ? `in or near ${position.room}` : '';

/**
 * With a sign before it, so that nobody takes it for a floor.
 * @param {{ number: number }} wearer
 */
export const badgeOf = ({ number }) => `#${number}`;

/**
 * The classes by which a wearer's marks show their state, alike in every view.
 * @param {Person} person
 */
export function stateClasses(person) {
  const classes = [
    person.signal,
    person.floor !== null && !person.is_floor_certain && 'uncertain',
    person.isAlarmed && 'alarmed',
    person.isSelected && 'selected',
  ];
  return classes.filter(Boolean).join(' ');
}
