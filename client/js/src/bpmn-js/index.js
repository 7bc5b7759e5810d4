import { addControls } from './controls.js';
import { Layoutd } from './layoutd.js';

export { Layoutd };

/**
 * For `additionalModules`. Its settings are the modeller's option `layoutd`.
 * @type {{__init__: any[], layoutd: ['type', any]}}
 */
export default { __init__: ['layoutd', addControls], layoutd: ['type', Layoutd] };
