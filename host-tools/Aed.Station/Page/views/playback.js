// Plays back a past incident from the log.

import { get, isoTime, latestAnswer } from '../core/api.js';
import { byId, part, setText } from '../core/dom.js';
import { handler, tell } from '../core/prompts.js';
import { moment } from '../core/words.js';
import { describeEntry } from './journal.js';

/** Playback opens this long before an incident, and its slider covers this much on either side. */
const LEAD_IN_MS = 45_000;
const REACH_MS = 10 * 60_000;

const slider = byId('playback-slider', HTMLInputElement);
const incidentChoice = byId('playback-incident', HTMLSelectElement);
const jump = byId('playback-jump', HTMLInputElement);
const speedChoice = byId('playback-speed', HTMLSelectElement);

export class Playback {
  #snapshotAt = latestAnswer(/** @type {Snapshot | null} */ (null));
  #isOpen = false;
  #isPlaying = false;
  #atMs = 0;
  #logBeginsMs = 0;
  #advancedAtMs = 0;
  #live;

  /** @param {() => Scene} live */
  constructor(live) {
    this.#live = live;
    part('play-back').onclick = handler(() => this.#open());
    part('playback-leave').onclick = () => this.#leave();
    part('playback-toggle').onclick = () => (this.#isPlaying = !this.#isPlaying);
    slider.oninput = () => (this.#atMs = slider.valueAsNumber);
    incidentChoice.onchange = () => this.#goToIncident();
    jump.onchange = () => jump.value && this.#goTo(new Date(jump.value).getTime());
  }

  /** Moves on by the time that has passed. Returns the past moment to show, or null to show the present. */
  advance() {
    const elapsedMs = performance.now() - this.#advancedAtMs;
    this.#advancedAtMs += elapsedMs;
    if (!this.#isOpen) {
      return null;
    }

    if (this.#isPlaying) {
      this.#atMs = Math.min(this.#atMs + elapsedMs * Number(speedChoice.value), this.#live().nowMs);
      slider.max = String(Math.max(Number(slider.max), Math.ceil(this.#atMs)));
    }
    slider.valueAsNumber = this.#atMs;
    slider.setAttribute('aria-valuetext', moment(this.#atMs));
    setText(part('playback-toggle'), this.#isPlaying ? 'Pause' : 'Play');

    // The time is that of the picture, which stands still if the console stops answering.
    const past = this.#snapshotAt(`log/snapshot?at=${isoTime(Math.floor(this.#atMs))}`);
    setText(part('playback-time'), past ? moment(past.now) : 'Loading');
    return past;
  }

  async #open() {
    /** @type {{ log_begins_at: string | null, entries: JournalEntry[] }} */
    const incidents = await get('log/incidents');
    if (incidents.log_begins_at === null) {
      tell('The log is empty, so there is nothing to play back.');
      return;
    }

    this.#logBeginsMs = Date.parse(incidents.log_begins_at);
    incidentChoice.replaceChildren(
      ...incidents.entries.map(
        (entry) =>
          new Option(`${moment(entry.at)} ${describeEntry(entry, this.#live())}`, String(Date.parse(entry.at) - LEAD_IN_MS)),
      ),
      new Option(`${moment(this.#logBeginsMs)} Start of the log`, String(this.#logBeginsMs)),
    );
    this.#snapshotAt = latestAnswer(/** @type {Snapshot | null} */ (null));
    this.#goToIncident();
    this.#show(true);
    part('playback-toggle').focus();
  }

  #leave() {
    this.#show(false);
    part('play-back').focus();
  }

  #goToIncident() {
    this.#goTo(Number(incidentChoice.value));

    // The input takes local time as though it were UTC.
    jump.valueAsNumber = Math.floor(this.#atMs / 1000) * 1000 - new Date(this.#atMs).getTimezoneOffset() * 60_000;
  }

  /** @param {number} timeMs */
  #goTo(timeMs) {
    const { nowMs } = this.#live();
    this.#atMs = Math.min(Math.max(timeMs, this.#logBeginsMs), nowMs);
    slider.min = String(Math.max(this.#atMs - REACH_MS, this.#logBeginsMs));
    slider.max = String(Math.min(this.#atMs + REACH_MS, nowMs));
  }

  /** @param {boolean} isOpen */
  #show(isOpen) {
    this.#isOpen = isOpen;
    this.#isPlaying = false;
    part('playback').hidden = !isOpen;
    part('play-back').hidden = isOpen;
    document.body.classList.toggle('is-past', isOpen);
  }
}
