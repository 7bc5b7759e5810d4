import { Drawing } from '../../js/src/index.js';
import { byId, latestOnly } from '../dom.js';
import { showError } from './notices.js';

/** @import { Editor } from '../editor.js' */

/** The slider over a graph's versions. Looking at an old one changes nothing until it is restored. */
export class HistoryBar {
  /** @type {Drawing | undefined} the old version that is shown */
  past;
  #pastVersion = 0;
  #editor;
  #bar = byId('history');
  #slider = byId('version', HTMLInputElement);
  #described = -1;
  #visit = latestOnly((/** @type {number} */ version) => this.#load(version).catch(showError));
  #describe = latestOnly((/** @type {number} */ version) => this.#loadSummary(version).catch(showError));

  /** @param {Editor} editor */
  constructor(editor) {
    this.#editor = editor;
    this.#slider.addEventListener('input', () => this.#visit(this.#slider.valueAsNumber));
    byId('restore').addEventListener('click', () => {
      editor.perform(editor.live.revert(this.version));
      this.toggle();
    });
  }

  get isOpen() {
    return !this.#bar.hidden;
  }

  /** @returns {number} the version that is shown */
  get version() {
    return this.past ? this.#pastVersion : this.#editor.live.version;
  }

  toggle() {
    this.#bar.hidden = this.isOpen;
    this.past = undefined;
    this.#described = -1;
    this.draw();
    (this.isOpen ? this.#slider : byId('canvas')).focus();
    this.#editor.refresh();
  }

  draw() {
    const { live } = this.#editor;
    document.body.classList.toggle('past', Boolean(this.past));
    byId('history-button').ariaPressed = String(this.isOpen);
    if (!this.isOpen) return;
    const followsLive = !this.past && (this.#described < 0 || this.#slider.value === this.#slider.max);
    this.#slider.max = String(live.version);
    if (followsLive) this.#slider.value = this.#slider.max;
    byId('version-name').textContent = `Version ${this.version} of ${live.version}`;
    byId('restore').toggleAttribute('disabled', !this.past);
    if (this.#described !== this.version) this.#describe((this.#described = this.version));
  }

  /** @param {number} version */
  async #load(version) {
    const { live, drawing } = this.#editor;
    const snapshot = version < live.version ? await live.get(version) : undefined;
    if (!this.isOpen) return;
    // Starting from what is shown, only the records that differ are new objects, and only they are redrawn.
    this.past = snapshot && new Drawing(drawing.toJSON());
    this.#pastVersion = version;
    if (snapshot) this.past?.replace(snapshot);
    const shown = this.#editor.drawing;
    if (shown.options.direction !== drawing.options.direction) this.#editor.camera.fit(shown.bounds);
    this.#editor.refresh();
  }

  /** @param {number} version */
  async #loadSummary(version) {
    const [entry] = await this.#editor.live.history({ before: version + 1, limit: 1 });
    const time = entry && new Date(entry.time).toLocaleString(undefined, { dateStyle: 'medium', timeStyle: 'short' });
    byId('version-summary').textContent = entry ? `${time} · ${entry.summary}` : 'The empty graph';
  }
}
