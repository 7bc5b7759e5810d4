import { BaseEdge, getBezierPath } from '@xyflow/react';
import { createElement } from 'react';

/** @import { EdgeProps } from '@xyflow/react' */
/** @import { Route } from './convert.js' */

/**
 * Draws layoutd's route, or React Flow's usual curve while one of the ends is dragged.
 * @param {EdgeProps} props
 * @returns {import('react').ReactElement}
 */
export function LayoutdEdge(props) {
  const { id, style, markerStart, markerEnd, interactionWidth } = props;
  const { label, labelStyle, labelShowBg, labelBgStyle, labelBgPadding, labelBgBorderRadius } = props;
  const route = /** @type {Route | undefined} */ (props.data?.route);
  const [curve, middleX, middleY] = getBezierPath(props);
  return createElement(BaseEdge, {
    ...{ id, style, markerStart, markerEnd, interactionWidth },
    ...{ label, labelStyle, labelShowBg, labelBgStyle, labelBgPadding, labelBgBorderRadius },
    path: route?.path ?? curve,
    labelX: route?.label?.x ?? middleX,
    labelY: route?.label?.y ?? middleY,
  });
}

/** For `<ReactFlow edgeTypes>`. */
export const edgeTypes = { layoutd: LayoutdEdge };
