// Asks the user things, and tells them how an action went.

import { byId, part } from './dom.js';

/** @typedef {{ type: string, value: string, maxLength: number }} AnswerField */

const TOAST_MS = 8000;

const dialog = byId('question', HTMLDialogElement);
const answer = byId('question-answer', HTMLInputElement);
let toastTimer = 0;

part('question-cancel').onclick = () => dialog.close();

/**
 * @param {{ title: string, text: string, confirm: string, input?: AnswerField }} question
 * @returns {Promise<string | null>} What was typed, or null if the user cancelled.
 */
export function ask({ title, text, confirm, input }) {
  part('question-title').textContent = title;
  part('question-text').textContent = text;
  part('question-confirm').textContent = confirm;
  answer.hidden = answer.disabled = !input;
  Object.assign(answer, input ?? { value: '' });
  dialog.returnValue = '';
  dialog.showModal();
  return new Promise((resolve) => {
    dialog.onclose = () => resolve(dialog.returnValue === 'yes' ? answer.value.trim() : null);
  });
}

/** @param {string} message */
export function tell(message) {
  const toast = part('toast');
  toast.textContent = message;
  clearTimeout(toastTimer);
  toastTimer = setTimeout(() => (toast.textContent = ''), TOAST_MS);
}

/**
 * Makes an event handler of an action, so that no failure goes unseen.
 * @param {(event: Event) => Promise<unknown>} action
 * @param {(message: string) => void} [report]
 */
export function handler(action, report = tell) {
  return (/** @type {Event} */ event) => {
    event.preventDefault();
    action(event).catch((/** @type {Error} */ problem) => report(problem.message));
  };
}
