// Tidying in the palette, in the context pad of a selection, and as an editor action.

/** @import { Layoutd } from './layoutd.js' */

const ICON = `data:image/svg+xml,${encodeURIComponent(
  '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 46 46" fill="none" stroke="#22242a" stroke-width="1.6">' +
    '<rect x="8" y="19" width="10" height="8" rx="2"/><rect x="28" y="11" width="10" height="8" rx="2"/>' +
    '<rect x="28" y="27" width="10" height="8" rx="2"/><path d="M18 23h5m5-8h-5v16h5"/></svg>',
)}`;

/**
 * @param {Layoutd} layoutd
 * @param {any} injector a viewer has none of these
 * @param {(text: string) => string} translate
 */
export function addControls(layoutd, injector, translate) {
  const tidy = (/** @type {any[]} */ elements) => void layoutd.tidy(elements).catch((error) => layoutd.report(error));
  /** @type {(group: string, title: string, elements: any[]) => object} */
  const entries = (group, title, elements) => ({
    'layoutd-tidy': { group, title: translate(title), imageUrl: ICON, action: { click: () => tidy(elements) } },
  });
  injector
    .get('palette', false)
    ?.registerProvider({ getPaletteEntries: () => entries('tools', 'Tidy the diagram', []) });
  injector.get('contextPad', false)?.registerProvider({
    getMultiElementContextPadEntries: (/** @type {any[]} */ elements) =>
      entries('edit', 'Tidy the selection', elements),
  });
  injector.get('editorActions', false)?.register('tidy', () => tidy(injector.get('selection').get()));
}

addControls.$inject = ['layoutd', 'injector', 'translate'];
