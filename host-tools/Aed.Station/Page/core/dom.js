// Builds and updates elements. Text only ever goes in as text, never as markup.

const SVG_NAMESPACE = 'http://www.w3.org/2000/svg';

/**
 * @template {Element} T
 * @param {string} id
 * @param {new () => T} type
 * @returns {T}
 */
export function byId(id, type) {
  const found = document.getElementById(id);
  if (!(found instanceof type)) {
    throw new TypeError(`#${id} is not a ${type.name}`);
  }
  return found;
}

/** @param {string} id */
export const part = (id) => byId(id, HTMLElement);

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {string} [className]
 * @param {...(Node | string)} children
 */
export function html(tag, className = '', ...children) {
  const made = document.createElement(tag);
  if (className) {
    made.className = className;
  }
  made.append(...children);
  return made;
}

/**
 * @param {string} tag
 * @param {Record<string, string | number>} attributes
 * @param {...(Node | string)} children
 */
export function svg(tag, attributes, ...children) {
  const made = document.createElementNS(SVG_NAMESPACE, tag);
  for (const [name, value] of Object.entries(attributes)) {
    made.setAttribute(name, typeof value === 'number' ? value.toFixed(1) : value);
  }
  made.append(...children);
  return made;
}

/** @param {string} name */
export const icon = (name) => svg('svg', { class: 'icon', 'aria-hidden': 'true' }, svg('use', { href: `#icon-${name}` }));

/**
 * Skips an unchanged text, which spares the layout and keeps a screen reader from repeating it.
 * @param {Element} element
 * @param {string} text
 */
export function setText(element, text) {
  if (element.textContent !== text) {
    element.textContent = text;
  }
}

/**
 * @param {Element} element
 * @param {string} name
 * @param {string} value
 */
export function setAttribute(element, name, value) {
  if (element.getAttribute(name) !== value) {
    element.setAttribute(name, value);
  }
}

/** @type {WeakMap<Element, string>} */
const builtFrom = new WeakMap();

/**
 * Rebuilds an element's children, but only when the data that they show has changed.
 * @template T
 * @param {Element} element
 * @param {T} data
 * @param {(data: T) => (Node | string)[]} build
 */
export function rebuild(element, data, build) {
  const signature = JSON.stringify(data);
  if (builtFrom.get(element) !== signature) {
    builtFrom.set(element, signature);
    element.replaceChildren(...build(data));
  }
}

/**
 * Keeps one row for each item. Rows are updated in place, so a finger or the keyboard focus stays on its button.
 * @template {{ id: string }} T
 * @param {Element} list
 * @param {(id: string) => { element: Element, update: (item: T) => void }} createRow
 * @returns {(items: T[]) => void}
 */
export function keyedList(list, createRow) {
  /** @type {Map<string, ReturnType<typeof createRow>>} */
  const rows = new Map();
  return (items) => {
    const focused = document.activeElement;
    const ids = new Set(items.map((item) => item.id));
    for (const [id, row] of rows) {
      if (!ids.has(id)) {
        row.element.remove();
        rows.delete(id);
      }
    }

    items.forEach((item, index) => {
      const row = rows.get(item.id) ?? createRow(item.id);
      rows.set(item.id, row);
      row.update(item);
      if (list.children[index] !== row.element) {
        list.insertBefore(row.element, list.children[index] ?? null);
      }
    });
    if (focused instanceof HTMLElement && focused !== document.activeElement && list.contains(focused)) {
      focused.focus({ preventScroll: true });
    }
  };
}
