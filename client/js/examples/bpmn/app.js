// make example-bpmn. With ?daemon=URL, a daemon does the layout.
import 'bpmn-js/dist/assets/bpmn-font/css/bpmn.css';
import 'bpmn-js/dist/assets/bpmn-js.css';
import 'bpmn-js/dist/assets/diagram-js.css';
import Modeler from 'bpmn-js/lib/Modeler.js';
import layoutd from 'layoutd/bpmn-js';
import '../page.css';

const url = new URLSearchParams(location.search).get('daemon') ?? undefined;
/** @type {any} */
const modeler = new /** @type {any} */ (Modeler)({
  container: '#canvas',
  additionalModules: [layoutd],
  layoutd: { local: true, url },
});

/** The palette lies over the canvas's left side. */
const MARGIN = { left: 130, rest: 40 };

const byId = (/** @type {string} */ id) => /** @type {HTMLInputElement} */ (document.getElementById(id));
const tell = (/** @type {Error} */ error) => (byId('message').textContent = error.message);

function fit() {
  const canvas = modeler.get('canvas');
  const { inner, outer } = canvas.viewbox(false);
  const room = { width: outer.width - MARGIN.left - MARGIN.rest, height: outer.height - 2 * MARGIN.rest };
  const scale = Math.min(1, room.width / inner.width, room.height / inner.height);
  const [width, height] = [outer.width / scale, outer.height / scale];
  canvas.viewbox({ x: inner.x - MARGIN.left / scale, y: inner.y - (height - inner.height) / 2, width, height });
}

/** @param {Response | Blob} file */
const open = async (file) => modeler.importXML(await file.text()).then(fit, tell);

async function save() {
  await modeler.get('layoutd').settled();
  const { xml } = await modeler.saveXML({ format: true });
  const href = `data:application/xml,${encodeURIComponent(xml)}`;
  Object.assign(document.createElement('a'), { href, download: 'diagram.bpmn' }).click();
}

modeler.on('layoutd.error', (/** @type {{error: Error}} */ { error }) => void tell(error));
byId('open').onclick = () => byId('file').click();
byId('file').onchange = () => [...(byId('file').files ?? [])].forEach(open);
byId('save').onclick = save;
byId('tidy').onclick = () => modeler.get('layoutd').tidy(modeler.get('selection').get()).then(fit, tell);

// This model has no diagram data.
await open(await fetch('claim.bpmn'));
