import { Drawing } from '../../js/src/index.js';
import { byId, html, latestOnly, timeOf } from '../dom.js';
import { summariesInPanelWords } from '../model/wording.js';
import { showError } from './notices.js';

/** @import { HistoryEntry } from '../../js/src/protocol.js' */
/** @import { Editor } from '../editor.js' */

const PAGE = 100;

/** A graph's versions, as a list and a slider. Looking at an old one changes nothing until it is restored. */
export class HistoryBar {
  /** @type {Drawing | undefined} the old version that is shown */
  past;
  #pastVersion = 0;
  #editor;
  #bar = byId('history');
  #slider = byId('version', HTMLInputElement);
  /** The live version when the entries were asked for. */
  #listedAt = -1;
  #wantedEntries = PAGE;
  #visit = latestOnly((/** @type {number} */ version) => this.#load(version).catch(showError));
  #list = latestOnly((/** @type {number} */ count) => this.#loadEntries(count).catch(showError));

  /** @param {Editor} editor */
  constructor(editor) {
    this.#editor = editor;
    this.#slider.addEventListener('input', () => this.#visit(this.#slider.valueAsNumber));
    byId('restore').addEventListener('click', () => {
      const { version } = this;
      editor.request((live, once) => live.revert(version, once));
      this.toggle();
    });
    byId('older').addEventListener('click', () => {
      this.#wantedEntries += PAGE;
      this.#list(this.#wantedEntries);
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
    const { camera } = this.#editor;
    this.#bar.hidden = this.isOpen;
    this.past = undefined;
    this.#listedAt = -1;
    this.draw();
    (this.isOpen ? this.#slider : byId('canvas')).focus();
    if (camera.fitted) camera.fit(this.#editor.drawing.bounds);
    this.#editor.refresh();
  }

  draw() {
    const { live } = this.#editor;
    document.body.classList.toggle('past', Boolean(this.past));
    byId('history-button').ariaPressed = String(this.isOpen);
    if (!this.isOpen) return;
    const followsLive = !this.past && (this.#listedAt < 0 || this.#slider.value === this.#slider.max);
    this.#slider.max = String(live.version);
    if (followsLive) this.#slider.value = this.#slider.max;
    byId('version-name').textContent = `Version ${this.version} of ${live.version}`;
    byId('restore').toggleAttribute('disabled', !this.past);
    for (const button of byId('versions').querySelectorAll('button')) {
      const current = String(Number(button.value) === this.version);
      if (current === 'true' && button.ariaCurrent !== current) button.scrollIntoView({ block: 'nearest' });
      button.ariaCurrent = current;
    }
    if (this.#listedAt !== live.version) this.#list(this.#wantedEntries);
    this.#listedAt = live.version;
  }

  /** @param {number} version */
  async #load(version) {
    const { live, drawing, camera, overlay } = this.#editor;
    const snapshot = version < live.version ? await live.get(version) : undefined;
    if (!this.isOpen) return;
    // Starting from what is shown, only the records that differ are new objects, and only they are redrawn.
    this.past = snapshot && new Drawing(drawing.toJSON());
    this.#pastVersion = version;
    if (snapshot) overlay.trace(this.past?.replace(snapshot).nodes ?? []);
    const { bounds, nodes } = this.#editor.drawing;
    if (nodes.size && !camera.shows(bounds) && (camera.fitted || !camera.showsAny(nodes.values()))) camera.fit(bounds);
    this.#editor.refresh();
  }

  /**
   * The slider reaches as far back as the list, which holds only what the daemon still keeps.
   * @param {number} count
   */
  async #loadEntries(count) {
    const entries = await this.#editor.live.history({ limit: count + 1 });
    const listed = entries.slice(0, count);
    this.#slider.min = String(listed.at(-1)?.version ?? 0);
    byId('older').hidden = entries.length <= count;
    const summaries = summariesInPanelWords(
      listed.map(({ summary }) => summary),
      this.#editor.outcomes.findNode,
    );
    byId('versions').replaceChildren(...listed.map((entry, i) => this.#row(entry, summaries[i])));
    this.draw();
  }

  /**
   * @param {HistoryEntry} entry
   * @param {string} what
   */
  #row({ version, time, author }, what) {
    const button = html(
      'button',
      { class: 'quiet', value: version, tabindex: -1, title: what },
      html('small', {}, String(version)),
      html('span', {}, ...(author === undefined ? [] : [html('b', {}, this.#editor.people.nameOf(author)), ' ']), what),
      html('small', {}, timeOf(time)),
    );
    button.addEventListener('click', () => {
      this.#slider.value = String(version);
      this.#slider.focus();
      this.#visit(version);
    });
    return html('li', {}, button);
  }
}
