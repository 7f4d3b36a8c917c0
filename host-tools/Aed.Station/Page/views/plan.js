// The plan of the selected wearer's floor, with a circle that holds each tracked wearer 95 times in 100.

import { latestAnswer } from '../core/api.js';
import { byId, part, rebuild, setText, svg } from '../core/dom.js';
import { extent, mark, pathThrough, roundSize, watchSize } from '../core/plot.js';
import { isInBuilding } from '../core/scene.js';
import { floorCaveat, floorFigure, spreadM, stateClasses } from '../core/words.js';

const PADDING_PX = 14;
const SCALE_BAR_PX = 22;
const LETTER_WIDTH_PX = 8;

/** A room's name stands clear of a mark in its middle. */
const NAME_LIFT_PX = 22;

/** A plan that fits only at a smaller scale than this is shown in close-up, which follows the wearer in steps. */
const LEGIBLE_PX_PER_M = 6;
const CLOSE_UP_PX_PER_M = 9;
const CLOSE_UP_STEP_M = 8;
const PAINT_ORDER = [
  'outline',
  'corridor',
  'room',
  'other',
  'furniture',
  'stairs',
  'escalator',
  'elevator',
  'block',
  'wall',
  'door',
];

const hitTester = document.createElement('canvas').getContext('2d');

/** @typedef {{ pxPerM: number, centre: number[], width: number, height: number }} Projection */

/** @param {Station} station */
export function setUpPlan(station) {
  const size = watchSize(byId('plan', SVGSVGElement));
  const [shapes, marks] = [byId('plan-shapes', SVGGElement), byId('plan-marks', SVGGElement)];
  /** @type {Map<string, (path: string, version: string) => { features: PlanFeature[] } | null>} */
  const plans = new Map();
  /** @type {WeakMap<object, number[]>} */
  const boundsByPlan = new WeakMap();
  let wantsWholeFloor = false;
  part('plan-zoom').onclick = () => (wantsWholeFloor = !wantsWholeFloor);

  return (/** @type {Scene} */ scene) => {
    const { site, selected } = scene;
    part('plan-panel').hidden = !site?.floors.some((floor) => floor.has_plan);
    const floor =
      selected && isInBuilding(selected, scene) ? site?.floors.find(({ level }) => level === selected.floor) : undefined;
    setText(part('plan-title'), selected && floor ? `Floor ${floorFigure(selected)} plan` : 'Floor plan');
    setText(part('plan-caption'), selected ? captionOf(selected, floor) : 'Follows the chosen wearer');

    const key = `${site?.name} ${floor?.level}`;
    const fetchPlan = plans.get(key) ?? latestAnswer(/** @type {{ features: PlanFeature[] } | null} */ (null));
    plans.set(key, fetchPlan);
    const whose = selected && site !== station.site ? `?wearer=${encodeURIComponent(selected.id)}` : '';
    const plan = floor?.has_plan ? fetchPlan(`site/floors/${floor.level}/plan${whose}`, key) : null;
    if (plan && !boundsByPlan.has(plan)) {
      boundsByPlan.set(plan, boundsOf(plan.features.flatMap(linesOf).flat()));
    }

    const whole = fit((plan && boundsByPlan.get(plan)) ?? boundsOf([]), size);
    const focus = whole.pxPerM < LEGIBLE_PX_PER_M ? selected?.position : null;
    const projection = focus && !wantsWholeFloor ? closeUp(focus, size) : whole;
    part('plan-zoom').hidden = !focus;
    setText(part('plan-zoom'), wantsWholeFloor ? 'Close up' : 'Whole floor');
    rebuild(shapes, [plan && key, projection], () => (plan ? drawPlan(plan.features, projection) : []));

    const present = plan ? scene.people.filter((person) => isInBuilding(person, scene) && person.floor === floor?.level) : [];
    marks.replaceChildren(...present.reverse().flatMap((person) => drawPosition(person, projection)));
  };
}

/**
 * @param {Person} person
 * @param {Floor | undefined} floor
 */
function captionOf(person, floor) {
  if (!floor?.has_plan) {
    return floor ? 'This floor has no plan' : `${person.name}: floor unknown`;
  }
  if (!person.position) {
    return `${person.name}: position unknown`;
  }
  const caveat = floorCaveat(person);
  const note = caveat === 'uncertain' ? ', floor uncertain' : caveat && `, ${caveat}`;
  return `${person.name}: within ${Math.ceil(spreadM(person.position))} m (95%)${note}`;
}

/**
 * @param {PlanFeature} feature
 * @returns {number[][][]}
 */
function linesOf({ geometry }) {
  if (geometry.type === 'Point') {
    return [[geometry.coordinates]];
  }
  return geometry.type === 'Polygon' ? geometry.coordinates : [geometry.coordinates];
}

/** @param {number[][]} points */
const boundsOf = (points) =>
  [0, 1].flatMap((axis) =>
    extent(
      points.map((point) => point[axis]),
      1,
    ),
  );

/**
 * @param {number[]} bounds
 * @param {{ width: number, height: number }} size
 * @returns {Projection}
 */
function fit([left, right, bottom, top], { width, height }) {
  const pxPerM = Math.min((width - 2 * PADDING_PX) / (right - left), (height - SCALE_BAR_PX - PADDING_PX) / (top - bottom));
  return { pxPerM: Math.max(0.01, pxPerM), centre: [(left + right) / 2, (bottom + top) / 2], width, height };
}

/**
 * @param {{ x_m: number, y_m: number }} position
 * @param {{ width: number, height: number }} size
 * @returns {Projection}
 */
function closeUp(position, size) {
  const centre = [position.x_m, position.y_m].map((metres) => Math.round(metres / CLOSE_UP_STEP_M) * CLOSE_UP_STEP_M);
  return { pxPerM: CLOSE_UP_PX_PER_M, centre, ...size };
}

/**
 * A plan's y runs upward, and a screen's downward.
 * @param {Projection} projection
 * @param {number[]} point
 */
function project({ pxPerM, centre, width, height }, [x, y]) {
  return [width / 2 + (x - centre[0]) * pxPerM, (height - SCALE_BAR_PX) / 2 - (y - centre[1]) * pxPerM];
}

/**
 * @param {PlanFeature[]} features
 * @param {Projection} projection
 */
function drawPlan(features, projection) {
  const { pxPerM, height } = projection;
  const toPx = (/** @type {number[]} */ point) => project(projection, point);
  const shapes = features
    .toSorted((a, b) => PAINT_ORDER.indexOf(a.properties.kind) - PAINT_ORDER.indexOf(b.properties.kind))
    .map((feature) =>
      svg('path', {
        class: `shape shape-${feature.properties.kind} ${feature.geometry.type === 'Polygon' ? '' : 'open'}`,
        d: linesOf(feature)
          .map((line) => pathThrough(line.map(toPx)))
          .join(''),
      }),
    );
  const names = features.flatMap((feature) => drawName(feature.properties.name ?? '', linesOf(feature)[0].map(toPx)));
  const barM = roundSize(40 / pxPerM);
  const [barEnd, barY] = [PADDING_PX + barM * pxPerM, height - SCALE_BAR_PX / 2];
  return [
    ...shapes,
    ...names,
    svg('line', { class: 'scale-bar', x1: PADDING_PX, x2: barEnd, y1: barY, y2: barY }),
    svg('text', { class: 'tick start', x: barEnd + 6, y: barY }, `${barM} m`),
  ];
}

/**
 * Writes a room's name only where it fits and falls inside the room, whatever its shape.
 * @param {string} name
 * @param {number[][]} outline In pixels.
 */
function drawName(name, outline) {
  const [left, right, top, bottom] = boundsOf(outline);
  if (!name || right - left < name.length * LETTER_WIDTH_PX) {
    return [];
  }

  const [x, middle, room] = [(left + right) / 2, (top + bottom) / 2, new Path2D(pathThrough(outline))];
  const isClear = (/** @type {number} */ y) =>
    [-1, 1].every((side) => hitTester?.isPointInPath(room, x, y + side * LETTER_WIDTH_PX));
  const y = [middle - NAME_LIFT_PX, middle - NAME_LIFT_PX / 2, middle].find(isClear);
  return y === undefined ? [] : [svg('text', { class: 'tick room-name', x, y }, name)];
}

/**
 * @param {Person} person
 * @param {Projection} projection
 */
function drawPosition(person, projection) {
  if (!person.position) {
    return [];
  }
  const [x, y] = project(projection, [person.position.x_m, person.position.y_m]);
  const radius = spreadM(person.position) * projection.pxPerM;
  return [svg('circle', { class: `spread ${stateClasses(person)}`, cx: x, cy: y, r: radius }), mark(person, x, y)];
}
