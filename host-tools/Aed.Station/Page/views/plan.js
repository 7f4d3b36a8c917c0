// The plan of the selected wearer's floor, with a circle that holds each tracked wearer 95 times in 100.

import { latestAnswer } from '../core/api.js';
import { byId, part, rebuild, setText, svg } from '../core/dom.js';
import { extent, mark, pathThrough, roundSize } from '../core/plot.js';
import { isInBuilding } from '../core/scene.js';
import { floorCaveat, floorFigure, spreadM, stateClasses } from '../core/words.js';

const PADDING_PX = 14;
const SCALE_BAR_PX = 22;
const LETTER_WIDTH_PX = 7.5;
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

/** @typedef {{ pxPerM: number, toPx: (point: number[]) => number[] }} Projection */

export function setUpPlan() {
  const drawing = byId('plan', SVGSVGElement);
  const [shapes, marks] = [byId('plan-shapes', SVGGElement), byId('plan-marks', SVGGElement)];
  /** @type {Map<string, (path: string, version: string) => { features: PlanFeature[] } | null>} */
  const plans = new Map();
  /** @type {Projection} */
  let projection;

  return (/** @type {Scene} */ scene) => {
    const { site, selected } = scene;
    part('plan-panel').hidden = !site?.floors.some((floor) => floor.has_plan);
    const floor =
      selected && isInBuilding(selected, scene) ? site?.floors.find(({ level }) => level === selected.floor) : undefined;
    setText(part('plan-title'), selected && floor ? `Floor ${floorFigure(selected)} plan` : 'Floor plan');
    setText(part('plan-caption'), selected ? captionOf(selected, floor) : '');

    const key = `${site?.name} ${floor?.level}`;
    const fetchPlan = plans.get(key) ?? latestAnswer(/** @type {{ features: PlanFeature[] } | null} */ (null));
    plans.set(key, fetchPlan);
    const plan =
      selected && floor?.has_plan
        ? fetchPlan(`site/floors/${floor.level}/plan?wearer=${encodeURIComponent(selected.id)}`, key)
        : null;
    const { width, height } = drawing.getBoundingClientRect();
    rebuild(shapes, [plan && key, width, height], () => {
      projection = project(plan?.features ?? [], width, height);
      return plan ? drawPlan(plan.features, projection, height) : [];
    });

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
 * Fits the plan to the drawing, with y upward.
 * @param {PlanFeature[]} features
 * @param {number} width
 * @param {number} height
 * @returns {Projection}
 */
function project(features, width, height) {
  const [left, right, bottom, top] = boundsOf(features.flatMap(linesOf).flat());
  const planHeight = height - SCALE_BAR_PX;
  const pxPerM = Math.max(0.01, Math.min((width - 2 * PADDING_PX) / (right - left), (planHeight - PADDING_PX) / (top - bottom)));
  return {
    pxPerM,
    toPx: ([x, y]) => [width / 2 + (x - (left + right) / 2) * pxPerM, planHeight / 2 - (y - (bottom + top) / 2) * pxPerM],
  };
}

/**
 * @param {PlanFeature[]} features
 * @param {Projection} projection
 * @param {number} height
 */
function drawPlan(features, { pxPerM, toPx }, height) {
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
  const names = features.flatMap((feature) => {
    const name = feature.properties.name ?? '';
    const [left, right, top, bottom] = boundsOf(linesOf(feature).flat().map(toPx));
    const fits = name && right - left > name.length * LETTER_WIDTH_PX && bottom - top > 2 * LETTER_WIDTH_PX;
    return fits
      ? [svg('text', { class: 'tick room-name', x: (left + right) / 2, y: Math.min(top + PADDING_PX, (top + bottom) / 2) }, name)]
      : [];
  });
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
 * @param {Person} person
 * @param {Projection} projection
 */
function drawPosition(person, { pxPerM, toPx }) {
  if (!person.position) {
    return [];
  }
  const [x, y] = toPx([person.position.x_m, person.position.y_m]);
  const radius = spreadM(person.position) * pxPerM;
  return [svg('circle', { class: `spread ${stateClasses(person)}`, cx: x, cy: y, r: radius }), mark(person, x, y)];
}
